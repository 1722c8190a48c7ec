//! Measures every statistic of the reference table, directly from its definition.

use linprobe_model::{Statistic, index::ToIndex};

use super::{Table, Wrap};
use crate::{Histogram, Measurements};

/// What the keys' paths say of one bucket.
#[derive(Clone, Copy, Default)]
struct Traffic {
    hashed_here: u64,
    passed_on: u64,
}

impl Table {
    /// Measures every statistic, the displacement under this table's policy among them.
    ///
    /// Where the table does not wrap, `overflow` is the one count of keys lost off the end, a
    /// miss or a block also ends with the last bucket, and displacement and `robin-hood-rank`
    /// are those of the keys that have a place.
    pub fn measure(&self) -> Measurements {
        let (traffic, displacement) = self.follow_keys();
        let mut histograms = vec![(self.policy.displacement(), displacement)];
        histograms.extend(self.bucket_statistics(&traffic));
        histograms.extend(self.block_statistics());
        Measurements::new(self.wrap, histograms)
    }

    fn follow_keys(&self) -> (Vec<Traffic>, Histogram) {
        let mut traffic = vec![Traffic::default(); self.buckets.len()];
        let mut follow = |key: u64, buckets_passed: usize| {
            let home = self.home(key).to_index();
            traffic[home].hashed_here += 1;
            for bucket in self.probes(home).take(buckets_passed) {
                traffic[bucket].passed_on += 1;
            }
        };
        let mut displacement = Histogram::new();
        for (bucket, keys) in self.buckets.iter().enumerate() {
            for &key in keys {
                follow(key, self.displacement(key, bucket));
                displacement.add(self.displacement(key, bucket) as u64, 1);
            }
        }
        for &key in &self.lost {
            follow(key, self.buckets.len());
        }
        (traffic, displacement)
    }

    fn bucket_statistics(&self, traffic: &[Traffic]) -> [(Statistic, Histogram); 7] {
        let [mut occupancy, mut profile, mut overflow, mut home_rank, mut robin_hood_rank] =
            std::array::from_fn(|_| Histogram::new());
        let [mut home_keys, mut robin_hood_miss] = std::array::from_fn(|_| Histogram::new());
        let wraps = self.wrap == Wrap::Around;
        let mut passed_in = if wraps { traffic[traffic.len() - 1].passed_on } else { 0 };
        for (bucket, &Traffic { hashed_here, passed_on }) in traffic.iter().enumerate() {
            let buckets_left = (traffic.len() - bucket) as u64;
            occupancy.add(self.buckets[bucket].len() as u64, 1);
            profile.add(passed_in + hashed_here, 1);
            home_keys.add(hashed_here, 1);
            // In Robin Hood order, the keys that try a bucket fill those that its miss passes.
            let passed = (passed_in + hashed_here) / self.bucket_size;
            robin_hood_miss.add(if wraps { passed } else { passed.min(buckets_left) }, 1);
            if wraps || buckets_left == 1 {
                overflow.add(passed_on, 1);
            }
            for rank in 0..hashed_here {
                home_rank.add(rank, 1);
                if wraps || (passed_in + rank) / self.bucket_size < buckets_left {
                    robin_hood_rank.add(passed_in + rank, 1);
                }
            }
            passed_in = passed_on;
        }
        [
            (Statistic::Occupancy, occupancy),
            (Statistic::Profile, profile),
            (Statistic::Overflow, overflow),
            (Statistic::HomeRank, home_rank),
            (Statistic::RobinHoodRank, robin_hood_rank),
            (Statistic::HomeKeys, home_keys),
            (Statistic::MissRobinHood, robin_hood_miss),
        ]
    }

    fn block_statistics(&self) -> [(Statistic, Histogram); 4] {
        let [mut block, mut block_at_bucket, mut miss, mut miss_keys] =
            std::array::from_fn(|_| Histogram::new());
        let count = self.buckets.len();
        let start = match self.wrap {
            Wrap::Around => (0..count).find(|&bucket| !self.is_full(bucket)).map(|end| end + 1),
            Wrap::Never => Some(0),
        };
        let in_order: Vec<usize> = start.iter().flat_map(|&start| self.probes(start)).collect();
        for buckets in in_order.split_inclusive(|&bucket| !self.is_full(bucket)) {
            block.add(buckets.len() as u64, 1);
            let (mut full_buckets, mut keys) = (0, 0);
            for &bucket in buckets.iter().rev() {
                full_buckets += u64::from(self.is_full(bucket));
                keys += self.buckets[bucket].len() as u64;
                block_at_bucket.add(buckets.len() as u64, 1);
                miss.add(full_buckets, 1);
                miss_keys.add(keys, 1);
            }
        }
        [
            (Statistic::Block, block),
            (Statistic::BlockAtBucket, block_at_bucket),
            (Statistic::Miss, miss),
            (Statistic::MissKeys, miss_keys),
        ]
    }
}
