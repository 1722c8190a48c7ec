//! Estimates the maxima of a large table by importance sampling of its blocks.
//!
//! A large table's blocks are nearly independent, so P(max ≤ k) = e^(−c), where c is the expected
//! number of blocks that exceed k. The blocks that matter are far too rare to meet by chance. They
//! are drawn at load 1, where they are common, and weighted by their likelihood ratio.

use linprobe_model::{LimitModel, Shape, Statistic, index::ToIndex, poisson_probabilities};
use rand_distr::{Distribution, Exp1};

use super::{
    Estimate, Estimates, LEVELS, Method,
    sampling::{load_of, run_decay},
};
use crate::{
    counting::OpenBuckets,
    null::counts::Counts,
    random::{self, Random},
};

/// With m·ln R below this, a table's blocks are too few to be independent.
const FEWEST_STRETCHES: f64 = 40.0;
const FEWEST_BUCKETS: u64 = 64;

/// Runs are followed until a table has one with a probability of about e^(−this).
const RARITY: f64 = 8.0;

/// The usual work and the most, in buckets drawn, and the work of one key and of one block.
const WORK: (u64, u64) = (6_000_000, 40_000_000);
const KEY_WORK: u64 = 3;
const BLOCK_WORK: u64 = 16;

/// The fewest runs of over a third of the longest length that give an estimate, and how many are
/// worth more than the usual work.
const LONG_RUNS: (u64, u64) = (20, 100);

/// Of a block's r keys, only the last √(this·r) are inserted in order. Before them the runs are a
/// small fraction of the block, so no earlier key has the largest displacement.
const LATE_KEYS: f64 = 200.0;

const STATISTICS: [Statistic; 3] =
    [Statistic::LongestBlock, Statistic::MaxDisplacementFcfs, Statistic::MaxDisplacementRobinHood];

/// `None` if the table is too small or too full for this method.
pub(super) fn maxima(shape: Shape) -> Option<Estimates> {
    let (buckets, decay) = (shape.buckets().get(), run_decay(shape.bucket_size(), load_of(shape)));
    let ln_stretches = (buckets as f64 * decay).ln();
    let longest = ((ln_stretches + RARITY) / decay + 2.0).min(buckets as f64 / 2.0);
    if buckets < FEWEST_BUCKETS
        || ln_stretches < FEWEST_STRETCHES.ln()
        || longest > (WORK.1 / LONG_RUNS.0) as f64
    {
        return None;
    }
    let blocks = buckets as f64 / LimitModel::for_shape(shape).ok()?.mean(Statistic::Block).ok()?;
    // Every table has dozens of runs longer than this.
    let shortest = ((ln_stretches - 5.0) / (2.0 * decay)).max(1.0).to_index();
    let mut sampler = Sampler::new(shape, longest.to_index())?;

    let mut weights = STATISTICS.map(|_| vec![0.0; longest.to_index() + 2]);
    let (mut samples, mut long_runs) = (0_u64, 0);
    while sampler.work < WORK.0 || (long_runs < LONG_RUNS.1 && sampler.work < WORK.1) {
        samples += 1;
        if !sampler.draw_run() || sampler.run.len() < shortest {
            continue;
        }
        long_runs += u64::from(3.0 * sampler.run.len() as f64 >= longest - 2.0);
        let values =
            [sampler.run.len() + 1, sampler.worst_under_fcfs()?, sampler.worst_under_robin_hood()];
        let weight = sampler.weight();
        weights.iter_mut().zip(values).for_each(|(weights, value)| weights[value] += weight);
    }
    let estimate = |(statistic, weights): (Statistic, Vec<f64>)| {
        let least = usize::from(statistic == Statistic::LongestBlock);
        (statistic, of_maximum(&weights, blocks / samples as f64, least))
    };
    (long_runs >= LONG_RUNS.0).then(|| STATISTICS.into_iter().zip(weights).map(estimate).collect())
}

/// A table has on average `scale`·`weights[k]` blocks with the value k, and none below `least`.
fn of_maximum(weights: &[f64], scale: f64, least: usize) -> Estimate {
    let (mut tails, mut beyond) = (vec![1.0; weights.len()], 0.0_f64);
    for k in (least..weights.len()).rev() {
        tails[k] = -(-beyond).exp_m1();
        beyond += scale * weights[k];
    }
    let mean: f64 = tails.iter().sum();
    let square: f64 = tails.iter().zip(0_u32..).map(|(tail, k)| tail * f64::from(2 * k + 1)).sum();
    let quantiles = LEVELS.map(|level| Some(tails.partition_point(|&it| it > 1.0 - level) as u64));
    let variance = (square - mean * mean).max(0.0);
    Estimate { method: Method::Blocks, mean, variance, quantiles, largest: None }
}

