//! One page of the table: the next page's first hash, a directory, some bytes of the stream of
//! records, and a checksum.
//!
//! The directory has a slot, of a tag and a bound, for each record that starts in the page. Fences
//! split the slots into *cells* by their hashes, so that a lookup compares only a few tags.

use std::ops::Range;

use crate::coding::{array_at, has_checksum, hash, u32_at, u64_at};

const FENCES_AT: usize = 8;

/// The overhang and the checksum.
const TRAILER_LEN: usize = 12;

/// The bytes of a tag and a bound.
pub(crate) const SLOT_LEN: u64 = 3;

/// The most bytes of a record in the table that may lie past the page where it starts.
const LONGEST_OVERHANG: usize = 1 << 20;

/// The cell of the records whose home is an earlier page.
pub(super) const GUESTS: usize = 0;

/// The low bits, which the choice of a page and of a cell does not use.
#[inline]
pub(super) fn tag(hash: u64) -> u8 {
    hash as u8
}

/// A hash of all that a page's checksum covers.
pub(super) fn digest(page: &[u8]) -> u64 {
    hash(&page[..page.len() - 8], 0)
}

/// What all pages of a file share.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Geometry {
    pub page_size: usize,
    /// Apart from [`GUESTS`].
    pub cells: usize,
}

impl Geometry {
    pub fn most_cells(page_size: u64) -> u64 {
        page_size / 16
    }

    /// The bytes for slots and records.
    pub fn room(self) -> u64 {
        (self.records_end() - self.records_at(0)) as u64
    }

    /// The cell in its home page of a hash that is `through` that page's hashes.
    #[inline]
    pub(super) fn cell(self, through: u32) -> usize {
        1 + ((u64::from(through) * self.cells as u64) >> 32) as usize
    }

    #[inline]
    pub(super) fn tags_at(self) -> usize {
        FENCES_AT + 2 * (self.cells + 1)
    }

    #[inline]
    fn records_at(self, slots: usize) -> usize {
        self.tags_at() + 3 * slots + 2
    }

    #[inline]
    fn records_end(self) -> usize {
        self.page_size - TRAILER_LEN
    }
}

/// The bytes of a whole page. Most methods need it to [have valid fields](Self::has_valid_fields).
#[derive(Debug, Clone, Copy)]
pub(super) struct Page<'a> {
    pub bytes: &'a [u8],
    pub geometry: Geometry,
}

