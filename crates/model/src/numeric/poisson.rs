//! Poisson probabilities, which describe the keys that hash to a bucket in the limit model.

use std::f64::consts::TAU;

use crate::{Error, index::ToIndex, numeric::tree::exp_remainder};

/// Some two million counts then have a probability that a double can hold.
pub(crate) const LARGEST_MEAN: f64 = 1e9;

/// Each value of the Poisson distribution with that `mean`, in ascending order, with its
/// probability.
///
/// In the limit model, this is the number of keys that hash to a bucket, and the mean is bα. Values
/// whose probability underflows a double are left out. Fails unless `mean` is from 0 to 10⁹.
///
/// ```
/// let law = linprobe_model::poisson_probabilities(2.0)?;
/// let (count, probability) = law[3];
/// assert_eq!((count, format!("{probability:.4}")), (3, "0.1804".to_owned()));
/// # Ok::<(), linprobe_model::Error>(())
/// ```
pub fn poisson_probabilities(mean: f64) -> Result<Vec<(u64, f64)>, Error> {
    if !(0.0..=LARGEST_MEAN).contains(&mean) {
        let domain = format!("from 0 to {LARGEST_MEAN:e}");
        return Err(Error::out_of_domain("the mean", format!("{mean:?}"), domain));
    }
    let (first, probabilities) = likely(mean);
    Ok((first as u64..)
        .zip(probabilities)
        .filter(|(_, probability)| probability.is_normal())
        .collect())
}

/// The probabilities of 0, 1, …, up to where they underflow.
pub(crate) fn weights(mean: f64) -> Vec<f64> {
    let (first, probabilities) = likely(mean);
    [vec![0.0; first], probabilities].concat()
}

/// The first count that matters, and the probabilities from there on. They are found as multiples
/// of the mode's, since e^(−mean) may underflow.
fn likely(mean: f64) -> (usize, Vec<f64>) {
    let (mut first, mut weights) = (mean.to_index(), vec![1.0]);
    while first > 0 && weights[weights.len() - 1] >= f64::MIN_POSITIVE {
        weights.push(weights[weights.len() - 1] * first as f64 / mean);
        first -= 1;
    }
    weights.reverse();
    while weights[weights.len() - 1] >= f64::MIN_POSITIVE {
        weights.push(weights[weights.len() - 1] * mean / (first + weights.len()) as f64);
    }
    let total: f64 = weights.iter().sum();
    (first, weights.iter().map(|weight| weight / total).collect())
}

/// From here on, Stirling's series to its fifth term is exact in doubles.
const STIRLING_FROM: f64 = 16.0;

/// ln(x!) − ln(√(2πx)·(x/e)^x), for an x that is whole or at least [`STIRLING_FROM`].
pub(crate) fn stirling_error(x: f64) -> f64 {
    if x < STIRLING_FROM {
        let over_power: f64 = (1..=x as u32).map(|factor| f64::from(factor) / x).product();
        return (over_power * x.exp() / (TAU * x).sqrt()).ln();
    }
    let series = [1.0 / 1188.0, -1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0];
    series.iter().fold(0.0, |sum, term| sum / (x * x) + term) / x
}

/// x·ln(x/μ) + μ − x for x = `count` and μ = x + `excess`.
pub(crate) fn deviance(count: f64, excess: f64) -> f64 {
    if count == 0.0 { excess } else { count * exp_remainder((excess / count).ln_1p()) }
}

/// ln P(X = `count`) for a Poisson X whose mean is `count` + `excess`.
pub(crate) fn ln_poisson(count: u64, excess: f64) -> f64 {
    let count = count as f64;
    let peak = if count == 0.0 { 0.0 } else { stirling_error(count) + (TAU * count).ln() / 2.0 };
    -peak - deviance(count, excess)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stirlings_series_meets_the_factorial() {
        // (x + 1)! = (x + 1)·x!
        let x = STIRLING_FROM - 1.0;
        let step = (x + 0.5) * x.recip().ln_1p() - 1.0;
        assert!((stirling_error(x) - stirling_error(x + 1.0) - step).abs() < 1e-15);
    }
}
