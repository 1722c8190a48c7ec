//! The records' sizes, and the bucket that suits them.

use super::groups::Group;
use crate::format::{
    self,
    page::{self, SLOT_LEN},
    record::SPILL_LEN,
};

/// A page has room for b records this many standard deviations longer than the average. One in
/// about a thousand full pages then ends early, which the prediction can ignore.
const DEVIATIONS: f64 = 3.0;

/// A record of which this many fit a page never spills.
const ALWAYS_KEPT_PER_PAGE: u64 = 16;

/// 1% more reads must save this many percent of the file. Records then all spill only where a
/// page would hold one, and so be empty nine times in ten.
const READ_WEIGHT: f64 = 8.0;

#[derive(Debug, Clone)]
pub(super) struct Census {
    pub keys: u64,
    pub records: u64,
    /// A digest of the content that does not depend on its order.
    pub digest: u64,
    page_size: u64,
    /// The records of each length that a page could hold.
    by_length: Vec<u64>,
    bytes: u64,
}

/// Which records stay in their pages, and how many a page takes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bucket {
    pub size: u64,
    pub longest_record: u64,
    pub heap_len: u64,
}

impl Census {
    pub fn new(page_size: u64) -> Self {
        let by_length = vec![0; (page::room(page_size) - SLOT_LEN) as usize + 1];
        Self { keys: 0, records: 0, digest: 0, page_size, by_length, bytes: 0 }
    }

    /// `digest` is that of the value.
    #[inline]
    pub fn add(&mut self, group: &Group, digest: u64) {
        self.digest = self.digest.wrapping_add(format::hash(&digest.to_le_bytes(), group.hash));
        self.keys += 1;
        self.records += group.values;
        let length = group.record_len();
        self.bytes += length;
        if let Some(count) = usize::try_from(length).ok().and_then(|it| self.by_length.get_mut(it))
        {
            *count += 1;
        }
    }

    /// Spilling long records leaves room for more of the others, and larger buckets can be
    /// fuller; but each spill is another read. This weighs the one against the other.
    pub fn best_bucket(&self) -> Bucket {
        let keys = self.keys.max(1) as f64;
        let always_kept = (self.page_size / ALWAYS_KEPT_PER_PAGE).max(SPILL_LEN);
        let (mut kept, mut heap_len, mut best) = (Lengths::default(), self.bytes, None);
        for (length, &count) in (0..).zip(&self.by_length) {
            kept.add(length, count);
            heap_len -= length * count;
            if length < always_kept || length > always_kept && count == 0 {
                continue;
            }
            let spills = self.keys - kept.count;
            let mut in_pages = kept;
            in_pages.add(SPILL_LEN, spills);
            let size = in_pages.most_that_fit(self.page_size);

            let (b, page_size) = (size as f64, self.page_size as f64);
            let bytes = heap_len as f64 + keys * slots_per_key(b) / b * page_size;
            let more_pages = (spills as f64 + heap_len as f64 / page_size) / keys;
            let cost = bytes * (1.0 + READ_WEIGHT * more_pages);
            if best.is_none_or(|(least, _)| cost <= least) {
                best = Some((cost, Bucket { size, longest_record: length, heap_len }));
            }
        }
        best.map_or(Bucket { size: 1, longest_record: SPILL_LEN, heap_len }, |(_, bucket)| bucket)
    }
}

/// About what the planner gives at the default budget. It only ranks thousands of choices, for
/// which the planner would be too slow.
fn slots_per_key(bucket_size: f64) -> f64 {
    1.0 + 4.3 / bucket_size + 12.0 / bucket_size.powi(3)
}

/// The lengths of some records, each with its slot.
#[derive(Debug, Clone, Copy, Default)]
struct Lengths {
    count: u64,
    longest: u64,
    /// The sums of the first three powers.
    powers: [f64; 3],
}

impl Lengths {
    fn add(&mut self, record_len: u64, count: u64) {
        if count > 0 {
            let length = (record_len + SLOT_LEN) as f64;
            self.count += count;
            self.longest = self.longest.max(record_len + SLOT_LEN);
            let powers = [length, length * length, length * length * length];
            (0..3).for_each(|index| self.powers[index] += count as f64 * powers[index]);
        }
    }

    /// The most slots whose records nearly always fit a page, and the longest one always.
    fn most_that_fit(&self, page_size: u64) -> u64 {
        if self.count == 0 {
            return 1;
        }
        let room = page::room(page_size);
        let [mean, square, cube] = self.powers.map(|sum| sum / self.count as f64);
        let variance = (square - mean * mean).max(0.0);
        let third = cube - 3.0 * mean * square + 2.0 * mean * mean * mean;
        // Cornish and Fisher's correction, for a few records far longer than the rest.
        let skew = (DEVIATIONS * DEVIATIONS - 1.0) / 6.0 * (third / variance.max(1.0)).max(0.0);
        let fits = |slots: u64| {
            let likely = slots as f64 * mean + DEVIATIONS * (slots as f64 * variance).sqrt() + skew;
            slots * self.longest <= room
                || likely <= room as f64 && (slots - 1) * SLOT_LEN + self.longest <= room
        };
        let most = ((room as f64 / mean) as u64).min(page::most_slots(page_size));
        (1..=most).rev().find(|&slots| fits(slots)).unwrap_or(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builder::plan;

    #[test]
    fn the_fit_follows_the_planner() {
        const KEYS: u64 = 100_000_000;
        for bucket_size in [1, 2, 3, 5, 10, 36, 200, 814, page::most_slots(1 << 16)] {
            let planned = plan::table(&[], bucket_size, KEYS).unwrap().shape().slots();
            let ratio = slots_per_key(bucket_size as f64) * KEYS as f64 / planned as f64;
            assert!((ratio - 1.0).abs() < 0.05, "b = {bucket_size}: {ratio}");
        }
    }
}
