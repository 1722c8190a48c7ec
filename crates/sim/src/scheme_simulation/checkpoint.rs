//! The measurements of tables at one point in their life.

use linprobe_model::Shape;
use rand_xoshiro::rand_core::Rng;

use crate::{Histogram, Observation, random::Random, schemes::Scheme};

/// The fewest and the most misses that are sampled in one table, if misses are cheap.
const MISSES: (u64, u64) = (64, 1 << 17);

/// This many misses are tried first. If they read more than `CHEAP_MISS` buckets each, the sample
/// is made smaller to match.
const PILOT_MISSES: u64 = 16;
const CHEAP_MISS: u64 = 16;

/// The costs of the tables of a [`SchemeSimulation`](crate::SchemeSimulation) at one point; see
/// there for an example. Costs count the buckets that a search passes. It reads one more.
#[derive(Debug, Clone)]
pub struct Checkpoint {
    shape: Shape,
    tables: u64,
    replaced: u128,
    hit: Observation,
    miss: Option<Observation>,
    early_miss: Option<Observation>,
    dropped: Observation,
    tombstones: u128,
    endless_tables: u64,
}

impl Checkpoint {
    pub(super) fn of(table: &dyn Scheme, shape: Shape, replaced: u64, random: &mut Random) -> Self {
        let (mut hits, mut dropped) = (Histogram::new(), Histogram::new());
        table.for_each(&mut |_, passed| hits.add(passed as u64, 1));
        dropped.add(0, table.stored() as u64);
        dropped.add(1, shape.keys().get() - table.stored() as u64);
        let misses = (shape.slots() / 4).next_power_of_two().clamp(MISSES.0, MISSES.1);
        let miss = sample(misses, || table.miss(random.next_u64()));
        Self {
            shape,
            tables: 1,
            replaced: replaced.into(),
            hit: Observation::of_one_table(hits),
            endless_tables: miss.is_none().into(),
            miss,
            early_miss: sample(misses, || table.early_miss(random.next_u64())),
            dropped: Observation::of_one_table(dropped),
            tombstones: table.tombstones() as u128,
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.tables += other.tables;
        self.replaced += other.replaced;
        self.tombstones += other.tombstones;
        self.endless_tables += other.endless_tables;
        self.hit.merge(&other.hit);
        self.dropped.merge(&other.dropped);
        for (all, more) in
            [(&mut self.miss, &other.miss), (&mut self.early_miss, &other.early_miss)]
        {
            match (all, more) {
                (Some(all), Some(more)) => all.merge(more),
                (all, _) => *all = None,
            }
        }
    }

    /// The keys replaced so far, as a multiple of the table's keys.
    pub fn churn(&self) -> f64 {
        self.replaced as f64 / (self.tables as f64 * self.shape.keys().get() as f64)
    }

    /// The cost of finding each stored key.
    pub fn hit(&self) -> &Observation {
        &self.hit
    }

    /// The cost of searching for random absent keys. It is `None` if, in some table, such a search
    /// [never ends](Self::endless_misses).
    pub fn miss(&self) -> Option<&Observation> {
        self.miss.as_ref()
    }

    /// The same for Robin Hood's early-stopping search. It is `None` under other policies.
    pub fn early_miss(&self) -> Option<&Observation> {
        self.early_miss.as_ref()
    }

    /// An observation of 1 for each key that was dropped and of 0 for each that is stored, so its
    /// mean is the share of keys dropped.
    pub fn dropped(&self) -> &Observation {
        &self.dropped
    }

    /// The share of slots that hold a tombstone.
    pub fn tombstones(&self) -> f64 {
        self.tombstones as f64 / (self.tables as f64 * self.shape.slots() as f64)
    }

    /// The share of tables in which a miss never ends, because no bucket would stop it.
    pub fn endless_misses(&self) -> f64 {
        self.endless_tables as f64 / self.tables as f64
    }
}

/// Observes `count` searches, which is a power of two. If they are slow, it makes fewer and counts
/// each several times, so that every table has the same weight.
fn sample(count: u64, mut search: impl FnMut() -> Option<usize>) -> Option<Observation> {
    let pilot: u64 = (0..PILOT_MISSES).map(|_| Some(search()? as u64)).sum::<Option<_>>()?;
    let weight =
        (pilot / (PILOT_MISSES * CHEAP_MISS)).next_power_of_two().min(count / PILOT_MISSES);
    let mut passed = Histogram::new();
    for _ in 0..count / weight {
        passed.add(search()? as u64, weight);
    }
    Some(Observation::of_one_table(passed))
}
