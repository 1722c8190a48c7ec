//! Detects a *sweep*: keys that are inserted in the order of their home slots.
//!
//! That happens when one table is copied into another with the same hasher. The target then fills
//! from one end. Each insertion would move more entries than the last, long before the number of far
//! entries showed a problem.

/// So many full windows in a row are a sweep. Random keys give a run with a chance under 10⁻⁷.
const RUN: u8 = 20;

/// In a run, a full window follows within this many insertions of the last, and this many slots.
const INSERTIONS: u16 = 3;
const SLOTS: u16 = 48;

/// The last insertions that found their window full. Only low bits are kept.
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
pub struct Sweep {
    home: u16,
    len: u16,
    run: u8,
    /// Whether one has been answered at this size. More would mean that hashes collide.
    pub is_spent: bool,
}

impl Sweep {
    /// Notes a full window, and says whether it completes a sweep. At a constant length none does.
    #[inline(always)]
    pub fn goes_on(&mut self, home: usize, len: usize) -> bool {
        let (home, len) = (home as u16, len as u16);
        let is_soon = len.wrapping_sub(self.len).wrapping_sub(1) < INSERTIONS;
        let is_near = home.wrapping_sub(self.home).wrapping_add(SLOTS) <= 2 * SLOTS;
        let run = self.run.wrapping_add(1) * u8::from(is_soon & is_near);
        (self.home, self.len, self.run) = (home, len, run);
        run == RUN
    }
}
