//! Sums over lists of probabilities. Nothing is subtracted, so tiny results keep their digits.

/// The sum of `values[k..]`, for each k.
pub(crate) fn tail_sums(mut values: Vec<f64>) -> Vec<f64> {
    for k in (1..values.len()).rev() {
        values[k - 1] += values[k];
    }
    values
}

/// The sum of `values[k..k + width]`, for each k at which that window fits.
pub(crate) fn window_sums(values: &[f64], width: usize) -> Vec<f64> {
    // A window is the end of one chunk and the start of the next.
    let mut sums: Vec<f64> = values.chunks(width).flat_map(|it| tail_sums(it.to_vec())).collect();
    for (ends, next) in sums.chunks_mut(width).zip(values.chunks(width).skip(1)) {
        let mut start = 0.0;
        for (sum, value) in ends[1..].iter_mut().zip(next) {
            start += value;
            *sum += start;
        }
    }
    sums.truncate(values.len() + 1 - width);
    sums
}

/// The distribution of an index that is clamped to `first..=last`, listed from `first` on.
pub(crate) fn fold_ends(weights: &[f64], first: usize, last: usize) -> Vec<f64> {
    let mut folded = vec![0.0; last - first + 1];
    for (index, weight) in weights.iter().enumerate() {
        folded[index.clamp(first, last) - first] += weight;
    }
    folded
}
