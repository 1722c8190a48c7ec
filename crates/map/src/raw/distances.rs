//! How far from home a bucket's entries are. Searches never read this; it lets a removal refill
//! its hole without hashing.

use super::group::Lanes;

const BITS: usize = 3;

/// Stands for this distance or more. At the default load one entry in 4,000 is *far*.
pub const FAR: usize = (1 << BITS) - 1;

/// Word i holds bit i of every lane's distance, so that all lanes are compared at once. A vacant
/// lane has distance 0, so an insertion at home has nothing to write.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Distances([u16; BITS]);

impl Distances {
    #[inline]
    pub fn get(self, lane: usize) -> usize {
        (0..BITS).map(|bit| (usize::from(self.0[bit]) >> lane & 1) << bit).sum()
    }

    /// Gives a distance to a lane that has none.
    #[inline]
    pub fn set(&mut self, lane: usize, distance: usize) {
        for (bit, word) in self.0.iter_mut().enumerate() {
            *word |= ((distance.min(FAR) >> bit & 1) << lane) as u16;
        }
    }

    #[inline]
    pub fn clear(&mut self, lane: usize) {
        self.0 = self.0.map(|word| word & !(1_u32 << lane) as u16);
    }

    /// The lanes that are `distance` or more from home, and the far ones.
    #[inline]
    pub fn at_least(self, distance: usize) -> Lanes {
        let compare = |lanes: u32, bit: usize| match distance.min(FAR) >> bit & 1 {
            1 => lanes & u32::from(self.0[bit]),
            _ => lanes | u32::from(self.0[bit]),
        };
        Lanes::from_bits((0..BITS).fold(u32::MAX, compare))
    }

    /// The largest distance of `lanes`, or 0 if there are none.
    #[inline]
    pub fn largest_among(self, lanes: Lanes) -> usize {
        let (mut leaders, mut largest) = (lanes.bits(), 0);
        for word in self.0.into_iter().rev() {
            let with_bit = leaders & u32::from(word);
            leaders = if with_bit == 0 { leaders } else { with_bit };
            largest = 2 * largest + usize::from(with_bit != 0);
        }
        largest
    }

    #[inline]
    pub fn displaced(self) -> Lanes {
        self.at_least(1)
    }

    #[inline]
    pub fn far(self) -> Lanes {
        self.at_least(FAR)
    }
}
