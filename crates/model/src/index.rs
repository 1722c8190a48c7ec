//! Checked conversions to `usize`, which has only 32 bits on some targets. Internal to linprobe.
//!
//! Counts of keys and buckets are `u64` and may exceed 2³². A test forbids plain casts to `usize`
//! in the model and the simulator, because they would drop the upper bits without warning.

/// A number that can become an index or a length. A float is rounded towards zero.
pub trait ToIndex: Copy {
    /// The index, or `None` if the number is negative or too large.
    fn checked_index(self) -> Option<usize>;

    /// For a number that a range check or an existing allocation has already bounded.
    ///
    /// # Panics
    ///
    /// If the number does not fit, which means that the caller's check is missing.
    #[inline]
    #[track_caller]
    fn to_index(self) -> usize {
        self.checked_index().expect("a number that was checked to be small fits in usize")
    }

    /// For a lookup or an upper bound, where every number past the end means the same.
    #[inline]
    fn to_index_or_max(self) -> usize {
        self.checked_index().unwrap_or(usize::MAX)
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl ToIndex for $integer {
            #[inline]
            fn checked_index(self) -> Option<usize> {
                usize::try_from(self).ok()
            }
        }
    )*};
}

integers!(u32, u64, u128, i64, i128);

impl ToIndex for f64 {
    #[inline]
    fn checked_index(self) -> Option<usize> {
        (self > -1.0 && self < u64::MAX as f64).then_some(self as u64)?.checked_index()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_number_is_truncated() {
        assert_eq!([7_u64.to_index(), 7.9_f64.to_index(), 7_i128.to_index()], [7; 3]);
        assert_eq!(((1_u128 << usize::BITS) + 5).checked_index(), None);
        assert_eq!((-1_i64).checked_index(), None);
        for float in [-1.0, f64::NAN, f64::INFINITY, 2_f64.powi(64)] {
            assert_eq!(float.checked_index(), None);
        }
        assert_eq!(u128::MAX.to_index_or_max(), usize::MAX);
    }
}
