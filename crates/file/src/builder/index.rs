//! Where the entries in memory are, by hash.

/// The bits for a record's length in a [`Place`]. Any that needs more is known to spill.
const LENGTH_BITS: u32 = 17;

/// Places are kept apart by this many top bits of their hashes, so each part is sorted in the cache.
const PART_BITS: u32 = 8;

/// A longer part does not fit in the cache, or comes from keys that pile up.
const LONGEST_COUNTED: usize = 1 << 14;

#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    pub hash: u64,
    start_and_length: u64,
}

impl Place {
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
    pub parts: Vec<Vec<Place>>,
    len: usize,
}

impl Index {
    pub fn new() -> Self {
        Self { parts: vec![Vec::new(); 1 << PART_BITS], len: 0 }
    }

    /// The bytes of its places.
    pub fn size(&self) -> usize {
        self.len * size_of::<Place>()
    }

    #[inline]
    pub fn push(&mut self, hash: u64, start: usize, length: u64) {
        let start_and_length = (start as u64) << LENGTH_BITS | length.min((1 << LENGTH_BITS) - 1);
        let part = &mut self.parts[(hash >> (64 - PART_BITS)) as usize];
        if part.len() == part.capacity() {
            // Doubling would leave too much of the memory unused.
            part.reserve_exact(part.len() / 2 + 4);
        }
        part.push(Place { hash, start_and_length });
        self.len += 1;
    }

    /// Sorts by hash, and hands `settle` each run of several places that have the same.
    pub fn sort(&mut self, mut settle: impl FnMut(&mut [Place])) {
        let (mut copy, mut starts) = (Vec::new(), Vec::new());
        for part in &mut self.parts {
            if !(2..=LONGEST_COUNTED).contains(&part.len())
                || !sort_by_counting(part, &mut copy, &mut starts)
            {
                part.sort_unstable_by_key(|place| place.hash);
            }
            part.chunk_by_mut(|a, b| a.hash == b.hash)
                .filter(|it| it.len() > 1)
                .for_each(&mut settle);
        }
    }
}

/// Deals the places into more heaps than there are of them, which leaves few out of order. Returns
/// false, with nothing done, if the hashes are too uneven for that.
fn sort_by_counting(part: &mut [Place], copy: &mut Vec<Place>, starts: &mut Vec<u16>) -> bool {
    const LARGEST_HEAP: u16 = 16;
    let bits = part.len().ilog2() + 2;
    let heap = |place: &Place| (place.hash << PART_BITS >> (64 - bits)) as usize;
    starts.clear();
    starts.resize(1 << bits, 0);
    part.iter().for_each(|place| starts[heap(place)] += 1);
    if starts.iter().copied().max() > Some(LARGEST_HEAP) {
        return false;
    }
    starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    part.clone_into(copy);
    for place in copy {
        let start = &mut starts[heap(place)];
        part[usize::from(*start)] = *place;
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
