//! Counts the records by length, to give the table's size for any threshold above which records
//! spill.

use super::groups::Group;
use crate::{
    stored::Kind,
    v2::{Class, Header, Lengths, page::SLOT_LEN, record::Spill},
};

/// Each length up to here has its own bin. Above, each doubling has [`BINS_PER_OCTAVE`].
const EXACT_BINS: u64 = 256;
const BINS_PER_OCTAVE: u64 = 32;

/// The bins up to 64 KiB. One more takes all longer records, which always spill.
const BINS: usize = (EXACT_BINS + 8 * BINS_PER_OCTAVE) as usize;

#[derive(Debug, Clone, Copy, Default)]
struct Bin {
    count: u64,
    bytes: u64,
    lists: u64,
}

impl Bin {
    fn mean(self) -> f64 {
        self.bytes as f64 / self.count as f64
    }
}

#[inline]
fn bin_of(length: u64) -> usize {
    let last = length - 1;
    if last < EXACT_BINS {
        return last as usize;
    }
    let octave = u64::from(last.ilog2() - EXACT_BINS.ilog2());
    let within = (last >> (last.ilog2() - BINS_PER_OCTAVE.ilog2())) % BINS_PER_OCTAVE;
    BINS.min((EXACT_BINS + octave * BINS_PER_OCTAVE + within) as usize)
}

fn longest_in(bin: usize) -> u64 {
    let Some(above) = (bin as u64).checked_sub(EXACT_BINS) else { return bin as u64 + 1 };
    let width = (EXACT_BINS / BINS_PER_OCTAVE) << (above / BINS_PER_OCTAVE);
    (BINS_PER_OCTAVE + above % BINS_PER_OCTAVE + 1) * width
}

#[derive(Debug, Clone)]
pub(super) struct Census {
    pub keys: u64,
    pub records: u64,
    /// The bytes of the keys, and of the values as they are stored.
    pub content: u64,
    /// A digest of that, which does not depend on the keys' order.
    pub digest: u64,
    bins: Vec<Bin>,
}

impl Census {
    pub fn new() -> Self {
        Self { keys: 0, records: 0, content: 0, digest: 0, bins: vec![Bin::default(); BINS + 1] }
    }

    /// Roughly that of a file's table, with its spills taken for short records.
    pub fn of_table(header: &Header) -> Self {
        let classes = header.lengths.0.iter().filter(|it| u64::from(it.length) > SLOT_LEN);
        let all = classes.clone().map(|it| f64::from(it.weight)).sum::<f64>();
        let mut census = Self::new();
        for class in classes {
            let length = u64::from(class.length) - SLOT_LEN;
            let most = header.table_used / u64::from(class.length);
            let count = most.min((f64::from(class.weight) / all * header.keys as f64) as u64);
            let bin = &mut census.bins[bin_of(length)];
            (bin.count, bin.bytes) = (bin.count + count, bin.bytes + count * length);
            (census.keys, census.content) = (census.keys + count, census.content + count * length);
        }
        census
    }

    /// `digest` is that of the value, seeded by the key's hash.
    #[inline]
    pub fn add(&mut self, group: &Group, digest: u64) {
        self.digest = self.digest.wrapping_add(digest.rotate_left(group.kind as u32));
        self.keys += 1;
        self.records += group.counts.values;
        self.content += group.key.len() as u64 + group.counts.bytes;
        let length = group.record_len();
        let bin = &mut self.bins[bin_of(length)];
        bin.count += 1;
        bin.bytes += length;
        bin.lists += u64::from(group.kind == Kind::List);
    }

    /// Spills the records of more than about `longest` bytes.
    pub fn split(&self, longest: u64) -> Split {
        let (kept, spilled) = self.bins.split_at(bin_of(longest).min(BINS - 1) + 1);
        let sum = |of: fn(&Bin) -> u64| spilled.iter().map(of).sum::<u64>();
        let (spills, lists) = (sum(|it| it.count), sum(|it| it.lists));
        let pointers = [(spills - lists, false), (lists, true)].map(|(count, is_list)| Bin {
            count,
            bytes: count * Spill::length(is_list),
            lists: 0,
        });
        let in_table = kept.iter().chain(&pointers).filter(|bin| bin.count > 0);
        Split {
            longest_record: longest_in(kept.len() - 1),
            spills,
            heap_len: sum(|it| it.bytes),
            bins: in_table.map(|&it| Bin { bytes: it.bytes + it.count * SLOT_LEN, ..it }).collect(),
        }
    }
}

/// What is in the heap, and what in the table.
#[derive(Debug, Clone)]
pub(super) struct Split {
    pub longest_record: u64,
    pub spills: u64,
    pub heap_len: u64,
    /// Those of the table that are not empty, with slots.
    bins: Vec<Bin>,
}

impl Split {
    pub fn table_used(&self) -> u64 {
        self.bins.iter().map(|bin| bin.bytes).sum()
    }

    /// The mean length of the record that a byte of the table is in. The overflow is much like
    /// that of records which all have this length.
    pub fn typical_length(&self) -> f64 {
        let squares: f64 = self.bins.iter().map(|bin| bin.bytes as f64 * bin.mean()).sum();
        (squares / self.table_used() as f64).max(1.0)
    }

    /// Joins the neighbouring bins that lose the least variance, until the header can hold them.
    pub fn lengths(&self) -> Lengths {
        let mut bins = self.bins.clone();
        bins.sort_by(|a, b| a.mean().total_cmp(&b.mean()));
        while bins.len() > Lengths::CLASSES {
            let loss = |pair: &[Bin]| {
                let [one, other] = [pair[0].count as f64, pair[1].count as f64];
                (pair[1].mean() - pair[0].mean()).powi(2) * one * other / (one + other)
            };
            let losses = bins.windows(2).map(loss).enumerate();
            let first = losses.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
            let second = bins.remove(first + 1);
            bins[first].count += second.count;
            bins[first].bytes += second.bytes;
        }
        let most = bins.iter().map(|bin| bin.count).max().unwrap_or(0);
        let unit = most.div_ceil(u32::MAX.into());
        let mut lengths = Lengths::default();
        for (class, bin) in lengths.0.iter_mut().zip(bins) {
            let weight = bin.count.div_ceil(unit) as u32;
            *class = Class { length: bin.mean().round() as u32, weight };
        }
        lengths
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_length_is_in_the_first_bin_that_reaches_it() {
        assert_eq!([longest_in(BINS - 1), bin_of(u64::MAX) as u64], [1 << 16, BINS as u64]);
        for bin in 0..BINS {
            assert_eq!([bin_of(longest_in(bin)), bin_of(longest_in(bin) + 1)], [bin, bin + 1]);
        }
    }
}
