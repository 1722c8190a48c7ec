//! Sums over every way to split a table into a run of full buckets and a remainder.

use std::{array, ops::Range};

use fearless_simd::{Level, dispatch};

use super::{
    earlier,
    negligible::{NEGLIGIBLE_RARITY, NEGLIGIBLE_TERM},
    row::{KERNEL_RARITY, LANES, Row},
};
use crate::{
    Error, Shape, exact::binomial::Binomial, index::ToIndex, numeric::search::least_where,
    progress::Report,
};

/// The tables that are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::exact) enum Scope {
    /// That of all n keys, which gives every distribution but that of the FCFS displacement.
    FinalTable,
    /// Also those of fewer keys, which takes several times as long.
    EveryArrival,
}

#[derive(Debug, Clone)]
pub(super) struct Sums {
    /// By k: the probability that a bucket is full and passes on k keys, beyond any for which
    /// the table has no slot.
    pub passed_on: Vec<f64>,
    /// By length and then by free slots, both from 1: the probability that such a block starts
    /// at a given bucket.
    pub blocks: Vec<Vec<f64>>,
    /// By length from 1: the same, averaged over the tables that each key met on arrival. The
    /// first entry is not computed, and none is for [`Scope::FinalTable`].
    pub earlier_blocks: Vec<f64>,
}

#[derive(Debug, Clone, Copy)]
struct Table {
    b: u64,
    m: u64,
    n: u64,
}

impl Table {
    fn keys_in(self, buckets: u64) -> Binomial {
        Binomial { keys: self.n, part: buckets, whole: self.m }
    }

    /// The likely keys of a run of `buckets` that fill it.
    fn filling(self, buckets: u64) -> Range<u64> {
        let likely = self.keys_in(buckets).window(NEGLIGIBLE_RARITY);
        (self.b * buckets).max(*likely.start())..likely.end().saturating_add(1)
    }

    /// The keys for which the last of `buckets` may or may not be full. With fewer it is as good
    /// as never full, and more are unlikely or fill it for certain.
    fn undecided(self, buckets: u64, scope: Scope) -> Range<u64> {
        let can_fill = |keys| {
            let own = Binomial { keys, part: 1, whole: buckets };
            keys >= self.b * buckets || own.rarity(self.b) < KERNEL_RARITY
        };
        let likely = self.keys_in(buckets).window(NEGLIGIBLE_RARITY);
        let end = (self.b * buckets).min(likely.end().saturating_add(1));
        let fewest = if scope == Scope::FinalTable { *likely.start() } else { 0 };
        least_where(can_fill).max(fewest).min(end)..end
    }

    /// The most buckets that may be left with a free slot.
    fn longest_rest(self) -> u64 {
        let is_filled = |buckets: u64| {
            let keys = self.keys_in(buckets);
            let slots = self.b * buckets;
            keys.middle() >= slots && keys.rarity(slots - 1) > NEGLIGIBLE_RARITY
        };
        (1..=self.m).take_while(|&buckets| !is_filled(buckets)).last().unwrap_or(0)
    }
}

