//! Counts the hash sequences of a small table by their total displacement T.
//!
//! T is the sum of the buckets' overflows. Some bucket passes on no key, so the ring of buckets can
//! be cut after it and filled from left to right. Each count is a polynomial in a variable whose
//! exponent is T so far.

use std::mem;

use dashu_int::UBig;

use super::{distribution::RationalDistribution, sizes::Sizes};
use crate::{Error, Shape, numeric::dot::add_scaled};

/// The most slots for each bucket size from the first number on. The work grows with the seventh
/// power of the slots, and falls with the square of the bucket size.
const MOST_SLOTS: [(u64, u64); 3] = [(1, 100), (2, 128), (4, 160)];

pub(crate) fn check_size(shape: Shape, model: &'static str) -> Result<(), Error> {
    let (b, slots) = (shape.bucket_size().get(), shape.slots());
    let most = MOST_SLOTS.iter().filter(|(least, _)| b >= *least).fold(0, |_, (_, most)| *most);
    if slots <= most {
        return Ok(());
    }
    Err(Error::TableOutOfReach {
        model,
        value: format!("the distribution of total-displacement in {slots} slots"),
        limit: format!("up to {most} slots in buckets of {b}"),
    })
}

pub(super) fn distribution(sizes: Sizes) -> RationalDistribution {
    // A whole polynomial is one integer, with a field of this many bytes for each coefficient.
    let largest = UBig::from(sizes.buckets + 1).pow(sizes.keys + 1);
    let bytes = largest.to_le_bytes().len();
    let packed = counts(sizes, UBig::ONE, 8 * bytes).to_le_bytes();
    let counts = packed.chunks(bytes).map(UBig::from_le_bytes).collect();
    RationalDistribution::from_counts(counts, sizes.sequences())
}

/// The same counts in floating point, which is about ten times quicker.
pub(crate) fn approximate_counts(shape: Shape) -> Vec<f64> {
    counts(Sizes::of(shape), vec![1.0], 1)
}

trait Polynomial: Clone + Default {
    fn add(&mut self, other: &Self);

    fn scale(&mut self, factor: usize);

    fn shift(&mut self, positions: usize);
}

impl Polynomial for UBig {
    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn scale(&mut self, factor: usize) {
        *self *= factor;
    }

    fn shift(&mut self, bits: usize) {
        *self <<= bits;
    }
}

impl Polynomial for Vec<f64> {
    fn add(&mut self, other: &Self) {
        self.resize(self.len().max(other.len()), 0.0);
        add_scaled(self, 1.0, other);
    }

    fn scale(&mut self, factor: usize) {
        self.iter_mut().for_each(|count| *count *= factor as f64);
    }

    fn shift(&mut self, positions: usize) {
        if !self.is_empty() {
            self.splice(..0, std::iter::repeat_n(0.0, positions));
        }
    }
}

/// `unit` is the shift that raises a polynomial's exponents by 1.
fn counts<P: Polynomial>(sizes: Sizes, one: P, unit: usize) -> P {
    let Sizes { bucket_size, buckets, keys } = sizes;
    let most_free = bucket_size * buckets - keys;
    // A row holds the counts by the number of keys that have no home yet. Row 0 is for tables in
    // which every bucket so far has overflowed, and row 1 + f for the others with f free slots.
    let mut rows: Vec<Vec<P>> = vec![Vec::new(); most_free + 2];
    rows[0].resize(keys, P::default());
    rows[0].push(one);
    for bucket in 1..=buckets {
        // Counts only move to later rows, which have then had their turn.
        for index in (0..rows.len()).rev() {
            let (mut row, free) = (mem::take(&mut rows[index]), index.saturating_sub(1));
            choose_keys(&mut row);
            for (left, mut count) in row.into_iter().enumerate() {
                let (taken, slots) = (keys - left + free, bucket_size * bucket);
                let mut target = index;
                if taken > slots {
                    count.shift((taken - slots) * unit);
                } else {
                    target = 1 + free + slots - taken;
                    if index == 0 {
                        // The ring's first bucket may be any of those up to this cut.
                        count.scale(bucket);
                    }
                }
                let Some(row) = rows.get_mut(target) else { break };
                row.resize(row.len().max(left + 1), P::default());
                mem::swap(&mut row[left], &mut count);
                row[left].add(&count);
            }
        }
    }
    rows[1 + most_free].swap_remove(0)
}

/// Lets one more bucket be home to any subset of the keys that are left. By Pascal's rule this
/// takes only additions.
fn choose_keys<P: Polynomial>(row: &mut [P]) {
    for settled in 0..row.len() {
        for left in (settled + 1..row.len()).rev() {
            let (fewer, more) = row.split_at_mut(left);
            fewer[left - 1].add(&more[0]);
        }
    }
}
