//! The two histograms in the header: how many pages lookups need, and how long the records are.

use linprobe_model::{Load, PackedModel};

use crate::{Error, coding::u32_at};

/// The numbers of pages at which the tails are stored.
pub(super) const STEPS: [u64; 28] = [
    1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160,
    192, 224, 256,
];

/// A share of 1.
pub(super) const WHOLE: u64 = 1 << 32;

/// The shares of hits and of misses that need more pages of the table than each of [`STEPS`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tails(pub(super) [[u32; STEPS.len()]; 2]);

impl Tails {
    pub(super) fn decode(bytes: &[u8]) -> Self {
        let share = |side: usize, step: usize| u32_at(bytes, 4 * (side * STEPS.len() + step));
        Self([0, 1].map(|side| std::array::from_fn(|step| share(side, step))))
    }

    pub(super) fn encode(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.0.as_flattened().iter().copied().flat_map(u32::to_le_bytes));
    }

    /// The first step that at most that `share` go past, or else the last.
    pub fn pages_for(&self, share: f64) -> u64 {
        let is_enough =
            |&step: &usize| self.0.iter().all(|tail| f64::from(tail[step]) <= share * WHOLE as f64);
        STEPS[(0..STEPS.len()).find(is_enough).unwrap_or(STEPS.len() - 1)]
    }
}

/// Records of about one length, which includes their slots.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Class {
    pub length: u32,
    /// In proportion to their number, and 0 in a class that is not in use.
    pub weight: u32,
}

/// The lengths of what the table holds, from which its costs are predicted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Lengths(pub [Class; Self::CLASSES]);

impl Lengths {
    pub const CLASSES: usize = 16;

    pub(super) fn decode(bytes: &[u8]) -> Self {
        let class = |at: usize| Class { length: u32_at(bytes, at), weight: u32_at(bytes, at + 4) };
        Self(std::array::from_fn(|index| class(8 * index)))
    }

    pub(super) fn encode(&self, bytes: &mut Vec<u8>) {
        bytes
            .extend(self.0.iter().flat_map(|it| [it.length, it.weight]).flat_map(u32::to_le_bytes));
    }

    /// For pages with that much `room`.
    pub fn model(&self, room: u64, load: f64) -> Result<PackedModel, Error> {
        let classes = self.0.iter().filter(|class| class.weight > 0);
        let lengths: Vec<_> = classes.map(|it| (it.length.into(), it.weight.into())).collect();
        Ok(PackedModel::estimate(room, &lengths, Load::new(load)?)?)
    }
}
