//! An index of the entries in memory. Sorting it is cheaper than moving the entries.

use std::io;

use super::entry::Entry;

/// The bits for a record's length in a [`Slot`]. Any that needs more is known to spill.
const LENGTH_BITS: u32 = 17;

/// Slots are kept apart by this many top bits of their hashes, so each part is sorted in the cache.
const PART_BITS: u32 = 8;

/// A longer part does not fit in the cache, or comes from keys that pile up.
const LONGEST_COUNTED: usize = 1 << 14;

#[derive(Debug, Clone, Copy)]
pub(super) struct Slot {
    pub hash: u64,
    start_and_length: u64,
}

impl Slot {
    /// Of the entry.
    pub fn start(self) -> usize {
        (self.start_and_length >> LENGTH_BITS) as usize
    }

    /// Of the record that it would make.
    pub fn length(self) -> u64 {
        self.start_and_length % (1 << LENGTH_BITS)
    }
}

#[derive(Debug)]
pub(super) struct Index {
    pub parts: Vec<Vec<Slot>>,
    len: usize,
}

impl Index {
    pub fn new() -> Self {
        Self { parts: vec![Vec::new(); 1 << PART_BITS], len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Keeps the memory, apart from that of a part that was unusually long.
    pub fn clear(&mut self) {
        let usual = 2 * self.len / self.parts.len();
        for part in &mut self.parts {
            part.clear();
            part.shrink_to(usual);
        }
        self.len = 0;
    }

    pub fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.parts.iter().flatten()
    }

    /// The bytes of its slots.
    pub fn size(&self) -> usize {
        self.len * size_of::<Slot>()
    }

    #[inline]
    pub fn push(&mut self, hash: u64, start: usize, length: u64) -> io::Result<()> {
        let start_and_length = (start as u64) << LENGTH_BITS | length.min((1 << LENGTH_BITS) - 1);
        let part = &mut self.parts[(hash >> (64 - PART_BITS)) as usize];
        if part.len() == part.capacity() {
            // Doubling would leave too much of the memory unused.
            part.try_reserve_exact(part.len() / 2 + 4)?;
        }
        part.push(Slot { hash, start_and_length });
        self.len += 1;
        Ok(())
    }

    /// Sorts by hash, then by key, then in the order added. `entry` gives the entry that starts at an
    /// offset. Returns whether any key is repeated.
    pub fn sort<'a>(&mut self, entry: impl Fn(usize) -> Entry<'a>) -> bool {
        let (mut copy, mut starts, mut has_repeats) = (Vec::new(), Vec::new(), false);
        for part in &mut self.parts {
            if !(2..=LONGEST_COUNTED).contains(&part.len())
                || !sort_by_counting(part, &mut copy, &mut starts)
            {
                part.sort_unstable_by_key(|slot| slot.hash);
            }
            for same_hash in part.chunk_by_mut(|a, b| a.hash == b.hash).filter(|it| it.len() > 1) {
                same_hash.sort_unstable_by_key(|slot| (entry(slot.start()).rank(), slot.start()));
                has_repeats |= same_hash
                    .windows(2)
                    .any(|it| entry(it[0].start()).has_key_of(entry(it[1].start())));
            }
        }
        has_repeats
    }
}

/// Deals the slots into more heaps than there are of them, which leaves few out of order. Returns
/// false, with nothing done, if the hashes are too uneven for that.
fn sort_by_counting(part: &mut [Slot], copy: &mut Vec<Slot>, starts: &mut Vec<u16>) -> bool {
    const LARGEST_HEAP: u16 = 16;
    let bits = part.len().ilog2() + 2;
    let heap = |slot: &Slot| (slot.hash << PART_BITS >> (64 - bits)) as usize;
    starts.clear();
    starts.resize(1 << bits, 0);
    part.iter().for_each(|slot| starts[heap(slot)] += 1);
    if starts.iter().copied().max() > Some(LARGEST_HEAP) {
        return false;
    }
    starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    part.clone_into(copy);
    for slot in copy {
        let start = &mut starts[heap(slot)];
        part[usize::from(*start)] = *slot;
        *start += 1;
    }
    for mut index in 1..part.len() {
        while index > 0 && part[index - 1].hash > part[index].hash {
            part.swap(index - 1, index);
            index -= 1;
        }
    }
    true
}
