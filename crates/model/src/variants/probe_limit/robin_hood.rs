//! A probe limit under Robin Hood, as a Markov chain over the buckets.
//!
//! A bucket of b slots receives Q keys from the bucket before it, and X keys hash to it. Only bK of
//! them fit within the limit K, so H = min(Q + X, bK) keys try the bucket, and it passes on
//! max(H − b, 0). The stationary distribution of Q comes from the elimination of Grassmann, Taksar
//! and Heyman (GTH), which subtracts nothing and so keeps the digits of tiny probabilities.

use std::sync::OnceLock;

use crate::{
    index::ToIndex,
    numeric::{
        dot::add_scaled,
        poisson,
        search::crossing,
        sums::{fold_ends, tail_sums},
        tree::exp_remainder,
    },
};

/// Smaller probabilities are left out. A product of two larger ones is still a normal double.
const NEGLIGIBLE: f64 = 1e-152;

/// A Poisson count is this many standard deviations from its mean with a probability under 10⁻¹⁸.
const DEVIATIONS: f64 = 9.0;

/// The further counts that this needs where the mean is small.
const SKEW: f64 = 16.0;

#[derive(Clone)]
pub(super) struct Chain {
    bucket_size: usize,
    limit: usize,
    keys_per_bucket: f64,
    /// P(X = 0), P(X = 1), …
    arrivals: Vec<f64>,
    /// The least and the greatest X that the chain's steps tell apart.
    likely: (usize, usize),
    /// P(Q = 0), …, P(Q = b(K − 1)).
    overflow: Vec<f64>,
    miss: OnceLock<Vec<f64>>,
}

impl Chain {
    pub fn new(bucket_size: usize, limit: usize, load: f64) -> Self {
        let keys_per_bucket = bucket_size as f64 * load;
        let mut arrivals = poisson::weights(keys_per_bucket);
        arrivals.iter_mut().filter(|it| **it < NEGLIGIBLE).for_each(|it| *it = 0.0);
        while arrivals.pop_if(|it| *it == 0.0).is_some() {}

        // Q drifts to 0 below load 1 and to its maximum above. Each state further from that end
        // is e^decay times rarer, and is reached by arrivals with the mean `against_drift`.
        let sign = if load > 1.0 { -1.0 } else { 1.0 };
        let is_past = |decay: f64| load * exp_remainder(sign * decay) >= decay * (1.0 - load).abs();
        let decay = crossing(1e-9, load + 100.0, is_past);
        let against_drift = keys_per_bucket * (sign * decay).exp();
        let (low, high) = (keys_per_bucket.min(against_drift), keys_per_bucket.max(against_drift));
        let fewest = (low - DEVIATIONS * low.sqrt()).max(0.0).to_index();
        let most = (high + DEVIATIONS * high.sqrt() + SKEW).to_index();

        let last = bucket_size * (limit - 1);
        let states = last.min((-NEGLIGIBLE.ln() / decay).to_index_or_max() + 1);
        let (down, up) = ((bucket_size - fewest).min(states), (most - bucket_size).min(states));
        let mut steps = fold_ends(&arrivals, bucket_size - down, bucket_size + up);
        if load > 1.0 {
            steps.reverse();
        }
        let mut overflow = stationary(&steps, if load > 1.0 { up } else { down }, states);
        overflow.resize(last + 1, 0.0);
        if load > 1.0 {
            overflow.reverse();
        }
        let (likely, miss) = ((fewest, most), OnceLock::new());
        Self { bucket_size, limit, keys_per_bucket, arrivals, likely, overflow, miss }
    }

    /// E max(Q + X − bK, 0) / E X.
    pub fn dropped(&self) -> f64 {
        // Entry a is E max(X − a + 1, 0).
        let excess = tail_sums(tail_sums(self.arrivals.clone()));
        let by_overflow = excess.iter().skip(self.bucket_size + 1).zip(self.overflow.iter().rev());
        by_overflow.fold(0.0, |sum, (excess, p)| sum + excess * p) / self.keys_per_bucket
    }

