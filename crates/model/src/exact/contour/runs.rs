//! The statistics of a large table that count buckets up to the end of a block.

use num_complex::Complex64;

use super::{
    circle::{Circle, Point, SPARE_EXPONENT},
    cut::{self, Component, Decays},
    geometric::{Geometric, over_both_halves},
};
use crate::{
    Error, Shape,
    exact::binomial::Binomial,
    law::{distribution::Law, moments::Moments},
    numeric::{search::least_where, tree},
    progress::Report,
};

/// The distributions end at runs e^(−this) times as likely as a single full bucket.
const LAST_RARITY: f64 = 44.0;

/// A bucket that is full only with a probability of e^(−this) never is.
const NEVER_FULL: f64 = 250.0;

#[derive(Debug, Clone)]
pub(in crate::exact) struct Runs {
    /// The longest run of full buckets that is not negligible.
    pub longest: u64,
    /// The longest that the last key to arrive can have met.
    longest_met: u64,
    circle: Circle,
    pub components: Vec<Component>,
    /// The circle's points, each weighted by its chance that a bucket is not full.
    pub points: Vec<Point>,
    /// P(U = k), for k ≥ 1.
    misses: Decays,
}

impl Runs {
    pub fn new(shape: Shape, report: &Report) -> Result<Self, Error> {
        let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
        // By Doob's inequality this also bounds the probability that any longer run has its fill.
        let rarity = |run: u64| {
            let run = run.min(m);
            Binomial { keys: n, part: run, whole: m }.rarity(b * run)
        };
        let too_rare = (rarity(1) + LAST_RARITY).min(NEVER_FULL);
        let longest = least_where(|run| rarity(run.saturating_add(1)) > too_rare);

        let circle = Circle::new(shape, longest);
        let block_decay = b as f64 * tree::exp_remainder(circle.ln_radius());
        let components =
            if longest == 0 { Vec::new() } else { cut::components(b as f64, block_decay, report)? };
        let (misses, points) = Decays::of_misses(&components, &circle.points());
        Ok(Self { longest, longest_met: (n - 1) / b, circle, components, points, misses })
    }

    pub fn ln_radius(&self) -> f64 {
        self.circle.ln_radius()
    }

    /// P(U = 0).
    fn not_full(&self) -> f64 {
        self.points.iter().map(|point| point.weight.re).sum()
    }

    pub fn miss(&self) -> RunLaw {
        RunLaw::new(self.longest, self.misses.clone(), Counted::Run).starting(self.not_full())
    }

    /// A miss in the table that the key met on arrival.
    pub fn fcfs_displacement(&self) -> RunLaw {
        let longest = self.longest.min(self.longest_met);
        let points = if longest == 0 { Vec::new() } else { self.circle.earlier_points() };
        RunLaw::new(longest, Decays::of_misses(&self.components, &points).0, Counted::Run)
    }

    /// A block of k + 1 buckets starts at a given one with probability P(U = k) − P(U = k + 1).
    pub fn block(&self) -> RunLaw {
        let not_full = self.not_full();
        RunLaw::new(self.longest, self.misses.times(|x| x.ends / not_full), Counted::Block)
    }

    pub fn block_at_bucket(&self) -> RunLaw {
        RunLaw::new(self.longest, self.misses.times(|x| x.ends), Counted::BlockBySize)
            .starting(self.not_full() - self.misses.at(1))
    }
}

/// What is counted for a run of k full buckets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Counted {
    /// k.
    Run,
    /// k + 1.
    Block,
    /// k + 1, with k + 1 times the weight.
    BlockBySize,
}

pub(in crate::exact) struct RunLaw {
    longest: u64,
    counted: Counted,
    /// The probability of no full bucket.
    none: f64,
    /// The weight of k ≥ 1 full buckets.
    exactly: Decays,
    /// That of k or more.
    at_least: Decays,
    /// The same, with each run weighted by how much longer than k it is.
    beyond: Decays,
}

impl RunLaw {
    fn new(longest: u64, exactly: Decays, counted: Counted) -> Self {
        let at_least = exactly.times(|x| x.ends.inv());
        let beyond = at_least.times(|x| x.odds);
        let law = Self { longest, counted, none: 0.0, exactly, at_least, beyond };
        Self { none: 1.0 - law.longer_than(0), ..law }
    }

    /// For a probability of no full bucket that is too small to be left over from the others.
    fn starting(self, none: f64) -> Self {
        Self { none, ..self }
    }

    /// The run that a count of `k` stands for.
    fn run(&self, k: u64) -> Option<u64> {
        k.checked_sub(u64::from(self.counted != Counted::Run))
    }

    fn longer_than(&self, run: u64) -> f64 {
        match self.counted {
            _ if run >= self.longest => 0.0,
            Counted::Run | Counted::Block => self.at_least.at(run + 1),
            Counted::BlockBySize => {
                (run + 2) as f64 * self.at_least.at(run + 1) + self.beyond.at(run + 1)
            }
        }
    }

    /// Σ weight·f(k), given the sums of f(k)·xᵏ and k·f(k)·xᵏ.
    fn expectation(&self, sums: impl Fn(Geometric) -> [Complex64; 2]) -> Complex64 {
        let by_size = f64::from(u8::from(self.counted == Counted::BlockBySize));
        let term = |(weight, ratio): (Complex64, Geometric)| {
            let [plain, times_k] = sums(ratio);
            weight * (plain + by_size * times_k)
        };
        self.exactly.terms().map(term).sum()
    }
}

impl Law for RunLaw {
    fn pmf(&self, k: u64) -> f64 {
        match self.run(k) {
            Some(0) => self.none,
            Some(run) if run <= self.longest => {
                self.exactly.at(run)
                    * if self.counted == Counted::BlockBySize { k as f64 } else { 1.0 }
            }
            _ => 0.0,
        }
    }

    /// The first probability is at least (1 − α)/e, so at most five digits cancel.
    fn cdf(&self, k: u64) -> f64 {
        if self.run(k) == Some(0) { self.none } else { 1.0 - self.sf(k) }
    }

    fn sf(&self, k: u64) -> f64 {
        self.run(k).map_or(1.0, |run| self.longer_than(run))
    }

    fn origin(&self) -> f64 {
        f64::from(u8::from(self.counted != Counted::Run))
    }

    fn moments(&self) -> Moments {
        Moments::from_fn(|order| {
            self.expectation(|x| [order, order + 1].map(|p| x.power_sum(p))).re
        })
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        let upper = |ln_q| self.expectation(|x| x.partial_sums(ln_q, self.longest));
        let runs = if q == Complex64::ZERO { q } else { over_both_halves(q.ln(), upper) };
        (self.none + runs) * if self.counted == Counted::Run { Complex64::ONE } else { q }
    }

    fn pgf_reach(&self) -> f64 {
        SPARE_EXPONENT / (self.longest + 2) as f64
    }
}
