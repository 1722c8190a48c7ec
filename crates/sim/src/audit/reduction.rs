//! The ways to turn a hash into a bucket.

use std::{fmt, str::FromStr};

use linprobe_model::{BucketCount, wording::find_by_name};

use crate::Error;

/// ⌊2⁶⁴/φ⌋, where φ is the golden ratio.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// A way to turn a hash h into one of m buckets.
///
/// ```
/// use linprobe_sim::Reduction;
///
/// assert_eq!("multiply-shift".parse(), Ok(Reduction::MultiplyShift));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reduction {
    /// h mod m.
    Mod,
    /// The low bits of h; m must be a power of two.
    Mask,
    /// ⌊h·m / 2^width⌋ for a hash of that width, which takes the high bits.
    MultiplyShift,
    /// Knuth's Fibonacci hashing: h times ⌊2⁶⁴/φ⌋ modulo 2⁶⁴, and then the high bits of that as in
    /// [`MultiplyShift`](Self::MultiplyShift). Any m will do.
    Fibonacci,
}

impl Reduction {
    /// Every reduction.
    pub const ALL: &[Self] = &[Self::Mod, Self::Mask, Self::MultiplyShift, Self::Fibonacci];

    /// The name that [`str::parse`] reads and the command uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mod => "mod",
            Self::Mask => "mask",
            Self::MultiplyShift => "multiply-shift",
            Self::Fibonacci => "fibonacci",
        }
    }

    /// Fails if this reduction cannot serve that many buckets.
    pub fn check(self, buckets: BucketCount) -> Result<(), Error> {
        if self == Self::Mask && !buckets.get().is_power_of_two() {
            return Err(Error::NotAPowerOfTwo { buckets: buckets.get() });
        }
        Ok(())
    }

    pub(super) fn home(self, hash: u64, bits: u32, buckets: u64) -> u64 {
        match self {
            Self::Mod => hash % buckets,
            Self::Mask => hash & (buckets - 1),
            Self::MultiplyShift => ((u128::from(hash) * u128::from(buckets)) >> bits) as u64,
            Self::Fibonacci => Self::MultiplyShift.home(hash.wrapping_mul(GOLDEN), 64, buckets),
        }
    }
}

impl FromStr for Reduction {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown =
            |choices| Error::UnknownName { kind: "reduction", name: name.into(), choices };
        find_by_name(Self::ALL, name).map_err(unknown)
    }
}

impl fmt::Display for Reduction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
