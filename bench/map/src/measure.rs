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
pub type Costs = BTreeMap<Row, f64>;

/// Our cost and the peer's.
pub type Comparison = BTreeMap<Row, [f64; 2]>;

/// How much is done at one length.
pub struct Repeats {
    rounds: usize,
    pub tables: usize,
    /// The times that churn replaces every key. Misses are measured after each.
    pub turnovers: usize,
    pub searches: usize,
}

impl Repeats {
    pub fn at(len: usize) -> Self {
        let (rounds, turnovers) = if len < LARGE { (5, 3) } else { (1, 1) };
        let searches = len.clamp(FEWEST_OPERATIONS, MOST_SEARCHES);
        Self { rounds, tables: FEWEST_OPERATIONS.div_ceil(len), turnovers, searches }
    }
}

/// Each of `rows` beside hashbrown, the least of several rounds.
pub fn compare<W: Workload>(workload: &W, len: usize, rows: &[Row]) -> Comparison {
    let bench = Bench::new(workload, len, rows);
    let mut least = Comparison::new();
    for _ in 0..Repeats::at(len).rounds {
        for (ours, peer) in Bench::parts::<Ours<W>>().into_iter().zip(Bench::parts::<Peer<W>>()) {
            keep_least(&mut least, 0, ours(&bench));
            keep_least(&mut least, 1, peer(&bench));
        }
    }
    least
}

/// The same beside a peer that measures a whole round itself.
pub fn compare_with<W: Workload>(
    peer: impl Fn(usize) -> Costs,
    workload: &W,
    len: usize,
    rows: &[Row],
) -> Comparison {
    let bench = Bench::new(workload, len, rows);
    let mut least = Comparison::new();
    for _ in 0..Repeats::at(len).rounds {
        for ours in Bench::parts::<Ours<W>>() {
            keep_least(&mut least, 0, ours(&bench));
        }
        keep_least(&mut least, 1, peer(len));
    }
    least
}

fn keep_least(least: &mut Comparison, side: usize, costs: Costs) {
    for (row, cost) in costs {
        let pair = least.entry(row).or_insert([f64::INFINITY; 2]);
        pair[side] = cost.min(pair[side]);
    }
}

/// The inputs, which the two maps share.
struct Bench<'w, W: Workload> {
    workload: &'w W,
    rows: Vec<Row>,
    len: usize,
    tables: usize,
    turnovers: usize,
    /// Table t has the t-th run of `len` keys, or churns to it through the following ones.
    keys: Vec<W::Key>,
    /// Keys of table 0, drawn at random.
    present: Vec<W::Key>,
    absent: Vec<W::Key>,
    /// The keys of each table in another order.
    shuffled: Vec<W::Key>,
}

impl<'w, W: Workload> Bench<'w, W> {
    fn new(workload: &'w W, len: usize, rows: &[Row]) -> Self {
        eprintln!("measuring {len} entries");
        let Repeats { tables, turnovers, searches, .. } = Repeats::at(len);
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

    fn parts<M: Map<W>>() -> [fn(&Self) -> Costs; 5] {
        [Self::fill::<M>, Self::grow::<M>, Self::churn::<M>, Self::count::<M>, Self::merge::<M>]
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
        mut measure: impl FnMut(usize) -> [f64; N],
    ) -> Costs {
        let mut costs = Costs::new();
        for table in (0..self.tables).filter(|_| self.wants(&rows)) {
            for (row, total) in rows.into_iter().zip(measure(table)) {
                *costs.entry(row).or_default() += total / (self.tables * self.len) as f64;
            }
        }
        costs
    }

    /// Seconds for each search of a list, the better of two passes.
    fn per_search(&self, time: impl Fn() -> f64) -> f64 {
        time().min(time()) / self.present.len() as f64
    }

    fn hit<M: Map<W>>(&self, map: &M) -> f64 {
        self.per_search(|| loops::search(map, &self.present, self.present.len()))
    }

    /// The searches in table 0.
    fn search<M: Map<W>>(&self, map: &M) -> Costs {
        Costs::from([
            (Row::Hit, self.hit(map)),
            (Row::DependentHit, self.per_search(|| loops::search_in_chain(map, &self.present))),
            (Row::BatchedHit, self.per_search(|| loops::search_in_batch(map, &self.present))),
            (Row::Miss, self.per_search(|| loops::search(map, &self.absent, 0))),
        ])
    }

    fn fill<M: Map<W>>(&self) -> Costs {
        let rows = [Row::BytesPresized, Row::InsertPresized, Row::Iterate, Row::Remove];
        let wants_searches = self.wants(&[Row::Hit, Row::DependentHit, Row::BatchedHit, Row::Miss]);
        let mut searches = None;
        let mut costs = self.per_entry(rows, |table| {
            let (mut map, filling) = self.presized::<M>(table);
            let (bytes, iterating) = (map.bytes() as f64, loops::iterate(&map, self.len));
            if table == 0 && wants_searches {
                searches = Some(self.search(&map));
            }
            [bytes, filling, iterating, loops::remove(&mut map, &self.shuffled[self.run(table)])]
        });
        if wants_searches {
            costs.extend(searches.unwrap_or_else(|| self.search(&self.presized::<M>(0).0)));
        }
        costs
    }

    fn grow<M: Map<W>>(&self) -> Costs {
        self.per_entry([Row::BytesGrown, Row::InsertGrowing], |table| {
            let (map, filling) = loops::fill::<W, M>(0, &self.keys[self.run(table)]);
            [map.bytes() as f64, filling]
        })
    }

    /// Goes backwards through the runs, so that table 0 ends with the keys of `present`.
    fn churn<M: Map<W>>(&self) -> Costs {
        let mut hit = None;
        let rows = [Row::Churn, Row::MissAfterChurn, Row::BytesAfterChurn, Row::HitAfterChurn];
        let mut costs = self.per_entry(rows, |table| {
            let (mut map, _) = self.presized::<M>(table + self.turnovers);
            let (mut churning, mut missing) = (0.0, 0.0);
            let searches = self.len.min(self.absent.len());
            for turn in (table..table + self.turnovers).rev() {
                let [old, new] = [turn + 1, turn].map(|run| &self.keys[self.run(run)]);
                churning += loops::churn(&mut map, old, new);
                let absent = &self.absent[turn % (self.absent.len() / searches) * searches..];
                missing += loops::search(&map, &absent[..searches], 0) / searches as f64;
            }
            if table == 0 {
                hit = Some(self.hit(&map));
            }
            let turns = self.turnovers as f64;
            [churning / turns, missing * self.len as f64 / turns, map.bytes() as f64, 0.0]
        });
        costs.extend(hit.map(|hit| (Row::HitAfterChurn, hit)));
        costs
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
