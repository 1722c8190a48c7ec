//! Tables with few slots or few buckets, computed by counting random walks.
//!
//! Starting from one bucket, a table splits into a run of buckets in which every prefix is full,
//! and a remainder whose last bucket has a free slot. Given its number of keys, each part has a
//! probability that follows a recurrence of positive terms (`row`). Every statistic is a sum of
//! products of these (`sweep`). FCFS also needs the tables with fewer keys (`earlier`).

mod earlier;
mod negligible;
mod row;
mod sweep;

pub(super) use self::sweep::Scope;
use self::sweep::Sums;
use crate::{
    Error, Shape,
    index::ToIndex,
    law::{keys::KeyLaws, tabulated::Tabulated},
    progress::Report,
};

/// The tables can be multiplied by e^this and still lose under 10⁻¹⁰⁰ to what is `negligible`.
const SPARE_EXPONENT: f64 = 60.0;

#[derive(Debug, Clone)]
pub(super) struct Walks {
    bucket_size: usize,
    sums: Sums,
}

impl Walks {
    pub fn new(shape: Shape, scope: Scope, report: &Report) -> Result<Self, Error> {
        Ok(Self {
            bucket_size: shape.bucket_size().get().to_index(),
            sums: sweep::run(shape, scope, report)?,
        })
    }

    /// The overflow, less the keys for which the table has no slot.
    pub fn overflow(&self) -> Tabulated {
        let mut weights = self.sums.passed_on.clone();
        weights[0] += self.sums.blocks.iter().flatten().sum::<f64>();
        table(weights)
    }

    pub fn key_laws(&self) -> KeyLaws {
        let mut up_to_full = vec![0.0; self.bucket_size];
        for block in &self.sums.blocks {
            add_by_last_bucket(&mut up_to_full, block);
        }
        up_to_full.push(self.sums.passed_on[0]);
        let overflow = self.overflow();
        let pgf_reach = SPARE_EXPONENT / (self.bucket_size as u64 + overflow.last()) as f64;
        KeyLaws::new(up_to_full, overflow, pgf_reach)
    }

    pub fn block(&self) -> Tabulated {
        table([0.0].into_iter().chain(self.block_starts()).collect())
    }

    pub fn block_at_bucket(&self) -> Tabulated {
        let by_length = self.block_starts().zip(1..).map(|(p, length)| p * f64::from(length));
        table([0.0].into_iter().chain(by_length).collect())
    }

    /// A miss passes k buckets from just one place in each longer block.
    pub fn miss(&self) -> Tabulated {
        table(sums_from_each(self.block_starts().collect()))
    }

    pub fn miss_keys(&self) -> Tabulated {
        let mut weights = vec![0.0; self.bucket_size * self.sums.blocks.len()];
        let mut longer = vec![0.0; self.bucket_size];
        for (passed, block) in weights.chunks_mut(self.bucket_size).zip(&self.sums.blocks).rev() {
            add_by_last_bucket(&mut longer, block);
            passed.copy_from_slice(&longer);
        }
        table(weights)
    }

    /// At least half of the keys are at home, so their share does not cancel.
    pub fn fcfs_displacement(&self) -> Tabulated {
        let mut weights = sums_from_each(self.sums.earlier_blocks.clone());
        weights[0] = 1.0 - weights[1..].iter().sum::<f64>();
        table(weights)
    }

    /// The probability that a block of 1, 2, … buckets starts at a given bucket.
    fn block_starts(&self) -> impl Iterator<Item = f64> {
        self.sums.blocks.iter().map(|block| block.iter().sum())
    }
}

fn table(weights: Vec<f64>) -> Tabulated {
    Tabulated::ending(weights, SPARE_EXPONENT)
}

/// Adds probabilities by free slots, from 1 up, to those by keys, from 0 up.
fn add_by_last_bucket(by_keys: &mut [f64], by_free_slots: &[f64]) {
    by_keys.iter_mut().rev().zip(by_free_slots).for_each(|(sum, p)| *sum += p);
}

fn sums_from_each(mut terms: Vec<f64>) -> Vec<f64> {
    for index in (1..terms.len()).rev() {
        terms[index - 1] += terms[index];
    }
    terms
}
