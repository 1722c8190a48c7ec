//! The recurrence for a row of buckets: one more bucket takes a binomial share of the keys.

use std::{array, iter, ops::Range};

use fearless_simd::{Level, dispatch};

use crate::{exact::binomial::Binomial, index::ToIndex, numeric::dot::dot};

/// Shares rarer than e^(−this) are left out. The entries that matter lie between 1/buckets and 1,
/// so the error is relative too.
pub(super) const KERNEL_RARITY: f64 = 40.0;

/// Entries computed side by side, so that the sum vectorises and no step waits for the last.
pub(super) const LANES: usize = 16;

/// The most entries that share one window of the binomial distribution.
const LONGEST_STRETCH: u64 = 2400;

/// A row is as smooth as the share that made it is wide. So where that is very wide, only this
/// many entries a deviation are computed, and a polynomial through the nearest gives the others to
/// 10⁻¹⁵.
const SAMPLES_PER_DEVIATION: f64 = 10.0;
const NEAREST: usize = 16;
const SHORTEST_STRIDE: u64 = 8;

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
            Some(index) => self.entries.get(index.to_index_or_max()).copied().unwrap_or(0.0),
        }
    }

    /// Appends the entries for `first` keys, which may be negative, up to `end`.
    fn copy_into(&self, copy: &mut Vec<f64>, first: i128, end: u64) {
        let [first, end] = [first, end.into()].map(|keys| keys - i128::from(self.first));
        let [from, to] = [first, end].map(|index| index.clamp(0, self.entries.len() as i128));
        let length = copy.len() + (end - first).to_index();
        copy.extend(iter::repeat_n(self.below, (end.min(0) - first.min(0)).to_index()));
        copy.extend_from_slice(&self.entries[from.to_index()..to.to_index()]);
        copy.resize(length, 0.0);
    }

    /// The probability, in a longer row of `buckets` with each number of `keys`, of this row's
    /// event in its first buckets.
    pub fn lengthened(&self, buckets: u64, keys: Range<u64>) -> Self {
        let share = Binomial { keys: keys.start, part: buckets - self.buckets, whole: buckets };
        let stride = (deviation(share) / SAMPLES_PER_DEVIATION) as u64;
        let count = keys.clone().count();
        let mut entries = if self.buckets == 0 {
            // A row of no buckets puts no condition on the keys.
            vec![1.0; count]
        } else if stride < SHORTEST_STRIDE {
            self.averages(buckets, keys.clone(), 1)
        } else {
            let margin = stride * NEAREST as u64 / 2;
            let wider = keys.start + stride - margin..keys.end + margin;
            interpolated(&self.averages(buckets, wider, stride), stride.to_index())
        };
        entries.truncate(count);
        Self { buckets, first: keys.start, entries, below: self.below }
    }

    /// The entries of that longer row at every `stride`-th of `keys`, and perhaps a few more.
    fn averages(&self, buckets: u64, keys: Range<u64>, stride: u64) -> Vec<f64> {
        let mut entries = Vec::with_capacity(keys.clone().count() / stride.to_index() + LANES);
        let mut from = keys.start;
        let (mut source, level) = (Vec::new(), Level::new());
        while from < keys.end {
            let share = |keys| Binomial { keys, part: buckets - self.buckets, whole: buckets };
            // Over a stretch the share's mean moves by under a standard deviation, or by a key.
            let spread = deviation(share(from)).max(1.0);
            let stretch = (spread * buckets as f64 / share(from).part as f64) as u64;
            let length = stretch.min(LONGEST_STRETCH).min(keys.end - from);
            let to = from + length.next_multiple_of(LANES as u64 * stride);

            let fewest = *share(from).window(KERNEL_RARITY).start();
            let most = *share(to - 1).window(KERNEL_RARITY).end();
            let ratios: Vec<f64> =
                (fewest..=most).rev().map(|x| share(from).odds() / (x + 1) as f64).collect();
            source.clear();
            self.copy_into(&mut source, i128::from(from) - i128::from(most), to - fewest);
            let kept = from as f64 - most as f64;
            dispatch!(level, _ => extend(&mut entries, &source, &ratios, kept, stride.to_index()));
            from = to;
        }
        entries
    }
}

fn deviation(share: Binomial) -> f64 {
    (share.mean() / (1.0 + share.odds())).sqrt()
}

/// Every entry between the middle two of each [`NEAREST`] `samples`, by Lagrange's formula.
fn interpolated(samples: &[f64], stride: usize) -> Vec<f64> {
    let weights = |offset: usize| -> [f64; NEAREST] {
        let place = (NEAREST / 2 - 1) as f64 + offset as f64 / stride as f64;
        array::from_fn(|own| {
            let others = (0..NEAREST).filter(|&other| other != own).map(|other| other as f64);
            others.map(|other| (place - other) / (own as f64 - other)).product()
        })
    };
    let weights: Vec<_> = (0..stride).map(weights).collect();
    let between = |nearest| weights.iter().map(move |weights| dot(weights, nearest).max(0.0));
    samples.windows(NEAREST).flat_map(between).collect()
}

/// Adds an entry for each place at which `ratios` fit into `source`. It is inlined so that it
/// is compiled for the widest vectors that the processor has; all give the same bits.
#[inline(always)]
fn extend(entries: &mut Vec<f64>, source: &[f64], ratios: &[f64], kept: f64, stride: usize) {
    for offset in (0..=source.len() - ratios.len()).step_by(LANES * stride) {
        let source = &source[offset..];
        let kept = array::from_fn(|lane| kept + (offset + lane * stride) as f64);
        entries.extend(if stride == 1 {
            average(source.array_windows().copied(), ratios, kept)
        } else {
            let lanes = |step: usize| array::from_fn(|lane| source[step + lane * stride]);
            average((0..ratios.len()).map(lanes), ratios, kept)
        });
    }
}

/// Averages the `steps`, under binomial weights, for each lane.
///
/// At step 0 the shorter row keeps `kept` keys. The weights are never formed: Horner's
/// rule takes only their ratios, and a second sum of 1s scales the total to exactly 1.
#[inline(always)]
fn average(
    steps: impl Iterator<Item = [f64; LANES]>,
    ratios: &[f64],
    mut kept: [f64; LANES],
) -> [f64; LANES] {
    let (mut sums, mut totals) = ([0.0; LANES], [0.0; LANES]);
    for (values, ratio) in steps.zip(ratios) {
        for lane in 0..LANES {
            let factor = kept[lane] * ratio;
            sums[lane] = sums[lane] * factor + values[lane];
            totals[lane] = totals[lane] * factor + 1.0;
            kept[lane] += 1.0;
        }
    }
    array::from_fn(|lane| sums[lane] / totals[lane])
}
