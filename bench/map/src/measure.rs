//! Every row for one workload at one size, with the two maps taking turns.

use std::{collections::BTreeMap, ops::Range};

use crate::{
    loops,
    maps::{Map, Ours, Peer},
    row::Row,
    workload::Workload,
};

/// The fewest operations in a measurement. Fewer, repeated, would be learnt by the branch
/// predictor, so a small size is measured on many tables, and searches on a long list of keys.
const FEWEST_OPERATIONS: usize = 1 << 18;

/// The most searches in a measurement.
const MOST_SEARCHES: usize = 1 << 20;

/// The keys that are counted, for each one that they are drawn from.
const DRAWS: usize = 4;

/// From this length on, a pass takes seconds, so there are fewer of them.
const LARGE: usize = 1 << 21;

/// Seconds for each operation, or bytes for each entry.
type Costs = BTreeMap<Row, f64>;

/// Our cost and the peer's for each of `rows`, the least of several rounds.
pub fn compare<W: Workload>(workload: &W, len: usize, rows: &[Row]) -> BTreeMap<Row, [f64; 2]> {
    eprintln!("measuring {len} entries");
    let bench = Bench::new(workload, len, rows);
    let rounds = if len < LARGE { 5 } else { 1 };
    let mut least = BTreeMap::new();
    for _ in 0..rounds {
        for (ours, peer) in Bench::parts::<Ours<W>>().into_iter().zip(Bench::parts::<Peer<W>>()) {
            for (side, costs) in [ours(&bench), peer(&bench)].into_iter().enumerate() {
                for (row, cost) in costs {
                    let pair = least.entry(row).or_insert([f64::INFINITY; 2]);
                    pair[side] = cost.min(pair[side]);
                }
            }
        }
    }
    least
}

/// The inputs, which the two maps share.
struct Bench<'w, W: Workload> {
    workload: &'w W,
    rows: Vec<Row>,
    len: usize,
    tables: usize,
    /// The times that churn replaces every key. Misses are measured after each.
    turnovers: usize,
    /// Table t starts with the t-th run of `len` keys, and churns through the following ones.
    keys: Vec<W::Key>,
    /// Keys of table 0, drawn at random.
    present: Vec<W::Key>,
    absent: Vec<W::Key>,
    /// The keys of each table in another order.
    shuffled: Vec<W::Key>,
}

impl<'w, W: Workload> Bench<'w, W> {
    fn new(workload: &'w W, len: usize, rows: &[Row]) -> Self {
        let tables = FEWEST_OPERATIONS.div_ceil(len);
        let turnovers = if len < LARGE { 3 } else { 1 };
        let searches = len.clamp(FEWEST_OPERATIONS, MOST_SEARCHES);
        let mut rng = fastrand::Rng::with_seed(len as u64);
        // Even indices are inserted and odd ones never are, so both kinds of key look alike.
        let key = |index| workload.key(2 * index);
        let mut order: Vec<usize> = (0..tables * len).collect();
        order.chunks_mut(len).for_each(|table| rng.shuffle(table));
        Self {
            workload,
            rows: rows.to_vec(),
            len,
            tables,
            turnovers,
            keys: (0..(tables + turnovers) * len).map(key).collect(),
            present: (0..searches).map(|_| key(rng.usize(..len))).collect(),
            absent: (0..searches).map(|index| workload.key(2 * index + 1)).collect(),
            shuffled: order.into_iter().map(key).collect(),
        }
    }

    fn parts<M: Map<W>>() -> [fn(&Self) -> Costs; 7] {
        [
            Self::search::<M>,
            Self::fill::<M>,
            Self::grow::<M>,
            Self::churn::<M>,
            Self::search_after_churn::<M>,
            Self::count::<M>,
            Self::merge::<M>,
        ]
    }

    fn wants(&self, rows: &[Row]) -> bool {
        rows.iter().any(|row| self.rows.contains(row))
    }

    fn run(&self, table: usize) -> Range<usize> {
        table * self.len..(table + 1) * self.len
    }

    fn presized<M: Map<W>>(&self, table: usize) -> (M, f64) {
        loops::fill::<W, M>(self.len, &self.keys[self.run(table)])
    }

