//! The Poisson transform, which takes a quantity f_n of tables with n keys to its mean over a
//! Poisson number of keys: e^(−bmα) Σ (bmα)ⁿ/n! · f_n, the paper's `pt`.

use linprobe_model::poisson_probabilities;

use crate::{
    Error, Order, Rational,
    error::{check, check_positive},
};

/// The transform of `sequence` where the mean number of keys, bmα, is `mean`.
///
/// It sums every n whose probability a double can hold, in ascending order, so the sequence should
/// not grow faster than a polynomial. Fails unless `mean` is from 0 to 10⁹ and the sum is finite.
///
/// ```
/// let pairs = linprobe_symbolic::poisson::transform(30.0, |n| (n * n - n) as f64)?;
/// assert!((pairs - 900.0).abs() < 1e-10);
/// # Ok::<(), linprobe_symbolic::Error>(())
/// ```
pub fn transform(mean: f64, mut sequence: impl FnMut(u64) -> f64) -> Result<f64, Error> {
    let sum: f64 = poisson_probabilities(mean)?.into_iter().map(|(n, p)| p * sequence(n)).sum();
    if !sum.is_finite() {
        return Err(Error::out_of_domain("the sum of the sequence", sum, "finite"));
    }
    Ok(sum)
}

/// The transform as an exact power series in the load α, for a table of bm `slots`.
///
/// f₀, …, f_n determine the coefficients of α⁰, …, αⁿ. Fails if there is no slot, or n is above
/// 1,000.
///
/// ```
/// use linprobe_symbolic::{Rational, poisson, ramanujan_q};
///
/// // Q₁(m, n) becomes 1/(1 − α)².
/// let sequence = (0..4).map(|n| ramanujan_q(1, 10, n)).collect::<Result<Vec<_>, _>>()?;
/// let in_load = poisson::expand(10, &sequence)?;
/// assert_eq!(in_load, [1, 2, 3, 4].map(Rational::from));
/// assert_eq!(poisson::invert(10, &in_load)?, sequence);
/// # Ok::<(), linprobe_symbolic::Error>(())
/// ```
pub fn expand(slots: u64, sequence: &[Rational]) -> Result<Vec<Rational>, Error> {
    // The coefficient of αᵏ is the k-th forward difference at 0, times slotsᵏ/k!.
    let scales = scales(slots, sequence.len())?;
    let differences = leading_entries(sequence.to_vec(), |this, next| next - this);
    Ok(differences.into_iter().zip(scales).map(|(difference, scale)| difference * scale).collect())
}

/// The sequence whose transform has these `coefficients` in the load: the inverse of [`expand`].
///
/// It replaces αᵏ by n(n − 1)⋯(n − k + 1)/(bm)ᵏ, and fails where [`expand`] does.
pub fn invert(slots: u64, coefficients: &[Rational]) -> Result<Vec<Rational>, Error> {
    let scales = scales(slots, coefficients.len())?;
    let differences = coefficients.iter().zip(scales).map(|(value, scale)| value / scale).collect();
    Ok(leading_entries(differences, |this, next| this + next))
}

/// slotsᵏ/k! for each k below `length`.
fn scales(slots: u64, length: usize) -> Result<Vec<Rational>, Error> {
    check_positive("the number of slots", slots)?;
    check("the number of terms", length as u64, 0..=Order::MAX + 1)?;
    let mut scales = vec![Rational::ONE];
    for k in 1..length {
        scales.push(&scales[k - 1] * Rational::from(slots) / Rational::from(k));
    }
    Ok(scales)
}

/// The first entry of each row of the triangle whose next row combines each pair of neighbours.
fn leading_entries(
    mut row: Vec<Rational>,
    combine: impl Fn(&Rational, &Rational) -> Rational,
) -> Vec<Rational> {
    let mut entries = Vec::new();
    while let Some(first) = row.first() {
        entries.push(first.clone());
        row = row.windows(2).map(|pair| combine(&pair[0], &pair[1])).collect();
    }
    entries
}