    /// The stored keys per bucket with each displacement. The keys in a bucket are as far from
    /// home as the last min(H, b) of a queue of H keys would be.
    pub fn hit(&self) -> Vec<f64> {
        let (b, mut keys) = (self.bucket_size, vec![0.0; self.limit + 1]);
        for (trying, p) in self.profile().into_iter().enumerate() {
            let (first, stored) = (trying.saturating_sub(b), trying.min(b));
            let nearer = stored.min(b - first % b);
            keys[first / b] += p * nearer as f64;
            keys[first / b + 1] += p * (stored - nearer) as f64;
        }
        keys.truncate(self.limit);
        keys
    }

    /// The distribution of min(⌊H/b⌋, K − 1).
    pub fn early_miss(&self) -> Vec<f64> {
        let passed: Vec<f64> =
            self.profile().chunks(self.bucket_size).map(|it| it.iter().sum()).collect();
        fold_ends(&passed, 0, self.limit - 1)
    }

    /// Follows the chain from a home bucket until a bucket is not full.
    pub fn miss(&self) -> &[f64] {
        self.miss.get_or_init(|| {
            let (mut going_on, mut passed) = (self.overflow.clone(), Vec::new());
            for _ in 1..self.limit {
                let mut trying = self.with_arrivals(&going_on, self.likely);
                passed.push(trying.drain(..self.bucket_size).sum());
                going_on = trying;
            }
            passed.push(going_on.iter().sum());
            passed
        })
    }

    /// P(H = 0), …, P(H = bK).
    fn profile(&self) -> Vec<f64> {
        self.with_arrivals(&self.overflow, (0, self.arrivals.len()))
    }

    /// The distribution of H, given that of Q and the range of X that matters.
    fn with_arrivals(&self, overflow: &[f64], (fewest, most): (usize, usize)) -> Vec<f64> {
        let room = self.bucket_size * self.limit;
        let (fewest, most) = (fewest.min(room), most.min(room));
        let arrivals = fold_ends(&self.arrivals, fewest, most);
        let mut trying = vec![0.0; overflow.len() + most];
        for (passed_in, &p) in overflow.iter().enumerate().filter(|(_, p)| **p >= NEGLIGIBLE) {
            add_scaled(&mut trying[passed_in + fewest..], p, &arrivals);
        }
        fold_ends(&trying, 0, room)
    }
}

/// The stationary distribution of a random walk that is clamped to 0..=`last` and does not drift
/// upwards. `steps[i]` is the probability of a step of i − `down`.
fn stationary(steps: &[f64], down: usize, last: usize) -> Vec<f64> {
    let up = steps.len() - 1 - down;
    // States are eliminated from the top. For each state, this holds where the walk first lands
    // below it, then the probability of leaving downwards, then the flows into the states above.
    let mut rows = vec![0.0; (last + 1) * steps.len()];
    for state in (0..=last).rev() {
        let (row, above) = rows[state * steps.len()..].split_at_mut(steps.len());
        let (lowest, highest) = (down.saturating_sub(state), down + up.min(last - state));
        row[lowest..=highest].copy_from_slice(&fold_ends(steps, lowest, highest));
        for rise in (1..=highest - down).rev() {
            let flow = row[down + rise];
            if flow >= NEGLIGIBLE {
                add_scaled(&mut row[rise..], flow, &above[(rise - 1) * steps.len()..][..down]);
            }
        }
        let leaving: f64 = row[..down].iter().sum();
        row[down] = if state > 0 { leaving } else { 1.0 };
        row[..down].iter_mut().for_each(|landing| *landing /= leaving);
    }
    let mut weights = vec![0.0; last + 1];
    weights[0] = 1.0;
    for (state, row) in rows.chunks(steps.len()).enumerate() {
        weights[state] /= row[down];
        let weight = weights[state];
        add_scaled(&mut weights[state + 1..], weight, &row[down + 1..]);
    }
    let total: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| weight / total).collect()
}