pub(super) fn run(shape: Shape, scope: Scope, report: &Report) -> Result<Sums, Error> {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    // Empty buckets are all alike, however many.
    let m = if n == 0 { 1 } else { m };
    let table = Table { b, m, n };
    let surplus = n.saturating_sub(shape.slots());
    let longest_rest = table.longest_rest();
    let mut sums = Sums { passed_on: vec![0.0], blocks: Vec::new(), earlier_blocks: Vec::new() };
    if surplus > 0 && longest_rest == 0 {
        sums.passed_on[0] = 1.0;
        return Ok(sums);
    }

    // A prefix longer than the longest rest is full for certain, so one step crosses all those
    // that no rest joins.
    let lengths = (1..=m).filter(|&length| length <= longest_rest || m - length <= longest_rest);
    let runs: Vec<(u64, Range<u64>)> = lengths
        .map(|length| (length, table.filling(length)))
        .take_while(|(_, keys)| !keys.is_empty())
        .collect();
    let rests: Vec<Range<u64>> =
        (1..=longest_rest.min(m - 1)).map(|j| table.undecided(j, scope)).collect();
    let work = runs.iter().map(|(_, keys)| keys).chain(&rests).map(|keys| keys.end - keys.start);
    let (work, mut done) = (work.sum::<u64>().max(1), 0);
    let mut lengthen = |row: &Row, buckets, keys: Range<u64>| {
        done += keys.end - keys.start;
        report(done as f64 / work as f64).map(|()| row.lengthened(buckets, keys))
    };

    // By length: the probability that every prefix is full.
    let mut full = vec![Some(Row::empty(0.0))];
    let mut last = Row::empty(0.0);
    for (length, keys) in runs {
        last = lengthen(&last, length, keys)?;
        full.resize(length.to_index(), None);
        full.push((m - length <= longest_rest).then(|| last.clone()));
    }
    let longest_block = if surplus == 0 { m.min(full.len() as u64) } else { 0 };

    // The probability that the last bucket has a free slot.
    let mut rest = Row::empty(1.0);
    for (buckets, keys) in (0..).zip([None].into_iter().chain(rests.into_iter().map(Some))) {
        if let Some(keys) = keys {
            rest = lengthen(&rest, buckets, keys)?;
        }
        let length = m - buckets;
        if let Some(Some(run)) = full.get(length.to_index()) {
            add_passed_on(table, length, run, &rest, surplus, &mut sums.passed_on);
        }
        if let Some(Some(run)) = full.get(length.to_index() - 1).filter(|_| length <= longest_block)
        {
            let endings = endings(table, length, run);
            sums.blocks.push(blocks(table, length, &endings, &rest));
            if scope == Scope::EveryArrival {
                sums.earlier_blocks.push(earlier::blocks(shape, length, &endings, &rest));
            }
        }
        full.truncate(length.to_index());
    }
    sums.blocks.reverse();
    sums.earlier_blocks.reverse();
    Ok(sums)
}

fn add_passed_on(
    table: Table,
    length: u64,
    run: &Row,
    rest: &Row,
    surplus: u64,
    sums: &mut Vec<f64>,
) {
    let keys = run.keys();
    let probabilities = table.keys_in(length).pmfs(keys.start..=keys.end - 1);
    for ((keys, split), all_full) in keys.zip(probabilities).zip(run.entries()) {
        let Some(index) = (keys - table.b * length).checked_sub(surplus) else { continue };
        sums.resize(sums.len().max(index.to_index() + 1), 0.0);
        sums[index.to_index()] += split * all_full * rest.get(table.n - keys);
    }
}

/// By free slots from 1: the probability that `length` buckets with that many are one block.
/// `run` is all but the last of them.
fn endings(table: Table, length: u64, run: &Row) -> Vec<f64> {
    let last = |free: u64| Binomial { keys: table.b * length - free, part: 1, whole: length };
    let is_possible = |&free: &u64| last(free).rarity(table.b - free) < NEGLIGIBLE_RARITY;
    let likeliest =
        (1..=table.b).take_while(is_possible).map(|free| last(free).pmf(table.b - free));
    let (mut endings, level): (Vec<f64>, _) = (likeliest.collect(), Level::new());
    for (free, group) in (1..).step_by(LANES).zip(endings.chunks_mut(LANES)) {
        let sums = dispatch!(level, _ => over_own_keys(table.b - free, table.b, length, run));
        group.iter_mut().zip(sums).for_each(|(ending, sum)| *ending *= sum);
    }
    endings
}

/// For a last bucket that holds `stored` keys, one fewer, and so on: the sum over how many of them
/// are its own, as a multiple of the probability that all are. It is inlined as `row::extend` is.
#[inline(always)]
fn over_own_keys(stored: u64, bucket_size: u64, length: u64, run: &Row) -> [f64; LANES] {
    let (mut sums, mut weights) = ([0.0; LANES], [1.0; LANES]);
    let mut own: [f64; LANES] = array::from_fn(|lane| stored.saturating_sub(lane as u64) as f64);
    // The first lane falls most slowly, and every lane is 0 once it has no key of its own left.
    let mut in_run = bucket_size * (length - 1);
    while weights[0] > NEGLIGIBLE_TERM {
        let (all_full, ratio) = (run.get(in_run), (length - 1) as f64 / (in_run + 1) as f64);
        for lane in 0..LANES {
            sums[lane] += weights[lane] * all_full;
            weights[lane] *= own[lane] * ratio;
            own[lane] -= 1.0;
        }
        in_run += 1;
    }
    sums
}

fn blocks(table: Table, length: u64, endings: &[f64], rest: &Row) -> Vec<f64> {
    let block = |(free, ending): (u64, &f64)| {
        let keys = table.b * length - free;
        let others = table.n.checked_sub(keys).map_or(0.0, |others| rest.get(others));
        table.keys_in(length).pmf(keys) * ending * others
    };
    (1..).zip(endings).map(block).collect()
}
