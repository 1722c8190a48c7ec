//! The keys that hash to some buckets of the limit model.

use crate::Error;

/// Some two million counts then have a probability that a double can hold.
const LARGEST_MEAN: f64 = 1e9;

/// Each count of the Poisson law of that `mean`, in ascending order, with its probability.
///
/// It is the law of the keys that hash to a bucket in the limit model, where the mean is bα.
/// Counts too rare for a double are left out. Fails unless `mean` is from 0 to 10⁹.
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
    let (mut first, mut weights) = (mean as usize, vec![1.0]);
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
