//! The back end for x86-64.

use core::{arch::x86_64 as x86, ptr};

use super::{Control, Lanes};
use crate::raw::tag::Tag;

/// A [`Control`] in a vector register.
#[derive(Clone, Copy)]
pub struct Group(x86::__m128i);

impl Group {
    #[inline]
    pub fn load(control: &Control) -> Self {
        // SAFETY: a `Control` is 16 initialised bytes, aligned to 16.
        Self(unsafe { x86::_mm_load_si128(ptr::from_ref(control).cast()) })
    }

    #[inline]
    pub fn matching(self, pattern: &Control) -> Lanes {
        self.equal_to(Self::load(pattern))
    }

    #[inline]
    pub fn vacant(self) -> Lanes {
        self.matching(&Control::EMPTY)
    }

    /// Vacant lanes count as class 0.
    #[inline]
    pub fn in_class_of(self, tag: Tag) -> Lanes {
        self.classes().equal_to(Self::load(Control::pattern(tag.byte())).classes())
    }

    #[inline]
    fn classes(self) -> Self {
        // SAFETY: this module is compiled only with SSE2.
        Self(unsafe { x86::_mm_and_si128(self.0, x86::_mm_set1_epi8(Tag::CLASS as i8)) })
    }

    #[inline]
    fn equal_to(self, other: Self) -> Lanes {
        // SAFETY: this module is compiled only with SSE2.
        let bits = unsafe { x86::_mm_movemask_epi8(x86::_mm_cmpeq_epi8(self.0, other.0)) };
        Lanes::from_bits(bits as u32)
    }
}

/// Starts to fetch the cache line at `address`, which need not be valid.
#[inline]
pub fn prefetch<T>(address: *const T) {
    // SAFETY: a prefetch never faults and has no effect that a program can see.
    unsafe { x86::_mm_prefetch::<{ x86::_MM_HINT_T0 }>(address.cast()) }
}
