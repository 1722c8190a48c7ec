//! The variance of the total displacement, summed term by term over pairs of runs of buckets.
//!
//! Subtracting (E T)² at the end would cancel as many digits as the number of buckets has, so each
//! pair of disjoint runs contributes its covariance instead.

use crate::{
    Shape,
    exact::{binomial::Binomial, means::Tail},
};

/// Counts are followed until they are e^(−this) times as likely as the likeliest that matters.
const RARITY: f64 = 48.0;

/// Terms below this share of the first are left out.
const NEGLIGIBLE: f64 = 1e-14;

/// Below this a probability is computed afresh, since a recurrence cannot recover from underflow.
const UNDERFLOWING: f64 = 1e-280;

pub(super) fn variance(shape: Shape) -> f64 {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    let mut runs: Vec<Run> = Vec::new();
    for run in (1..m).take_while(|&buckets| b * buckets < n).map(|it| Run::new(shape, it)) {
        let smallest = NEGLIGIBLE * runs.first().map_or(0.0, |first| first.square);
        if run.square * run.buckets as f64 <= smallest {
            break;
        }
        runs.push(run);
    }
    let mut sum = 0.0;
    for run in &runs {
        sum += run.square / run.buckets as f64;
        for other in &runs {
            let (k, l, both) =
                (run.buckets as f64, other.buckets as f64, run.buckets + other.buckets);
            let product = run.mean * other.mean;
            if both > runs.len() as u64 && product * k * l < NEGLIGIBLE * runs[0].square / 100.0 {
                break;
            }
            if b.saturating_mul(both) >= n {
                // There are too few keys for both runs to overflow.
                sum -= m as f64 * product / (k * l);
                continue;
            }
            let (nested, covariance) = run.paired_with(shape, other.buckets);
            sum +=
                2.0 * nested / k + ((m - both) as f64 * covariance - (k + l) * product) / (k * l);
        }
    }
    m as f64 * sum
}

/// The number of keys that hash to some consecutive buckets, compared with their slots.
struct Run {
    buckets: u64,
    /// The probabilities of 1, 2, … keys more than slots, and of 1, 2, … fewer.
    over: Vec<f64>,
    under: Vec<f64>,
    /// E W and E W², where W is the number of keys in excess.
    mean: f64,
    square: f64,
}

impl Run {
    fn new(shape: Shape, buckets: u64) -> Self {
        let slots = shape.bucket_size().get() * buckets;
        let own =
            Binomial { keys: shape.keys().get(), part: buckets, whole: shape.buckets().get() };
        let (mut over, mut under) = (Vec::new(), Vec::new());
        if own.pmf(slots + 1) >= UNDERFLOWING {
            let fewest = *own.window(RARITY).start();
            let most = *own.window(own.rarity(slots + 1) + RARITY).end();
            over.extend(own.pmfs(slots + 1..=most));
            under.extend(own.pmfs(fewest..=slots));
            under.pop();
            under.reverse();
        }
        let moment = |order| (1_u32..).zip(&over).map(|(w, p)| f64::from(w).powi(order) * p).sum();
        Self { buckets, mean: moment(1), square: moment(2), over, under }
    }

    /// E[W_k·W_(k+l)] and Cov(W_k, W′_l), for this run's k buckets and l = `others`.
    ///
    /// It starts where this run is exactly full, and moves one key at a time between this run and
    /// the rest of the table. A key in the rest lands in the other run with probability p.
    fn paired_with(&self, shape: Shape, others: u64) -> (f64, f64) {
        let (b, whole) = (shape.bucket_size().get(), shape.buckets().get() - self.buckets);
        let (rest, slots) = (shape.keys().get() - b * self.buckets, b * others);
        let (p, q) = (others as f64 / whole as f64, (whole - others) as f64 / whole as f64);
        let pmf = |keys: u64, count: u64| Binomial { keys, part: others, whole }.pmf(count);
        let depth = (shape.free_slots() as f64 / rest as f64).ln_1p();
        let tail = Tail { threshold: slots as f64, rest: (rest - slots) as f64, depth };
        let other_is_full = tail.probability();

        // `change` is how far E W′_l has moved. `one_short` is P(the other run lacks one key).
        let (mut full, mut change, mut one_short) = (other_is_full, 0.0, pmf(rest, slots - 1));
        let mut covariance = 0.0;
        for (keys, share) in (rest + 1..).zip(&self.under) {
            change += p * full;
            full += p * one_short;
            covariance -= self.mean * share * change;
            one_short = if one_short < UNDERFLOWING {
                pmf(keys, slots - 1)
            } else {
                one_short * keys as f64 * q / (keys + 1 - slots) as f64
            };
        }

        // `joint` is E W_(k+l), and `joint_full` and `joint_short` are the like of the above.
        let (mut full, mut change, mut one_short) = (other_is_full, 0.0, pmf(rest - 1, slots - 1));
        let (mut joint, mut joint_full) = (tail.excess(), other_is_full - p * one_short);
        let (mut joint_short, mut nested) = (pmf(rest - 1, slots), 0.0);
        for (excess, share) in (1..=rest).zip(&self.over) {
            full -= p * one_short;
            change -= p * full;
            joint += q * joint_full;
            covariance += (excess as f64 - self.mean) * share * change;
            nested += excess as f64 * share * joint;
            let keys = rest - excess;
            let per_key = (keys.max(1) as f64).recip();
            one_short *= (keys + 1).saturating_sub(slots) as f64 * per_key / q;
            joint_short *= (slots + 1).saturating_sub(excess) as f64 * per_key / p;
            joint_full += q * joint_short;
        }
        (nested, covariance)
    }
}