impl Page<'_> {
    /// `seed` is the file's salt plus the page's number.
    pub fn is_intact(self, seed: u64) -> bool {
        let end = self.bytes.len() - 8;
        has_checksum(&self.bytes[..end], seed, u64_at(self.bytes, end))
    }

    pub fn has_valid_fields(self) -> bool {
        let (start, end) = (self.geometry.records_at(self.count()), self.geometry.records_end());
        (0..=self.geometry.cells).map(|cell| self.fence(cell)).is_sorted()
            && start <= end
            && (start..=end).contains(&self.bound(0))
            && self.overhang() <= LONGEST_OVERHANG
            && (self.overhang() == 0 || self.bound(self.count()) == end)
    }

    /// That of the first record that starts in a later page.
    #[inline]
    pub fn next_hash(self) -> u64 {
        u64_at(self.bytes, 0)
    }

    #[inline]
    fn u16_at(self, offset: usize) -> usize {
        u16::from_le_bytes(array_at(self.bytes, offset)).into()
    }

    #[inline]
    fn fence(self, cell: usize) -> usize {
        self.u16_at(FENCES_AT + 2 * cell)
    }

    #[inline]
    pub fn count(self) -> usize {
        self.fence(self.geometry.cells)
    }

    #[inline]
    pub fn slots(self, cell: usize) -> Range<usize> {
        (if cell == GUESTS { 0 } else { self.fence(cell - 1) })..self.fence(cell)
    }

    /// Takes `slots` up to the first that has this `tag`.
    #[inline(always)]
    pub fn find(self, tag: u8, slots: &mut Range<usize>) -> Option<usize> {
        const ONES: u128 = u128::MAX / 0xff;
        while slots.start < slots.end {
            // Sixteen at once. The last run on into the bounds and the trailer, which are there.
            let tags = array_at(self.bytes, self.geometry.tags_at() + slots.start);
            let differences = u128::from_le_bytes(tags) ^ u128::from_le_bytes([tag; 16]);
            let zeros = differences.wrapping_sub(ONES) & !differences & ONES << 7;
            let first = zeros.trailing_zeros() as usize / 8;
            if first < slots.len().min(16) {
                slots.start += first + 1;
                return Some(slots.start - 1);
            }
            slots.start += 16;
        }
        None
    }

    #[inline(always)]
    fn bound(self, slot: usize) -> usize {
        self.u16_at(self.geometry.tags_at() + self.count() + 2 * slot)
    }

    /// Has the processor fetch the likely tag and bound of a hash that is `through` the page's
    /// hashes, so that they do not wait for the fences. `count` is the usual one.
    #[inline(always)]
    pub fn touch(self, through: u32, count: usize) -> u8 {
        // A directory this short comes with the fences.
        if 3 * count < 128 {
            return 0;
        }
        let slot = ((u64::from(through) * count as u64) >> 32) as usize;
        let (tag, bound) = (slot, count + 2 * slot);
        let offsets = [
            tag.saturating_sub(8),
            tag + 24,
            bound.saturating_sub(20),
            (bound + 44).min(3 * count),
        ];
        let byte =
            |offset: usize| self.bytes[(self.geometry.tags_at() + offset) & (self.bytes.len() - 1)];
        offsets.into_iter().fold(0, |sum, offset| sum ^ byte(offset))
    }

    /// The bytes of the page's last record that lie in later pages.
    #[inline]
    pub fn overhang(self) -> usize {
        u32_at(self.bytes, self.geometry.records_end()) as usize
    }

    /// Where a slot's record is, if its bounds make sense, and how much of it lies in later pages.
    #[inline(always)]
    pub fn record(self, slot: usize) -> Option<(Range<usize>, usize)> {
        let (start, end, last) =
            (self.bound(slot), self.bound(slot + 1), self.geometry.records_end());
        let overhang = if end == last { self.overhang() } else { 0 };
        (start < end && end <= last).then_some((start..end, overhang))
    }

    /// Where the bytes are of a record that started in an earlier page.
    pub fn carried(self) -> Range<usize> {
        self.geometry.records_at(self.count())..self.bound(0)
    }
}

/// A page that is being filled, and whatever of its last record does not fit.
#[derive(Debug)]
pub(super) struct PageBuffer {
    geometry: Geometry,
    bytes: Vec<u8>,
    /// The slots in each cell.
    counts: Vec<u16>,
    tags: Vec<u8>,
    starts: Vec<usize>,
    records: Vec<u8>,
}

impl PageBuffer {
    pub fn new(geometry: Geometry) -> Self {
        let (bytes, counts) = (Vec::new(), vec![0; geometry.cells + 1]);
        Self { geometry, bytes, counts, tags: Vec::new(), starts: Vec::new(), records: Vec::new() }
    }

    /// Adds the record that `pieces` make up, whose slot and first byte must fit.
    #[inline]
    pub fn push(&mut self, hash: u64, cell: usize, pieces: &[&[u8]]) {
        self.counts[cell] += 1;
        self.tags.push(tag(hash));
        self.starts.push(self.records.len());
        pieces.iter().for_each(|piece| self.records.extend_from_slice(piece));
    }

    /// Gives the page, and goes on to the next.
    pub fn seal(&mut self, next_hash: u64, seed: u64) -> &[u8] {
        let (start, end) = (self.geometry.records_at(self.tags.len()), self.geometry.records_end());
        let (taken, mut fence) = (self.records.len().min(end - start), 0);
        self.bytes.clear();
        self.bytes.extend(next_hash.to_le_bytes());
        for count in &mut self.counts {
            fence += std::mem::take(count);
            self.bytes.extend(fence.to_le_bytes());
        }
        self.bytes.append(&mut self.tags);
        self.starts.push(taken);
        self.bytes.extend(self.starts.drain(..).flat_map(|it| ((start + it) as u16).to_le_bytes()));
        self.bytes.extend_from_slice(&self.records[..taken]);
        self.records.drain(..taken);
        self.bytes.resize(end, 0);
        self.bytes.extend((self.records.len() as u32).to_le_bytes());
        self.bytes.extend(hash(&self.bytes, seed).to_le_bytes());
        &self.bytes
    }
}
