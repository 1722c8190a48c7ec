//! Tag matching with SSE2, for x86.

#[cfg(target_arch = "x86")]
use core::arch::x86;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as x86;

use super::lanes::LaneSet;
use crate::{
    load::WINDOW,
    raw::{hints::opaque, tag::Tag},
};

pub type Lanes = LaneSet<1>;

/// A window's tags in a vector register.
#[derive(Clone, Copy)]
pub struct Group(x86::__m128i);

impl Group {
    #[inline(always)]
    pub fn load(tags: &[u8; WINDOW]) -> Self {
        // SAFETY: these are 16 initialised bytes, and the load needs no alignment.
        Self(unsafe { x86::_mm_loadu_si128(tags.as_ptr().cast()) })
    }

    #[inline(always)]
    pub fn matching(self, tag: Tag) -> Lanes {
        // Knowing that there are 16 bits, the optimiser would use slower, 16-bit instructions.
        LaneSet(opaque(self.equal_to(tag.repeated())))
    }

    #[inline(always)]
    pub fn vacant(self) -> Lanes {
        LaneSet(opaque(self.equal_to(0)))
    }

    /// Has bit i if lane i has a tag.
    #[inline(always)]
    pub fn occupied_bits(self) -> u16 {
        !self.equal_to(0) as u16
    }

    #[inline(always)]
    fn equal_to(self, word: u32) -> usize {
        // SAFETY: this module is compiled only with SSE2.
        let bits = unsafe {
            x86::_mm_movemask_epi8(x86::_mm_cmpeq_epi8(self.0, x86::_mm_set1_epi32(word as i32)))
        };
        bits as u32 as usize
    }
}

/// Starts to fetch the cache line at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    // SAFETY: a prefetch never faults and has no effect that a program can see.
    unsafe { x86::_mm_prefetch::<{ x86::_MM_HINT_T0 }>(address.cast()) }
}
