//! Tag matching with NEON, for 64-bit ARM.

use core::arch::{aarch64 as arm, asm};

use super::lanes::LaneSet;
use crate::{load::WINDOW, raw::tag::Tag};

/// NEON cannot gather a bit from each byte, but one instruction gathers four.
pub type Lanes = LaneSet<4>;

/// A window's tags in a vector register.
#[derive(Clone, Copy)]
pub struct Group(arm::uint8x16_t);

impl Group {
    #[inline(always)]
    pub fn load(tags: &[u8; WINDOW]) -> Self {
        // SAFETY: these are 16 initialised bytes, and the load needs no alignment.
        Self(unsafe { arm::vld1q_u8(tags.as_ptr()) })
    }

    #[inline(always)]
    pub fn matching(self, tag: Tag) -> Lanes {
        self.equal_to(tag.repeated())
    }

    #[inline(always)]
    pub fn vacant(self) -> Lanes {
        self.equal_to(0)
    }

    /// Has bit i if lane i has a tag.
    #[inline(always)]
    pub fn occupied_bits(self) -> u16 {
        let weights = Self::load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
        // SAFETY: this module is compiled only with NEON.
        u16::from_le_bytes(unsafe {
            let bits = arm::vandq_u8(arm::vtstq_u8(self.0, self.0), weights.0);
            [arm::vaddv_u8(arm::vget_low_u8(bits)), arm::vaddv_u8(arm::vget_high_u8(bits))]
        })
    }

    #[inline(always)]
    fn equal_to(self, word: u32) -> Lanes {
        // SAFETY: this module is compiled only with NEON.
        let nibbles = unsafe {
            let equal = arm::vceqq_u8(self.0, arm::vreinterpretq_u8_u32(arm::vdupq_n_u32(word)));
            let halves = arm::vshrn_n_u16::<4>(arm::vreinterpretq_u16_u8(equal));
            arm::vget_lane_u64::<0>(arm::vreinterpret_u64_u8(halves))
        };
        LaneSet(nibbles as usize & 0x1111_1111_1111_1111)
    }
}

/// Starts to fetch the cache line at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    // SAFETY: a prefetch never faults and has no effect that a program can see.
    unsafe {
        asm!("prfm pldl1keep, [{0}]", in(reg) address, options(readonly, nostack, preserves_flags));
    }
}
