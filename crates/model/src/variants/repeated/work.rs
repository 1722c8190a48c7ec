//! A limit on the work of one computation, since it depends on how fast an iteration converges.

use crate::Error;

pub(super) const NAME: &str = "the model of repeated keys";

/// The number of multiplications that take a few seconds.
const MOST_PRODUCTS: u64 = 12_000_000_000;

/// Starting a sum of products costs as much as this many of its terms.
const OVERHEAD: u64 = 100;

#[derive(Default)]
pub(super) struct Work(u64);

impl Work {
    /// Counts `sums` sums of `terms` products each, and fails if the total is too large.
    pub fn add(&mut self, sums: usize, terms: usize) -> Result<(), Error> {
        self.0 += sums as u64 * (terms as u64 + OVERHEAD);
        if self.0 > MOST_PRODUCTS { Err(too_slow()) } else { Ok(()) }
    }
}

pub(super) fn too_slow() -> Error {
    Error::TableOutOfReach {
        model: NAME,
        value: "this statistic, with so many copies at this load,".to_owned(),
        limit: "what it can compute in a few seconds; use fewer copies or a lower load, or \
                simulate the table"
            .to_owned(),
    }
}
