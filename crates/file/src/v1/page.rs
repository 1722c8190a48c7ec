//! The layout of one page. For bucket size b it holds a few fields, b tags, b + 1 record bounds,
//! the records and a checksum.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x64, u16x32};

use crate::coding::{has_checksum, u64_at};

const COUNT_AT: usize = 8;
const OVERFLOWS_AT: usize = 10;
const TAGS_AT: usize = 16;
const CHECKSUM_LEN: usize = 8;

/// The bytes of a slot's tag and bound.
const SLOT_LEN: u64 = 4;

/// The tags that are compared at once.
const GROUP: usize = 32;

/// The bytes of a page that are left for slots and records.
fn room(page_size: u64) -> u64 {
    page_size - (TAGS_AT + 2 + CHECKSUM_LEN) as u64
}

/// A record takes at least a byte.
pub(super) fn most_slots(page_size: u64) -> u64 {
    room(page_size) / (SLOT_LEN + 1)
}

/// The low bits, which the choice of a bucket does not use.
#[inline]
pub(super) fn tag(hash: u64) -> u16 {
    hash as u16
}

/// The bytes of a whole page, which need not be well formed.
#[derive(Debug, Clone, Copy)]
pub(super) struct Page<'a> {
    pub bytes: &'a [u8],
    pub slots: usize,
}

impl Page<'_> {
    /// `seed` is the file's salt plus the page's number.
    pub fn is_intact(self, seed: u64) -> bool {
        let end = self.bytes.len() - CHECKSUM_LEN;
        has_checksum(&self.bytes[..end], seed, u64_at(self.bytes, end))
    }

    /// Whether the fields before the tags have values that the format allows.
    pub fn has_valid_fields(self) -> bool {
        usize::from(self.u16_at(COUNT_AT)) <= self.slots
            && matches!(self.bytes[OVERFLOWS_AT..TAGS_AT], [0 | 1, 0, 0, 0, 0, 0])
    }

    /// Whether the records lie where they should, and all that is unused is zeros.
    pub fn is_packed(self) -> bool {
        let bound_at = |slot: usize| TAGS_AT + 2 * (self.slots + slot);
        let records_at = bound_at(self.slots + 1);
        let unused = [
            0..if self.first_overflow().is_some() { 0 } else { COUNT_AT },
            TAGS_AT + 2 * self.count()..bound_at(0),
            bound_at(self.count() + 1)..records_at,
            self.u16_at(bound_at(self.count())).into()..self.bytes.len() - CHECKSUM_LEN,
        ];
        let is_zeros = |bytes: &[u8]| bytes.iter().fold(0, |all, byte| all | byte) == 0;
        usize::from(self.u16_at(bound_at(0))) == records_at
            && unused.into_iter().all(|range| self.bytes.get(range).is_some_and(is_zeros))
    }

    #[inline]
    fn u16_at(self, offset: usize) -> u16 {
        u16::from_le_bytes([self.bytes[offset], self.bytes[offset + 1]])
    }

    #[inline]
    pub fn count(self) -> usize {
        self.slots.min(self.u16_at(COUNT_AT).into())
    }

    /// The least hash that belongs here or before, but lies in a later page.
    #[inline]
    pub fn first_overflow(self) -> Option<u64> {
        (self.bytes[OVERFLOWS_AT] != 0).then(|| u64_at(self.bytes, 0))
    }

    pub fn tag(self, slot: usize) -> u16 {
        self.u16_at(TAGS_AT + 2 * slot)
    }

    /// Where a slot's record is, if its bounds make sense.
    #[inline]
    pub fn record(self, slot: usize) -> Option<Range<usize>> {
        let at = TAGS_AT + 2 * (self.slots + slot);
        let (start, end) = (usize::from(self.u16_at(at)), usize::from(self.u16_at(at + 2)));
        (start < end && end <= self.bytes.len()).then_some(start..end)
    }

    /// The first slot in use, from `first` on, that has this `tag`.
    #[inline]
    pub fn find(self, level: Level, tag: u16, first: usize) -> Option<usize> {
        // The last group runs on into the bounds and records, which are always there.
        let groups = (self.slots - first).div_ceil(GROUP);
        let tags = &self.bytes[TAGS_AT + 2 * first..][..2 * GROUP * groups];
        let slot = first + dispatch!(level, simd => first_match(simd, tags, tag));
        (slot < self.count()).then_some(slot)
    }

    /// Has the processor fetch the tags without waiting for them, and the bounds if they are few.
    #[inline]
    pub fn touch_slots(self) -> u8 {
        let bounds = if self.slots <= 2 * GROUP { 2 * self.slots + 2 } else { 0 };
        let slots = &self.bytes[..TAGS_AT + 2 * self.slots + bounds];
        slots.iter().step_by(64).fold(0, |sum, byte| sum ^ byte)
    }
}

/// The index of the first of `tags` that is `tag`, or a number past them all. It looks at every
/// group, since a branch on where the match lies would be mispredicted.
#[inline(always)]
fn first_match<S: Simd>(simd: S, tags: &[u8], tag: u16) -> usize {
    let wanted = u16x32::splat(simd, tag.to_le());
    let mut first = tags.len();
    for (index, group) in tags.chunks_exact(2 * GROUP).enumerate().rev() {
        let group: u16x32<S> = u8x64::from_slice(simd, group).bitcast();
        let matches = group.simd_eq(wanted).to_bitmask();
        let here = index * GROUP + matches.trailing_zeros() as usize;
        first = std::hint::select_unpredictable(matches != 0, here, first);
    }
    first
}
