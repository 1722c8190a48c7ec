//! A small table's sizes, as integers that can index arrays.

use dashu_int::UBig;

use crate::{Shape, index::ToIndex};

/// A shape that is known to be small.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sizes {
    pub bucket_size: usize,
    pub buckets: usize,
    pub keys: usize,
}

impl Sizes {
    pub fn of(shape: Shape) -> Self {
        Self {
            bucket_size: shape.bucket_size().get().to_index(),
            buckets: shape.buckets().get().to_index(),
            keys: shape.keys().get().to_index(),
        }
    }

    /// mⁿ.
    pub fn sequences(self) -> UBig {
        UBig::from(self.buckets).pow(self.keys)
    }
}
