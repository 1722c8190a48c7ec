//! Chooses the method for the probability that a maximum is within a bound, and estimates its time.

use super::{chance::NEVER, pole};
use crate::{
    Error, Shape, Statistic,
    exact::{binomial::Binomial, ladder::path, reach::out_of_reach},
    index::ToIndex,
    numeric::{
        search::least_where,
        tree::{exp_remainder, outer_root},
    },
};

/// From this many deviations below load 1, the circle of loads ends before |z| reaches 1.
const AVERAGED_DISTANCE: f64 = 10.0;

/// So few slots are counted in microseconds.
const COUNTED_SLOTS: u64 = 300;

/// Buckets above this size are cramped with so few free slots in all. More of them than this as good
/// as never all hold their own keys.
const CRAMPED_BUCKET: u64 = 64;
const CRAMPED_ROOM: u64 = 1200;
const CRAMPED_BUCKETS: u64 = 100;

/// Blocks are followed until they are e^(−this) times as likely as the shortest that matters.
const BLOCK_MARGIN: f64 = 50.0;

/// A probability is the difference of two tails, so one this many times smaller has nine digits.
const WIDEST_SPREAD: f64 = 10_000.0;

/// In a nearly full table a block's length is spread over all m buckets.
const WIDEST_BLOCKS: f64 = 2000.0;

const LARGEST_BUCKET: u64 = 4096;

/// The seconds that a far tail of blocks may take.
const LONGEST_WAIT: f64 = 4.0;

/// Seconds for a term of a long dot product, and for one of a complex recurrence.
const REAL_TERM: f64 = 0.25e-9;
const COMPLEX_TERM: f64 = 1.5e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// No key may leave home.
    NoOverflow,
    /// Robin Hood, in a wide strip.
    Pole,
    Averaged,
    Counted,
}

/// One of the three statistics of a whole table.
#[derive(Debug, Clone, Copy)]
pub(super) struct Worst {
    pub shape: Shape,
    pub statistic: Statistic,
}

impl Worst {
    fn sizes(self) -> (u64, u64, u64) {
        (self.shape.bucket_size().get(), self.shape.buckets().get(), self.shape.keys().get())
    }

    pub fn is_robin_hood(self) -> bool {
        self.statistic == Statistic::MaxDisplacementRobinHood
    }

    /// ln R.
    fn decay(self) -> f64 {
        self.sizes().0 as f64 * exp_remainder(path::ln_load(self.shape))
    }

    /// By how much the overflow's tail falls with each key, in the limit model.
    fn overflow_decay(self) -> f64 {
        let ln_load = path::ln_load(self.shape);
        outer_root(exp_remainder(ln_load).into()).re - ln_load
    }

    /// Over about so many values the tail falls by a factor of e.
    pub fn spread(self) -> f64 {
        let (b, m, _) = self.sizes();
        match self.is_robin_hood() {
            true => (b as f64 * (self.overflow_decay() + 4.0 / ((b * m) as f64).sqrt())).recip(),
            false => self.decay().recip().min(m as f64),
        }
    }

    /// No table's is smaller.
    pub fn least(self) -> u64 {
        match self.statistic {
            Statistic::LongestBlock => self.sizes().1.div_ceil(self.shape.free_slots()),
            _ => 0,
        }
    }

    /// No table's is larger, but for a chance under e^(−`rarity`).
    pub fn most(self, rarity: f64) -> u64 {
        let (b, m, n) = self.sizes();
        let is_block = self.statistic == Statistic::LongestBlock;
        let possible = if is_block { n / b + 1 } else { (n - 1) / b };
        if n < b || possible == 0 {
            return possible;
        }
        let rarity = rarity + (2.0 * m as f64).ln();
        if self.is_robin_hood() {
            // Massart's inequality, and Lundberg's.
            let keys = (rarity * n as f64 / 2.0).sqrt().min(rarity / self.overflow_decay());
            return possible.min((keys / b as f64).ceil() as u64);
        }
        let fills = |run: u64| Binomial { keys: n, part: run, whole: m }.rarity(b * run);
        least_where(|run| run >= possible || fills(run) > rarity).max(self.least())
    }

    /// Whether a table is a cycle of few enough blocks to need counting.
    pub fn is_counted(self) -> bool {
        self.shape.slots() <= COUNTED_SLOTS || path::distance(self.shape) < AVERAGED_DISTANCE
    }

