//! The recurrence that both walks follow: one more bucket takes a binomial share of the keys.

use std::{array, iter, ops::Range};

use fearless_simd::{Level, dispatch};

use crate::exact::binomial::Binomial;

/// Shares rarer than e^(−this) are left out. The entries that matter lie between 1/buckets and 1,
/// so the error is relative too.
pub(super) const KERNEL_RARITY: f64 = 40.0;

/// Entries computed side by side, so that the sum vectorises and no step waits for the last.
pub(super) const LANES: usize = 16;

/// The most entries that share one window of the binomial law.
const LONGEST_STRETCH: u64 = 2400;

/// The probability of some event in a row of buckets, given how many keys hash to the row.
#[derive(Debug, Clone)]
pub(super) struct Row {
    buckets: u64,
    /// The keys of the first entry.
    first: u64,
    entries: Vec<f64>,
    /// The probability for fewer keys. For more than the last entry's it is 0.
    below: f64,
}

impl Row {
    /// The row of no buckets, which has no keys and in which every condition holds.
    pub fn empty(below: f64) -> Self {
        Self { buckets: 0, first: 0, entries: vec![1.0], below }
    }

    pub fn keys(&self) -> Range<u64> {
        self.first..self.first + self.entries.len() as u64
    }

    pub fn entries(&self) -> &[f64] {
        &self.entries
    }

    pub fn get(&self, keys: u64) -> f64 {
        match keys.checked_sub(self.first) {
            None => self.below,
            Some(index) => self.entries.get(index as usize).copied().unwrap_or(0.0),
        }
    }

    /// Appends the entries for `first` keys, which may be negative, up to `end`.
    fn copy_into(&self, copy: &mut Vec<f64>, first: i128, end: u64) {
        let [first, end] = [first, end.into()].map(|keys| keys - i128::from(self.first));
        let [from, to] = [first, end].map(|index| index.clamp(0, self.entries.len() as i128));
        let length = copy.len() + (end - first) as usize;
        copy.extend(iter::repeat_n(self.below, (end.min(0) - first.min(0)) as usize));
        copy.extend_from_slice(&self.entries[from as usize..to as usize]);
        copy.resize(length, 0.0);
    }

    /// The probability, in a longer row of `buckets` with each number of `keys`, of this row's
    /// event in its first buckets.
    pub fn lengthened(&self, buckets: u64, keys: Range<u64>) -> Self {
        let mut entries = Vec::with_capacity(keys.clone().count());
        let mut from = keys.start;
        let (mut source, level) = (Vec::new(), Level::new());
        while self.buckets > 0 && from < keys.end {
            let share = |keys| Binomial { keys, part: buckets - self.buckets, whole: buckets };
            // Over a stretch the share's mean moves by under a standard deviation, or by a key.
            let spread = (share(from).mean() / (1.0 + share(from).odds())).sqrt().max(1.0);
            let stretch = (spread * buckets as f64 / share(from).part as f64) as u64;
            let length = stretch.min(LONGEST_STRETCH).min(keys.end - from);
            let to = from + length.next_multiple_of(LANES as u64);

            let fewest = *share(from).window(KERNEL_RARITY).start();
            let most = *share(to - 1).window(KERNEL_RARITY).end();
            let ratios: Vec<f64> =
                (fewest..=most).rev().map(|x| share(from).odds() / (x + 1) as f64).collect();
            source.clear();
            self.copy_into(&mut source, i128::from(from) - i128::from(most), to - fewest);
            let kept = from as f64 - most as f64;
            dispatch!(level, _ => extend(&mut entries, &source, &ratios, kept));
            from = to;
        }
        // A row of no buckets puts no condition on the keys.
        entries.resize(keys.clone().count(), 1.0);
        Self { buckets, first: keys.start, entries, below: self.below }
    }
}

/// Adds an entry for each place at which `ratios` fit into `source`. It is inlined so that it
/// is compiled for the widest vectors that the processor has; all give the same bits.
#[inline(always)]
fn extend(entries: &mut Vec<f64>, source: &[f64], ratios: &[f64], kept: f64) {
    for offset in (0..=source.len() - ratios.len()).step_by(LANES) {
        entries.extend(average(&source[offset..], ratios, kept + offset as f64));
    }
}

/// Averages `source[lane + step]` over the steps, under binomial weights, for each lane.
///
/// At step 0 the shorter row keeps `kept` + lane keys. The weights are never formed: Horner's
/// rule takes only their ratios, and a second sum of 1s scales the total to exactly 1.
#[inline(always)]
fn average(source: &[f64], ratios: &[f64], kept: f64) -> [f64; LANES] {
    let (mut sums, mut totals) = ([0.0; LANES], [0.0; LANES]);
    let mut kept: [f64; LANES] = array::from_fn(|lane| kept + lane as f64);
    for (values, ratio) in source.array_windows::<LANES>().zip(ratios) {
        for lane in 0..LANES {
            let factor = kept[lane] * ratio;
            sums[lane] = sums[lane] * factor + values[lane];
            totals[lane] = totals[lane] * factor + 1.0;
            kept[lane] += 1.0;
        }
    }
    array::from_fn(|lane| sums[lane] / totals[lane])
}