    /// Sums what `measure` gives for `rows` over all tables, and divides by their entries.
    fn per_entry<const N: usize>(
        &self,
        rows: [Row; N],
        measure: impl Fn(usize) -> [f64; N],
    ) -> Costs {
        let mut costs = Costs::new();
        for table in (0..self.tables).filter(|_| self.wants(&rows)) {
            for (row, total) in rows.into_iter().zip(measure(table)) {
                *costs.entry(row).or_default() += total / (self.tables * self.len) as f64;
            }
        }
        costs
    }

    fn search<M: Map<W>>(&self) -> Costs {
        if !self.wants(&[Row::Hit, Row::DependentHit, Row::BatchedHit, Row::Miss]) {
            return Costs::new();
        }
        let (map, _) = self.presized::<M>(0);
        let searches = self.present.len();
        let best_of_two = |time: &dyn Fn() -> f64| time().min(time()) / searches as f64;
        Costs::from([
            (Row::Hit, best_of_two(&|| loops::search(&map, &self.present, searches))),
            (Row::DependentHit, best_of_two(&|| loops::search_in_chain(&map, &self.present))),
            (Row::BatchedHit, best_of_two(&|| loops::search_in_batch(&map, &self.present))),
            (Row::Miss, best_of_two(&|| loops::search(&map, &self.absent, 0))),
        ])
    }

    fn fill<M: Map<W>>(&self) -> Costs {
        self.per_entry([Row::BytesPresized, Row::InsertPresized, Row::Iterate, Row::Remove], |t| {
            let (mut map, filling) = self.presized::<M>(t);
            let (bytes, iterating) = (map.bytes() as f64, loops::iterate(&map, self.len));
            [bytes, filling, iterating, loops::remove(&mut map, &self.shuffled[self.run(t)])]
        })
    }

    fn grow<M: Map<W>>(&self) -> Costs {
        self.per_entry([Row::BytesGrown, Row::InsertGrowing], |table| {
            let (map, filling) = loops::fill::<W, M>(0, &self.keys[self.run(table)]);
            [map.bytes() as f64, filling]
        })
    }

    fn churn<M: Map<W>>(&self) -> Costs {
        let rows = [Row::Churn, Row::MissAfterChurn, Row::BytesAfterChurn];
        self.per_entry(rows, |table| {
            let (mut map, _) = self.presized::<M>(table);
            let (mut churning, mut missing) = (0.0, 0.0);
            let searches = self.len.min(self.absent.len());
            for turn in table..table + self.turnovers {
                let [old, new] = [turn, turn + 1].map(|run| &self.keys[self.run(run)]);
                churning += loops::churn(&mut map, old, new);
                let absent = &self.absent[turn % (self.absent.len() / searches) * searches..];
                missing += loops::search(&map, &absent[..searches], 0) / searches as f64;
            }
            let turns = self.turnovers as f64;
            [churning / turns, missing * self.len as f64 / turns, map.bytes() as f64]
        })
    }

    fn search_after_churn<M: Map<W>>(&self) -> Costs {
        if !self.wants(&[Row::HitAfterChurn]) {
            return Costs::new();
        }
        // Backwards through the runs, so that the table ends with the keys of table 0.
        let (mut map, _) = self.presized::<M>(self.turnovers);
        for turn in (0..self.turnovers).rev() {
            let [old, new] = [turn + 1, turn].map(|run| &self.keys[self.run(run)]);
            loops::churn(&mut map, old, new);
        }
        let time = || loops::search(&map, &self.present, self.present.len());
        Costs::from([(Row::HitAfterChurn, time().min(time()) / self.present.len() as f64)])
    }

    fn count<M: Map<W>>(&self) -> Costs {
        self.per_entry([Row::Count], |table| {
            let mut rng = fastrand::Rng::with_seed(table as u64);
            let draws =
                (0..DRAWS * self.len).map(|_| self.workload.key(rng.usize(self.run(table))));
            [loops::count::<W, M>(draws.collect()) / DRAWS as f64]
        })
    }

    fn merge<M: Map<W>>(&self) -> Costs {
        self.per_entry([Row::Copy, Row::Merge, Row::MergeClones], |table| {
            let [source, other] = [table, table + 1].map(|run| self.presized::<M>(run).0);
            let copying = loops::merge(&source, M::sized_for(0));
            let merging = loops::merge(&source, other);
            // A clone that has come to hold other keys, in the layout of its original.
            let mut clone = source.clone();
            let [old, new] = [table, table + 1].map(|run| &self.keys[self.run(run)]);
            loops::churn(&mut clone, old, new);
            [copying, merging, loops::merge(&clone, source)]
        })
    }
}
