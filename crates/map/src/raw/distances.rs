//! How far from home a bucket's entries are. Searches never read this; it lets a removal refill
//! its hole without hashing.

use super::group::Lanes;

/// Stands for this distance or more. At the default load one entry in 4,000 is *far*.
pub const FAR: usize = 7;

/// The three bits of lane 0's distance.
const LANE_BITS: u64 = 0x1_0001_0001;

/// [`Distances`] in the six bytes that they need. Zero for a vacant lane, so that an insertion at
/// home has nothing to write.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(2))]
pub struct StoredDistances(u32, u16);

impl StoredDistances {
    #[inline]
    pub fn load(self) -> Distances {
        Distances(u64::from(self.0) | u64::from(self.1) << 32)
    }

    /// Gives their distances to lanes that have none.
    #[inline]
    pub fn add(&mut self, more: Distances) {
        self.0 |= more.0 as u32;
        self.1 |= (more.0 >> 32) as u16;
    }

    #[inline]
    pub fn clear(&mut self, lane: usize) {
        let others = !(LANE_BITS << lane);
        self.0 &= others as u32;
        self.1 &= (others >> 32) as u16;
    }
}

/// Bit 16i + j is bit i of lane j's distance, so all lanes are compared at once.
#[derive(Clone, Copy)]
pub struct Distances(u64);

impl Distances {
    /// `distance` in `lane`, and 0 in the others.
    #[inline]
    pub fn only(lane: usize, distance: usize) -> Self {
        Self(((distance.min(FAR) as u64 * 0x4000_8001) & LANE_BITS) << lane)
    }

    /// One less than the distance of `from`, which is neither 0 nor far, in lane `to` alone.
    #[inline]
    pub fn one_closer(self, from: usize, to: usize) -> Self {
        // The borrow runs through the gaps between the three bits.
        Self((((self.0 >> from & LANE_BITS) - 1) & LANE_BITS) << to)
    }

    #[inline]
    pub fn get(self, lane: usize) -> usize {
        let bits = self.0 >> lane & LANE_BITS;
        (bits | bits >> 15 | bits >> 30) as usize & FAR
    }

    /// The lanes that are `distance` or more from home, and the far ones.
    #[inline]
    pub fn at_least(self, distance: usize) -> Lanes {
        let compare = |lanes: u32, bit| match distance.min(FAR) >> bit & 1 {
            1 => lanes & self.lanes_with(bit),
            _ => lanes | self.lanes_with(bit),
        };
        Lanes::from_bits([0, 1, 2].into_iter().fold(u32::MAX, compare))
    }

    /// The largest distance of `lanes`, or 0 if there are none.
    #[inline]
    pub fn largest_among(self, lanes: Lanes) -> usize {
        let (mut leaders, mut largest) = (lanes.bits(), 0);
        for bit in [2, 1, 0] {
            let with_bit = leaders & self.lanes_with(bit);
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

    /// In its low 16 bits.
    #[inline]
    fn lanes_with(self, bit: usize) -> u32 {
        (self.0 >> (16 * bit)) as u32
    }
}
