//! Counting the buckets that searches read.

use alloc::vec::Vec;

use super::{Place, RawTable, distances::FAR, tag::Tag};
use crate::ProbeStats;

impl<K, V> RawTable<K, V> {
    pub fn probe_stats(&self, hasher: impl Fn(&K) -> u64) -> ProbeStats {
        ProbeStats::new(self.storage.buckets(), self.hit_reads(hasher), self.miss_reads())
    }

    fn hit_reads(&self, hasher: impl Fn(&K) -> u64) -> Vec<u64> {
        let mut histogram = Vec::new();
        for (bucket, control) in self.storage.controls().iter().enumerate() {
            for lane in control.occupied() {
                let distance = match self.storage.distances(bucket).get(lane) {
                    FAR => {
                        self.distance_from_home(bucket, hasher(self.key(Place { bucket, lane })))
                    }
                    distance => distance,
                };
                count(&mut histogram, distance + 1);
            }
        }
        histogram
    }

    /// Counts a miss from each home in each class, all of which are equally likely.
    fn miss_reads(&self) -> Vec<u64> {
        let controls = self.storage.controls();
        let mut histogram = Vec::new();
        for tag in Tag::of_classes(u8::MAX) {
            // The buckets that a miss passes from here on. From the last, it wraps to the first.
            let mut passed =
                controls.iter().take_while(|control| control.is_passed_by(tag)).count();
            for control in controls.iter().rev() {
                passed = if control.is_passed_by(tag) { passed + 1 } else { 0 };
                count(&mut histogram, controls.len().min(passed + 1));
            }
        }
        histogram
    }
}

fn count(histogram: &mut Vec<u64>, reads: usize) {
    if histogram.len() <= reads {
        histogram.resize(reads + 1, 0);
    }
    histogram[reads] += 1;
}