    /// Whether the average for no overflow lies so far above load 1 that it would lose digits.
    fn is_cramped(self) -> bool {
        let (b, m, _) = self.sizes();
        let is_near_full = self.is_counted() && self.shape.free_slots() <= CRAMPED_ROOM;
        is_near_full && b > CRAMPED_BUCKET && m <= CRAMPED_BUCKETS
    }

    pub fn method(self, bound: u64) -> Method {
        if bound == 0 {
            if self.is_cramped() { Method::Counted } else { Method::NoOverflow }
        } else if self.is_robin_hood() && pole::holds(self.shape, bound * self.sizes().0) {
            Method::Pole
        } else if self.is_counted() {
            Method::Counted
        } else {
            Method::Averaged
        }
    }

    /// The longest block that matters to the probability of keeping to `bound`.
    pub fn longest_block(self, bound: u64) -> usize {
        let (b, m, n) = self.sizes();
        let margin = if self.is_counted() { m } else { (BLOCK_MARGIN / self.decay()) as u64 };
        (bound + 3).saturating_add(margin).min(m).min(n / b + 1).to_index()
    }

    /// About the seconds that it takes to weigh the blocks for bounds up to `bound`, once.
    pub fn setup(self, bound: u64) -> f64 {
        let longest = if self.is_robin_hood() { 0.0 } else { self.longest_block(bound) as f64 };
        self.sizes().0 as f64 * longest * (longest / 2.0 + 60.0) * REAL_TERM
    }

    /// About the seconds that one `bound` takes after that.
    pub fn seconds(self, bound: u64) -> f64 {
        let (b, m, _) = self.sizes();
        let (b, m, free) = (b as f64, m as f64, self.shape.free_slots() as f64);
        let (keys, longest) = (bound as f64 * b, self.longest_block(bound) as f64);
        let ends = b.min(free).min(12.0 * b.sqrt());
        let cycle = ends * (400.0 * m + 3.0 * free * (4.0 * m).min(1500.0)) * COMPLEX_TERM;
        let sorting = match self.statistic {
            Statistic::MaxDisplacementFcfs => {
                1.5 * b * longest * ((longest - bound as f64).max(0.0) + 150.0) * REAL_TERM
            }
            _ => 0.0,
        };
        match (self.method(bound), self.is_robin_hood()) {
            (Method::NoOverflow, _) => 2e-5 * (2.0 + b.sqrt()),
            (Method::Pole, _) => 5e-4 * (2.0 + b.sqrt()),
            (Method::Averaged, true) => 200.0 * (keys * keys + 50.0 * keys + 300.0) * COMPLEX_TERM,
            (Method::Averaged, false) => {
                sorting + 45.0 * (longest + 20.0) * (b + 12.0) * COMPLEX_TERM
            }
            (Method::Counted, true) if m * b > 100.0 * keys * keys => 1e-3,
            (Method::Counted, true) => {
                cycle + m * (keys + 4.0 * (b * m).sqrt()) * (25.0 * b.sqrt() + 60.0) * REAL_TERM
            }
            (Method::Counted, false) => sorting + cycle,
        }
    }

    pub fn check_reach(self) -> Result<(), Error> {
        let fails = |worst: Self| {
            let (most, spread) = (worst.most(NEVER), worst.spread());
            let wait = || worst.setup(most) + 2.0 * worst.seconds(most.min(spread as u64 + 1));
            match worst.is_robin_hood() {
                _ if most <= worst.least() => false,
                true => spread > WIDEST_SPREAD,
                false => {
                    worst.sizes().0 > LARGEST_BUCKET
                        || spread > WIDEST_BLOCKS
                        || wait() > LONGEST_WAIT
                }
            }
        };
        if !fails(self) {
            return Ok(());
        }
        let (b, m, n) = self.sizes();
        let fewer = |keys: u64| Self { shape: self.shape.with_keys(keys), ..self };
        let first_refused = least_where(|keys| keys >= n || keys > 0 && fails(fewer(keys)));
        let limit = match b > LARGEST_BUCKET && !self.is_robin_hood() {
            true => format!("buckets of up to {LARGEST_BUCKET}"),
            false => format!("up to {} keys in these buckets", first_refused - 1),
        };
        let value = format!("{} with {n} keys in {m} buckets of {b}", self.statistic);
        Err(out_of_reach(value, limit))
    }
}
