//! The probability that a table's maximum is within one bound, by whichever method suits it.

use std::sync::OnceLock;

use super::{
    averaged,
    blocks::{BlockRate, Blocks},
    chance::{Chances, Side},
    cycle, heights,
    method::{Method, Worst},
    pole,
    strip::{NoOverflow, Strip},
};
use crate::{Statistic, index::ToIndex, numeric::poisson::ln_poisson};

/// Up to these sizes, a bound that each bucket keeps to with under e^(−rate) is counted.
const TIGHT_RATE: f64 = 0.2;
const TIGHT_BUCKET: u64 = 4;
const TIGHT_BUCKETS: u64 = 1500;

#[derive(Debug)]
pub(super) struct Bounds {
    pub worst: Worst,
    blocks: OnceLock<Blocks>,
}

impl Bounds {
    pub fn new(worst: Worst) -> Self {
        Self { worst, blocks: OnceLock::new() }
    }

    /// For a `bound` that some tables keep to and some do not.
    pub fn best_chances(&self, bound: u64) -> Chances {
        let method = self.worst.method(bound);
        let chances = self.chances(bound, method);
        // A bound that the keys can only just keep to has its saddle far above load 1, where the
        // other eigenvalues count. Only a small table with room has a chance of that at all.
        let (b, m) = (self.worst.shape.bucket_size().get(), self.worst.shape.buckets().get());
        let is_tight = chances.within.is_nan() || -chances.within.ln() > TIGHT_RATE * m as f64;
        match method == Method::Averaged && is_tight && b <= TIGHT_BUCKET && m <= TIGHT_BUCKETS {
            true => self.chances(bound, Method::Counted),
            false => chances,
        }
    }

    pub fn chances(&self, bound: u64, method: Method) -> Chances {
        let shape = self.worst.shape;
        let keys = bound * shape.bucket_size().get();
        match (method, self.worst.is_robin_hood()) {
            (Method::NoOverflow, _) => averaged::chances(shape, NoOverflow(shape)),
            (Method::Pole, _) => pole::chances(shape, keys),
            (Method::Averaged, true) => averaged::chances(shape, Strip::new(shape, keys)),
            (Method::Counted, true) if averaged::is_hopeless(shape, Strip::new(shape, keys)) => {
                Chances::BEYOND
            }
            (Method::Counted, true) => Chances::from_sides(Side::Within, |side| {
                cycle::chance(shape, &heights::sorted(shape, keys, side), side)
            }),
            (_, false) => self.of_blocks(bound, method),
        }
    }

    fn of_blocks(&self, bound: u64, method: Method) -> Chances {
        let (shape, longest) = (self.worst.shape, self.worst.longest_block(bound));
        let (blocks, bound) = (self.blocks.get_or_init(|| Blocks::new(shape)), bound.to_index());
        let (sorted, shortest) = match self.worst.statistic {
            Statistic::LongestBlock => (blocks.by_length(bound, longest), bound + 1),
            _ => (blocks.by_displacement(bound, longest), bound + 2),
        };
        if method == Method::Averaged {
            return averaged::chances(shape, BlockRate::new(shape, &sorted, shortest));
        }
        if shape.free_slots() > 0 {
            return Chances::from_sides(Side::Within, |side| cycle::chance(shape, &sorted, side));
        }
        // The last key meets a single block, and may start from any of its buckets.
        let total = ln_poisson(shape.keys().get(), 0.0).exp();
        let [within, beyond] = [sorted.within, sorted.beyond].map(|it| it[0][longest] / total);
        let (near, far) = ((bound + 1) as f64, (longest - bound - 1) as f64);
        Chances { within: within * near, beyond: beyond * (near + far) + within * far }
    }
}
