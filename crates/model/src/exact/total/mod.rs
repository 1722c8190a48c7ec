//! The total displacement T of a table, which is the cost of building it under any policy.
//!
//! Let W_k be the number of keys that hash to k consecutive buckets, less their bk slots, or 0 if
//! that is negative. Let W′_l be the same for l other buckets. In a table of m buckets,
//!
//! ```text
//! E T  / m = Σ E W_k / k
//! E T² / m = Σ E W_k² / k + 2·Σ E[W_k·W_(k+l)] / k + Σ (m − k − l)·E[W_k·W′_l] / (kl),
//! ```
//!
//! with sums over k, l ≥ 1 and k + l < m. `direct` adds these terms up where few of them matter,
//! and `contour` evaluates them by integrals otherwise. docs/theory/variants.md has the derivation.

mod contour;
mod direct;
mod runs;

use super::reach::{LARGEST_BUCKET, out_of_reach};
use crate::{
    Distribution, Error, Shape, law::tabulated::Tabulated, numeric::tree::exp_remainder,
    rational::total,
};

/// The integrals need this many buckets and keys to stay clear of other singularities. In a
/// smaller table the direct sums have few terms.
const FEWEST_BUCKETS: u64 = 48;
const FEWEST_KEYS: u64 = 100;

/// If each further full bucket makes a run e^this times rarer, some 40 terms are enough, while
/// the integrals would start to cancel.
const QUICK_DECAY: f64 = 1.0;

/// The table must hold its keys.
pub(super) fn variance(shape: Shape) -> Result<f64, Error> {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    if n <= b {
        return Ok(0.0);
    }
    if b > LARGEST_BUCKET {
        return Err(out_of_reach(format!("bucket size {b}"), format!("up to {LARGEST_BUCKET}")));
    }
    let ln_load = -(shape.free_slots() as f64 / n as f64).ln_1p();
    let decay = b as f64 * exp_remainder(ln_load);
    let has_few_terms = m < FEWEST_BUCKETS || n < FEWEST_KEYS || decay >= QUICK_DECAY;
    Ok(if has_few_terms { direct::variance(shape) } else { contour::variance(shape, ln_load) })
}

pub(super) fn distribution(shape: Shape) -> Result<Distribution, Error> {
    total::check_size(shape, "the exact model")?;
    Ok(Distribution::new(Tabulated::complete(total::approximate_counts(shape))))
}

/// About the seconds that [`distribution`] takes.
pub(super) fn seconds(shape: Shape) -> Result<f64, Error> {
    total::check_size(shape, "the exact model")?;
    let (b, n) = (shape.bucket_size().get() as f64, shape.keys().get() as f64);
    Ok((shape.free_slots() + 2) as f64 * n.powi(5) / (b * b) * 2e-11)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{BucketCount, BucketSize, KeyCount};

    #[test]
    fn the_sums_and_the_integrals_agree_where_they_meet() {
        let sizes = [1, 2, 5, 20, 300, 5000].into_iter();
        for (b, m) in sizes.flat_map(|b| [48, 100, 650, 1 << 20, 1 << 50].map(|m| (b, m))) {
            for decay in [0.0, 1e-4, 1e-3, 0.01, 0.3, QUICK_DECAY] {
                let is_past = |ln: f64| b as f64 * exp_remainder(-ln) >= decay;
                let load = (-crate::numeric::search::crossing(1e-20, 10.0, is_past)).exp();
                let n = ((b * m) as f64 * load) as u64;
                if n < FEWEST_KEYS || m > 100 && decay < 0.3 {
                    continue;
                }
                let (size, buckets) = (BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap());
                let shape = Shape::new(size, buckets, KeyCount::new(n)).unwrap();
                let ln_load = -(shape.free_slots() as f64 / n as f64).ln_1p();
                let error = direct::variance(shape) / contour::variance(shape, ln_load) - 1.0;
                assert!(error.abs() < 1e-10, "{shape:?}: {error:e}");
            }
        }
    }
}
