//! Tag matching for any processor, with two 64-bit integers in place of a vector.

use super::lanes::LaneSet;
use crate::{load::WINDOW, raw::tag::Tag};

pub type Lanes = LaneSet<1>;

/// A window's tags, with the lowest lanes in the lowest bits.
#[derive(Clone, Copy)]
pub struct Group(u64, u64);

impl Group {
    #[inline(always)]
    pub fn load(tags: &[u8; WINDOW]) -> Self {
        let tags = u128::from_le_bytes(*tags);
        Self(tags as u64, (tags >> 64) as u64)
    }

    #[inline(always)]
    pub fn matching(self, tag: Tag) -> Lanes {
        let tags = u64::from(tag.repeated()) * 0x1_0000_0001;
        Self(self.0 ^ tags, self.1 ^ tags).vacant()
    }

    #[inline(always)]
    pub fn vacant(self) -> Lanes {
        LaneSet(zero_bytes(self.0) | zero_bytes(self.1) << 8)
    }

    /// Has bit i if lane i has a tag.
    #[inline(always)]
    pub fn occupied_bits(self) -> u16 {
        !self.vacant().0 as u16
    }
}

/// Has bit i if byte i of `word` is zero.
#[inline(always)]
fn zero_bytes(word: u64) -> usize {
    const LOW_BITS: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    /// Moves bit 8i + 7 to bit 56 + i.
    const GATHER: u64 = 0x0002_0408_1020_4081;
    // Adding to seven bits alone never carries into the next byte, so there is no false match.
    let top_bits = !(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
    (top_bits.wrapping_mul(GATHER) >> 56) as usize
}

/// Does nothing: stable Rust has no portable prefetch.
#[inline(always)]
pub fn prefetch<T>(_address: *const T) {}
