//! Measuring a table from two counters per bucket, without storing a key.
//!
//! How many keys hash to each bucket fixes every statistic but the FCFS displacement, and that
//! needs only how full each bucket is when a key arrives.

use linprobe_model::{Policy, Statistic};

use crate::{
    Error, Histogram, Measurements, Wrap, histogram::Run, layout::Layout, memory,
    open_buckets::OpenBuckets,
};

/// Up to this bucket size one byte per counter is tried first: random keys all but never send
/// 256 to one bucket, and the smaller table misses the cache less.
const NARROW_BUCKET_SIZE: u64 = 128;

trait Counter: Copy + Default + Into<u64> {
    fn incremented(self) -> Option<Self>;
}

impl Counter for u8 {
    fn incremented(self) -> Option<Self> {
        self.checked_add(1)
    }
}

impl Counter for u64 {
    fn incremented(self) -> Option<Self> {
        self.checked_add(1)
    }
}

#[derive(Default)]
struct Cell<C> {
    hashed_here: C,
    stored: C,
}

/// The memory that [`measure`] takes for random keys.
pub(crate) fn bytes(layout: Layout) -> u128 {
    let cell = if is_narrow(layout) { size_of::<Cell<u8>>() } else { size_of::<Cell<u64>>() };
    let buckets = u128::from(layout.buckets());
    buckets * cell as u128 + buckets.div_ceil(8)
}

fn is_narrow(layout: Layout) -> bool {
    layout.bucket_size().max(layout.shape.keys().get() / layout.buckets()) <= NARROW_BUCKET_SIZE
}

/// Measures the table of the keys with these `homes`, which must fit if it wraps.
pub(crate) fn measure(
    layout: Layout,
    homes: impl Iterator<Item = u64> + Clone,
) -> Result<Measurements, Error> {
    if is_narrow(layout)
        && let Some(measurements) = measure_with::<u8>(layout, homes.clone())?
    {
        return Ok(measurements);
    }
    Ok(measure_with::<u64>(layout, homes)?.expect("a count of keys fits in 64 bits"))
}

/// `None` if a counter overflowed.
fn measure_with<C: Counter>(
    layout: Layout,
    homes: impl Iterator<Item = u64>,
) -> Result<Option<Measurements>, Error> {
    let mut cells: Vec<Cell<C>> = memory::per_bucket(layout.buckets())?;
    let fcfs = if layout.includes(Policy::Fcfs) {
        let open = OpenBuckets::all(cells.len())?;
        insert_in_order(layout, &mut cells, open, homes)
    } else {
        count_homes(&mut cells, homes).map(|()| Histogram::new())
    };
    Ok(fcfs.map(|fcfs| {
        let tallies = Tallies::new(layout, cells.iter().map(|cell| cell.hashed_here.into()));
        let mut histograms = vec![(Statistic::DisplacementFcfs, fcfs)];
        histograms.extend(tallies.block_statistics(layout.bucket_size()));
        histograms.extend(tallies.rank_statistics(layout));
        histograms.extend(tallies.into_bucket_statistics(layout));
        Measurements::new(histograms)
    }))
}

fn count_homes<C: Counter>(cells: &mut [Cell<C>], homes: impl Iterator<Item = u64>) -> Option<()> {
    for home in homes {
        let cell = &mut cells[home as usize];
        cell.hashed_here = cell.hashed_here.incremented()?;
    }
    Some(())
}

/// Counts the homes too, and returns the FCFS displacements.
fn insert_in_order<C: Counter>(
    layout: Layout,
    cells: &mut [Cell<C>],
    mut open: OpenBuckets,
    homes: impl Iterator<Item = u64>,
) -> Option<Histogram> {
    let mut displacements = Histogram::new();
    for home in homes {
        let home = home as usize;
        cells[home].hashed_here = cells[home].hashed_here.incremented()?;
        let (bucket, displacement) = match open.first_from(home) {
            Some(bucket) => (bucket, bucket - home),
            None if layout.wrap == Wrap::Never => continue,
            None => open.first_from(0).map(|bucket| (bucket, cells.len() - home + bucket))?,
        };
        let stored = cells[bucket].stored.incremented()?;
        cells[bucket].stored = stored;
        open.close_if(bucket, stored.into() == layout.bucket_size());
        displacements.add(displacement as u64, 1);
    }
    Some(displacements)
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

    fn rank_statistics(&self, layout: Layout) -> [(Statistic, Histogram); 3] {
        let b = layout.bucket_size();
        let [mut home_rank, mut rank, mut displacement] = std::array::from_fn(|_| Histogram::new());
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
        ]
    }

    fn into_bucket_statistics(self, layout: Layout) -> [(Statistic, Histogram); 3] {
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
        ]
    }
}

/// Each value of a histogram that was filled one value at a time, and how often it was seen.
fn values(histogram: &Histogram) -> impl Iterator<Item = (u64, u64)> {
    histogram.runs().map(|(run, times)| (run.first, times))
}
