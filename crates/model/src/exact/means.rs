//! Means for a table of any size and any load, as sums of positive terms.
//!
//! With S_k the keys that hash to k given buckets, E Q = Σ E(S_k − bk)⁺ / k and
//! E U = Σ P(S_k ≥ bk). Each term is an integral of a binomial probability over its mean. The
//! terms are smooth in k, so all but the first and last few are summed by an integral too.

use super::binomial::peak;
use crate::{
    Shape,
    numeric::{
        poisson::deviance,
        quadrature::{NEGLIGIBLE_EXPONENT, gauss},
        tree::exp_remainder,
    },
};

/// The terms summed one by one at each end. A term past them that still matters differs from
/// its neighbour by under a third, which leaves Gregory's rule an error under 10⁻¹³.
const END_TERMS: u64 = 128;

/// Gregory's rule: a sum exceeds its integral by these multiples of the differences of order
/// 0, 1, … at each end.
const GREGORY: [f64; 7] = [
    1.0 / 2.0,
    -1.0 / 12.0,
    1.0 / 24.0,
    -19.0 / 720.0,
    3.0 / 160.0,
    -863.0 / 60480.0,
    275.0 / 24192.0,
];

/// The length of a panel in ln(k / (end − k)), in which the terms are analytic within π/2.
const PANEL: f64 = 2.0;

/// A binomial count S, and a `threshold` a at or above its mean.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tail {
    pub threshold: f64,
    /// The trials less the threshold.
    pub rest: f64,
    /// ln(a / E S).
    pub depth: f64,
}

impl Tail {
    /// P(S ≥ a).
    pub fn probability(self) -> f64 {
        self.integral(|_, _| 1.0)
    }

    /// E(S − a)⁺.
    pub fn excess(self) -> f64 {
        if self.rest == 0.0 {
            return 0.0;
        }
        let mean = self.threshold * (-self.depth).exp();
        self.integral(|lower, shortfall| -mean * (-lower).exp_m1() / (1.0 + shortfall / self.rest))
    }

    /// ∫ a·P(S = a)·`factor` over the means e^(−lower) · E S, where `factor` is given `lower`
    /// and how far that mean falls short of a.
    fn integral(self, factor: impl Fn(f64, f64) -> f64) -> f64 {
        let Self { threshold, rest, depth } = self;
        let shortfall = |lower: f64| -threshold * (-depth - lower).exp_m1();
        let rarity = |lower: f64| {
            threshold * exp_remainder(-depth - lower) + deviance(rest, shortfall(lower))
        };
        if (-rarity(0.0)).exp() == 0.0 {
            return 0.0;
        }
        let stretch = (threshold + rest) / (rest + shortfall(0.0));
        let (slope, curvature) = (shortfall(0.0) * stretch, threshold * stretch);

        // The first panel spans the integrand's own scale, and each later one doubles the span.
        let (mut sum, mut from, mut to) = (0.0, 0.0, 2.0 / (slope + curvature.sqrt()));
        while rarity(from) < rarity(0.0) + NEGLIGIBLE_EXPONENT {
            for node in gauss(from, to, 1) {
                let lower = node.position;
                sum += node.width * (-rarity(lower)).exp() * factor(lower, shortfall(lower));
            }
            (from, to) = (to, 2.0 * to);
        }
        threshold * peak(threshold, rest) * sum
    }
}

/// E Q, for any number of keys.
pub(super) fn overflow(shape: Shape) -> f64 {
    let (b, m, n) = (shape.bucket_size().get() as f64, shape.buckets().get(), shape.keys().get());
    if n <= shape.slots() {
        return sum_over_runs(shape, |k, tail| tail.excess() / k);
    }
    // What falls off is the surplus and one key for each slot left free. The first k buckets
    // lack as many keys as the other buckets have too many.
    let surplus = (n - shape.slots()) as f64;
    let lacking = |k: f64, others: f64| {
        let threshold = surplus + b * others;
        let depth = (surplus * k / (n as f64 * others)).ln_1p();
        Tail { threshold, rest: b * k, depth }.excess() / k
    };
    surplus + sum_below(m, lacking)
}

/// E U, for a table with a free slot.
pub(super) fn miss(shape: Shape) -> f64 {
    sum_over_runs(shape, |_, tail| tail.probability())
}

/// P(S_k > bk) for k = `run`, in a table that holds its keys and has more than bk.
pub(crate) fn overfilled(shape: Shape, run: u64) -> f64 {
    let (b, keys) = (shape.bucket_size().get(), shape.keys().get());
    let slots = (b * run) as f64;
    let depth = slots.recip().ln_1p() + (shape.free_slots() as f64 / keys as f64).ln_1p();
    Tail { threshold: slots + 1.0, rest: (keys - b * run - 1) as f64, depth }.probability()
}

/// Sums `term(k, S_k against bk)` over the k < m that the keys could fill.
fn sum_over_runs(shape: Shape, term: impl Fn(f64, Tail) -> f64) -> f64 {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    let depth = (shape.free_slots() as f64 / n as f64).ln_1p();
    let end = m.min((n / b).saturating_add(1));
    let (b, short_of_end) = (b as f64, (b * end - n) as f64);
    sum_below(end, |k, to_end| {
        term(k, Tail { threshold: b * k, rest: b * to_end - short_of_end, depth })
    })
}

/// Sums `term(k, end − k)` over 0 < k < `end`.
fn sum_below(end: u64, term: impl Fn(f64, f64) -> f64) -> f64 {
    let whole = |k: u64| term(k as f64, (end - k) as f64);
    if end <= 4 * END_TERMS {
        return (1..end).map(whole).fold(0.0, |sum, term| sum + term);
    }
    let one_end = |index: &dyn Fn(u64) -> u64| {
        let mut sum: f64 = (1..END_TERMS).map(|k| whole(index(k))).sum();
        let inner = (END_TERMS..).take(GREGORY.len());
        let mut differences: Vec<f64> = inner.map(|k| whole(index(k))).collect();
        for multiple in GREGORY {
            sum += multiple * differences[0];
            differences = differences.windows(2).map(|pair| pair[1] - pair[0]).collect();
        }
        sum
    };
    let reach = ((end - END_TERMS) as f64 / END_TERMS as f64).ln();
    let middle = gauss(-reach, reach, (2.0 * reach / PANEL).ceil() as u32).map(|node| {
        let [k, to_end] = [-node.position, node.position].map(|u| end as f64 / (1.0 + u.exp()));
        node.width * k * to_end / end as f64 * term(k, to_end)
    });
    one_end(&|k| k) + middle.sum::<f64>() + one_end(&|k| end - k)
}
