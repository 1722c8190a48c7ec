//! The chance that a table keeps to one bound, by whichever method suits it.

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
use crate::{Statistic, numeric::poisson::ln_poisson};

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
        let (blocks, bound) = (self.blocks.get_or_init(|| Blocks::new(shape)), bound as usize);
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
