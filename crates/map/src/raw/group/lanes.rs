//! The bit mask that results from comparing the tags of a window.

/// A set of *lanes*, or positions in a window, which as an iterator gives the lowest first. Lane i
/// is bit `STRIDE` × i, and no other bit is set.
#[derive(Clone, Copy)]
pub struct LaneSet<const STRIDE: usize>(pub(super) usize);

impl<const STRIDE: usize> LaneSet<STRIDE> {
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn lowest(self) -> Option<usize> {
        (!self.is_empty()).then(|| self.0.trailing_zeros() as usize / STRIDE)
    }

    #[inline(always)]
    pub fn highest(self) -> Option<usize> {
        self.0.checked_ilog2().map(|bit| bit as usize / STRIDE)
    }

    #[inline(always)]
    pub fn without_lowest(self) -> Self {
        Self(self.0 & self.0.wrapping_sub(1))
    }
}

impl<const STRIDE: usize> Iterator for LaneSet<STRIDE> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = self.lowest()?;
        *self = self.without_lowest();
        Some(lane)
    }
}