struct Sampler {
    shape: Shape,
    longest: usize,
    at_load_one: Counts,
    /// Entry k is P(at most k keys hash to a bucket) at the table's load, over the same at load 1.
    ending_ratios: Vec<f64>,
    random: Random,
    /// The keys that hash to each full bucket of the last block drawn.
    run: Vec<u64>,
    work: u64,
}

impl Sampler {
    fn new(shape: Shape, longest: usize) -> Option<Self> {
        let b = shape.bucket_size().get();
        let at_most = |mean: f64| {
            let all = poisson_probabilities(mean).ok()?;
            let (mut rest, mut sum) = (all.into_iter().peekable(), 0.0);
            Some((0..b).map(move |k| {
                sum += rest.next_if(|&(count, _)| count == k).map_or(0.0, |(_, p)| p);
                sum
            }))
        };
        let ratios = at_most(b as f64 * load_of(shape))?.zip(at_most(b as f64)?);
        Some(Self {
            shape,
            longest,
            at_load_one: Counts::poisson(b as f64),
            ending_ratios: ratios.map(|(own, drawn)| own / drawn).collect(),
            random: random::stream(0, 0),
            run: Vec::new(),
            work: 0,
        })
    }

    /// Draws the full buckets of a block, and returns whether it ended soon enough to matter.
    fn draw_run(&mut self) -> bool {
        let (b, mut overflow) = (self.shape.bucket_size().get(), 0);
        self.run.clear();
        while self.run.len() < self.longest {
            let keys = self.at_load_one.draw(&mut self.random);
            let Some(passed_on) = (overflow + keys).checked_sub(b) else { break };
            self.run.push(keys);
            overflow = passed_on;
        }
        self.work += BLOCK_WORK + self.run.len() as u64;
        self.run.len() < self.longest
    }

    /// The run's probability in the table, over its probability at load 1.
    fn weight(&self) -> f64 {
        let (b, load) = (self.shape.bucket_size().get(), load_of(self.shape));
        let (keys, slots) = (self.run.iter().sum::<u64>(), b * self.run.len() as u64);
        let ln_ratio = keys as f64 * load.ln() + slots as f64 * (1.0 - load);
        // The table has a fixed number of keys, so the rest of it must lack the run's surplus.
        let rest = (self.shape.slots() - slots) as f64;
        let surplus = keys as f64 - slots as f64 * load;
        let ln_rest =
            1.5 * (self.shape.slots() as f64 / rest).ln() - surplus.powi(2) / (2.0 * rest * load);
        (ln_ratio + ln_rest).exp() * self.ending_ratios[(b - 1 - (keys - slots)).to_index()]
    }

    fn worst_under_robin_hood(&self) -> usize {
        let (b, mut overflow) = (self.shape.bucket_size().get(), 0);
        let overflows = self.run.iter().map(|keys| {
            overflow = overflow + keys - b;
            overflow
        });
        overflows.max().unwrap_or(0).div_ceil(b).to_index()
    }

    fn worst_under_fcfs(&mut self) -> Option<usize> {
        let b = self.shape.bucket_size().get();
        let late_share = (LATE_KEYS / (b as f64 * self.run.len() as f64)).sqrt().min(1.0);
        let rate = -(-late_share).ln_1p();
        let gap = |random: &mut Random| (Distribution::<f64>::sample(&Exp1, random) / rate) as u64;

        let mut open = OpenBuckets::all(self.run.len() + 1).ok()?;
        let (mut free, mut late_homes) = (vec![u64::MAX; self.run.len() + 1], Vec::new());
        let (mut next_late, mut overflow) = (gap(&mut self.random), 0);
        for (bucket, &keys) in self.run.iter().enumerate() {
            let mut trying = overflow + keys;
            while next_late < keys {
                late_homes.push(bucket);
                (next_late, trying) = (next_late + 1 + gap(&mut self.random), trying - 1);
            }
            (next_late, overflow) = (next_late - keys, trying.saturating_sub(b));
            free[bucket] = b.saturating_sub(trying);
            if free[bucket] == 0 {
                open.close(bucket);
            }
        }
        self.work += self.run.len() as u64 + KEY_WORK * late_homes.len() as u64;
        random::shuffle(&mut self.random, &mut late_homes);
        let mut worst = 0;
        for home in late_homes {
            let bucket = open.first_from(home)?;
            free[bucket] -= 1;
            if free[bucket] == 0 {
                open.close(bucket);
            }
            worst = worst.max(bucket - home);
        }
        Some(worst)
    }
}
