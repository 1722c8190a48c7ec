//! The statistics that the number of keys hashed to each bucket determines.

use linprobe_model::{Policy, Statistic};

use crate::{Histogram, Wrap, histogram::Run, layout::Layout};

pub(super) fn statistics(
    layout: Layout,
    hashed_here: impl Iterator<Item = u64> + Clone,
) -> impl Iterator<Item = (Statistic, Histogram)> {
    let tallies = Tallies::new(layout, hashed_here);
    let blocks = tallies.block_statistics(layout.bucket_size());
    let ranks = tallies.rank_statistics(layout);
    blocks.into_iter().chain(ranks).chain(tallies.into_bucket_statistics(layout))
}

/// What passes from one bucket to the next in a sweep of the table.
#[derive(Clone, Copy, Default)]
struct Carry {
    overflow: u64,
    /// The keys stored in the current run of full buckets.
    run_keys: u64,
}

impl Carry {
    fn after(self, hashed_here: u64, bucket_size: u64) -> Self {
        let trying = self.overflow + hashed_here;
        Self {
            overflow: trying.saturating_sub(bucket_size),
            run_keys: u64::from(trying >= bucket_size) * self.run_keys.wrapping_add(bucket_size),
        }
    }
}

/// The few histograms, gathered in one sweep, from which all others follow.
struct Tallies {
    hashed_here: Histogram,
    profile: Histogram,
    /// The profile without the keys that Robin Hood would lose; for a table that does not wrap.
    placed_profile: Histogram,
    /// The keys in each block, which tell both its length and its last bucket.
    block_keys: Histogram,
    /// What the last bucket passes on, for a table that does not wrap.
    off_the_end: Carry,
}

impl Tallies {
    fn new(layout: Layout, counts: impl Iterator<Item = u64> + Clone) -> Self {
        let (b, wraps) = (layout.bucket_size(), layout.wrap == Wrap::Around);
        let mut carry = Carry::default();
        if wraps {
            // What comes round to the first bucket is what a table without wrapping would lose.
            carry = counts.clone().fold(carry, |carry, count| carry.after(count, b));
        }
        let [mut hashed_here, mut profile, mut placed_profile, mut block_keys] =
            std::array::from_fn(|_| Histogram::new());
        let mut slots_left = layout.shape.slots();
        for count in counts {
            let trying = carry.overflow + count;
            hashed_here.add(count, 1);
            profile.add(trying, 1);
            block_keys.add(carry.run_keys + trying.min(b), u64::from(trying < b));
            if !wraps {
                placed_profile.add(trying.min(slots_left), 1);
                slots_left -= b;
            }
            carry = carry.after(count, b);
        }
        let off_the_end = if wraps { Carry::default() } else { carry };
        Self { hashed_here, profile, placed_profile, block_keys, off_the_end }
    }

    fn block_statistics(&self, b: u64) -> [(Statistic, Histogram); 4] {
        let [mut block, mut block_at_bucket, mut miss, mut miss_keys] =
            std::array::from_fn(|_| Histogram::new());
        let mut add = |length: u64, last_bucket_keys: u64, times: u64| {
            block.add(length, times);
            block_at_bucket.add(length, length * times);
            miss.add_run(Run::consecutive(last_bucket_keys / b, length), times);
            miss_keys.add_run(Run { first: last_bucket_keys, step: b, length }, times);
        };
        for (keys, times) in values(&self.block_keys) {
            add(keys / b + 1, keys % b, times);
        }
        if self.off_the_end.run_keys > 0 {
            add(self.off_the_end.run_keys / b, b, 1);
        }
        [
            (Statistic::Block, block),
            (Statistic::BlockAtBucket, block_at_bucket),
            (Statistic::Miss, miss),
            (Statistic::MissKeys, miss_keys),
        ]
    }

    fn rank_statistics(&self, layout: Layout) -> [(Statistic, Histogram); 4] {
        let b = layout.bucket_size();
        let [mut home_rank, mut rank, mut displacement, mut miss] =
            std::array::from_fn(|_| Histogram::new());
        for (keys, times) in values(&self.hashed_here) {
            home_rank.add_run(Run::consecutive(0, keys), times);
        }
        // Bucket i's own keys have the ranks from Q(i − 1) up to H(i). Over the whole table
        // those are the same as the ranks from Q(i) up to H(i), which H(i) alone determines.
        let profile =
            if layout.wrap == Wrap::Around { &self.profile } else { &self.placed_profile };
        for (trying, times) in values(profile) {
            let (first, length) = (trying.saturating_sub(b), trying.min(b));
            rank.add_run(Run::consecutive(first, length), times);
            miss.add(trying / b, times);
            if layout.includes(Policy::RobinHood) {
                let nearer = length.min(b - first % b);
                displacement.add(first / b, nearer * times);
                displacement.add(first / b + 1, (length - nearer) * times);
            }
        }
        [
            (Statistic::HomeRank, home_rank),
            (Statistic::RobinHoodRank, rank),
            (Statistic::DisplacementRobinHood, displacement),
            (Statistic::MissRobinHood, miss),
        ]
    }

    fn into_bucket_statistics(self, layout: Layout) -> [(Statistic, Histogram); 4] {
        let (b, wraps) = (layout.bucket_size(), layout.wrap == Wrap::Around);
        let [mut occupancy, mut overflow] = std::array::from_fn(|_| Histogram::new());
        for (trying, times) in values(&self.profile) {
            occupancy.add(trying.min(b), times);
            if wraps {
                overflow.add(trying.saturating_sub(b), times);
            }
        }
        if !wraps {
            overflow.add(self.off_the_end.overflow, 1);
        }
        [
            (Statistic::Occupancy, occupancy),
            (Statistic::Overflow, overflow),
            (Statistic::Profile, self.profile),
            (Statistic::HomeKeys, self.hashed_here),
        ]
    }
}

/// Each value of a histogram that was filled one value at a time, and how often it was seen.
fn values(histogram: &Histogram) -> impl Iterator<Item = (u64, u64)> {
    histogram.runs().map(|(run, times)| (run.first, times))
}
