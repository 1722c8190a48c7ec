//! Measures a table from two counters per bucket, without storing any key.
//!
//! The number of keys that hash to each bucket determines every statistic except the FCFS
//! displacement. That one needs only how full each bucket is when a key arrives.

mod open_buckets;
mod tallies;

use linprobe_model::{Policy, Statistic, index::ToIndex};

pub(crate) use self::open_buckets::OpenBuckets;
use crate::{Error, Histogram, Measurements, Wrap, layout::Layout, memory};

/// Up to this bucket size one byte per counter is tried first: random keys all but never send
/// 256 to one bucket, and the smaller table misses the cache less.
const NARROW_BUCKET_SIZE: u64 = 128;

/// Keys are counted this many at a time before they are inserted. Counting has no branch to
/// mispredict, so its cache misses overlap, and inserting then finds the cells in the cache.
const BATCH: usize = 512;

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
    mut homes: impl Iterator<Item = u64>,
) -> Result<Option<Measurements>, Error> {
    let mut cells: Vec<Cell<C>> = memory::per_bucket(layout.buckets())?;
    let wants_fcfs = layout.includes(Policy::Fcfs);
    let mut open = wants_fcfs.then(|| OpenBuckets::all(cells.len())).transpose()?;
    let mut fcfs = Histogram::new();
    let mut batch = Vec::with_capacity(BATCH);
    loop {
        batch.clear();
        batch.extend(homes.by_ref().take(BATCH).map(|home| home.to_index()));
        if batch.is_empty() {
            break;
        }
        let counted = count_homes(&mut cells, &batch).and_then(|()| match &mut open {
            Some(open) => insert_in_order(layout, &mut cells, open, &batch, &mut fcfs),
            None => Some(()),
        });
        if counted.is_none() {
            return Ok(None);
        }
    }
    let hashed_here = cells.iter().map(|cell| cell.hashed_here.into());
    let others = tallies::statistics(layout, hashed_here);
    Ok(Some(Measurements::new(layout.wrap, others.chain([(Statistic::DisplacementFcfs, fcfs)]))))
}

fn count_homes<C: Counter>(cells: &mut [Cell<C>], homes: &[usize]) -> Option<()> {
    for &home in homes {
        cells[home].hashed_here = cells[home].hashed_here.incremented()?;
    }
    Some(())
}

fn insert_in_order<C: Counter>(
    layout: Layout,
    cells: &mut [Cell<C>],
    open: &mut OpenBuckets,
    homes: &[usize],
    displacements: &mut Histogram,
) -> Option<()> {
    let b = layout.bucket_size();
    let mut at_home = 0;
    for &home in homes {
        let mut bucket = home;
        if cells[home].stored.into() < b {
            at_home += 1;
        } else {
            bucket = match open.first_from(home) {
                Some(bucket) => bucket,
                None if layout.wrap == Wrap::Never => continue,
                None => open.first_from(0)?,
            };
            let lap = if bucket < home { cells.len() } else { 0 };
            displacements.add((bucket + lap - home) as u64, 1);
        }
        let stored = cells[bucket].stored.incremented()?;
        cells[bucket].stored = stored;
        if stored.into() == b {
            open.close(bucket);
        }
    }
    displacements.add(0, at_home);
    Some(())
}
