//! A closer look at one table: where its keys pile up, and how far they are displaced.

use linprobe_model::Shape;

use crate::Histogram;

/// Few enough to draw side by side.
const MOST_STRETCHES: u64 = 128;

/// Where keys pile up in one table. The table is divided into stretches of buckets, so that a table
/// of any size can be plotted.
///
/// ```
/// use linprobe_sim::{
///     Auditor, BucketCount, BucketSize, HashFunction, KeySetBuilder, Policy, Reduction,
/// };
///
/// // Four keys whose home is the last of five buckets.
/// let mut keys = KeySetBuilder::of_integers();
/// for key in ["4", "9", "14", "19"] {
///     keys.push(key.as_bytes())?;
/// }
/// let keys = keys.finish()?;
/// let auditor = Auditor::new(&keys, BucketSize::new(1)?, BucketCount::new(5)?, Policy::Fcfs)?;
/// let survey = auditor.survey(&auditor.audit(HashFunction::Identity, Reduction::Mod)?)?;
/// assert_eq!(survey.peak_overflows(), [2, 1, 0, 0, 3]);
/// assert_eq!(survey.displacement().max(), 3);
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Survey {
    displacement: Histogram,
    stretch_length: u64,
    peak_overflows: Vec<u64>,
}

impl Survey {
    pub(super) fn new(shape: Shape, displacement: Histogram, mut homes: Vec<u64>) -> Self {
        let stretch_length = shape.buckets().get().div_ceil(MOST_STRETCHES);
        homes.sort_unstable();
        let peak_overflows = peak_overflows(shape, &homes, stretch_length);
        Self { displacement, stretch_length, peak_overflows }
    }

    /// The keys' displacements under the auditor's policy.
    pub fn displacement(&self) -> &Histogram {
        &self.displacement
    }

    /// The buckets in a stretch. The last stretch may have fewer.
    pub fn stretch_length(&self) -> u64 {
        self.stretch_length
    }

    /// For each stretch in order, the most keys that one of its buckets passes on.
    pub fn peak_overflows(&self) -> &[u64] {
        &self.peak_overflows
    }
}

/// The overflow only falls between one home and the next, so those buckets are skipped.
fn peak_overflows(shape: Shape, sorted_homes: &[u64], stretch_length: u64) -> Vec<u64> {
    let (bucket_size, buckets) = (shape.bucket_size().get(), shape.buckets().get());
    let mut overflow = 0_u64;
    let mut lap = || {
        let mut groups = sorted_homes.chunk_by(|a, b| a == b).peekable();
        let peak_of = |stretch: u64| {
            let (mut bucket, mut peak) = (stretch * stretch_length, 0);
            let end = buckets.min(bucket + stretch_length);
            while bucket < end {
                let own = groups.next_if(|group| group[0] == bucket).map_or(0, <[u64]>::len);
                overflow = (overflow + own as u64).saturating_sub(bucket_size);
                peak = peak.max(overflow);
                let next = groups.peek().map_or(end, |group| group[0].min(end));
                overflow = overflow.saturating_sub((next - bucket - 1) * bucket_size);
                bucket = next;
            }
            peak
        };
        (0..buckets.div_ceil(stretch_length)).map(peak_of).collect::<Vec<_>>()
    };
    // The first lap finds what comes round to the first bucket.
    lap();
    lap()
}

#[cfg(test)]
mod tests {
    use linprobe_model::{BucketCount, BucketSize, KeyCount, index::ToIndex};
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

        #[test]
        fn peaks_are_those_of_keys_walked_one_by_one(
            b in 1..4_u64,
            m in 1..40_u64,
            stretch_length in 1..9_usize,
            keys in vec(0..60_u64, 1..100),
        ) {
            let mut homes: Vec<u64> = keys.iter().map(|key| key % m).take((b * m).to_index()).collect();
            let (mut stored, mut passed) = (vec![0; m.to_index()], vec![0; m.to_index()]);
            for &home in &homes {
                let mut bucket = home.to_index();
                while stored[bucket] == b {
                    passed[bucket] += 1;
                    bucket = (bucket + 1) % m.to_index();
                }
                stored[bucket] += 1;
            }
            let peaks = passed.chunks(stretch_length).map(|it| *it.iter().max().unwrap());

            let (size, buckets) = (BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap());
            let shape = Shape::new(size, buckets, KeyCount::new(homes.len() as u64)).unwrap();
            homes.sort_unstable();
            let found = peak_overflows(shape, &homes, stretch_length as u64);
            prop_assert_eq!(found, peaks.collect::<Vec<u64>>());
        }
    }
}
