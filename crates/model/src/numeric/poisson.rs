//! The keys that hash to one bucket of the limit model.

/// The Poisson probabilities of 0, 1, …, up to where they underflow.
pub(crate) fn weights(mean: f64) -> Vec<f64> {
    let mode = mean as usize;
    let mut weights = vec![1.0; mode + 1];
    for k in (0..mode).rev() {
        weights[k] = weights[k + 1] * (k + 1) as f64 / mean;
    }
    while weights[weights.len() - 1] >= f64::MIN_POSITIVE {
        weights.push(weights[weights.len() - 1] * mean / weights.len() as f64);
    }
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}
