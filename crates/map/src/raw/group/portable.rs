//! The back end for any processor: two 64-bit words in place of a vector.

use core::array;

use super::{Control, Lanes};
use crate::raw::tag::Tag;

const EACH_BYTE: u64 = u64::MAX / 0xff;

/// A [`Control`] in two words, with the lowest lanes in the lowest bits.
#[derive(Clone, Copy)]
pub struct Group([u64; 2]);

impl Group {
    #[inline]
    pub fn load(control: &Control) -> Self {
        let byte = |lane: usize| control.tags.get(lane).map_or(control.overflow, |tag| tag.byte());
        Self([0, 8].map(|first| u64::from_le_bytes(array::from_fn(|lane| byte(first + lane)))))
    }

    #[inline]
    pub fn matching(self, pattern: &Control) -> Lanes {
        let tags = Self::load(pattern).0[0];
        Self(self.0.map(|word| word ^ tags)).vacant()
    }

    #[inline]
    pub fn vacant(self) -> Lanes {
        let [low, high] = self.0.map(zero_bytes);
        Lanes::from_bits(low | high << 8)
    }

    /// Vacant lanes count as class 0.
    #[inline]
    pub fn in_class_of(self, tag: Tag) -> Lanes {
        let [mask, class] = [Tag::CLASS, tag.class()].map(|byte| u64::from(byte) * EACH_BYTE);
        Self(self.0.map(|word| (word & mask) ^ class)).vacant()
    }
}

/// Has bit i if byte i of `word` is zero.
#[inline]
fn zero_bytes(word: u64) -> u32 {
    const LOW_BITS: u64 = 0x7f * EACH_BYTE;
    /// Moves bit 8i + 7 to bit 56 + i.
    const GATHER: u64 = 0x0002_0408_1020_4081;
    // Adding to seven bits alone never carries into the next byte, so there is no false match.
    let top_bits = !(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
    (top_bits.wrapping_mul(GATHER) >> 56) as u32
}

/// Does nothing: stable Rust has no portable prefetch.
#[inline]
#[cfg_attr(test, allow(dead_code))]
pub fn prefetch<T>(_address: *const T) {}
