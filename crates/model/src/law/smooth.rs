//! A long, smooth stretch of a sequence, stored as a polynomial through a few of its terms.

use std::{array, f64::consts::PI, ops::Range, sync::LazyLock};

use crate::numeric::quadrature::gauss;

/// Enough for full precision where the nearest singularity is a stretch's length away.
pub(super) const SAMPLES: usize = 24;

/// In a shorter stretch, rounding would move the samples too far from Chebyshev's points.
pub(super) const SHORTEST: u64 = 512;

/// T_degree at the zeros of T_SAMPLES, by degree.
static CHEBYSHEV: LazyLock<[[f64; SAMPLES]; SAMPLES]> = LazyLock::new(|| {
    let turns = |degree: usize, zero: usize| (degree * (2 * zero + 1)) % (4 * SAMPLES);
    let value = |turns: usize| (PI * turns as f64 / (2 * SAMPLES) as f64).cos();
    array::from_fn(|degree| array::from_fn(|zero| value(turns(degree, zero))))
});

#[derive(Debug, Clone)]
pub(super) struct Smooth {
    /// Half the distance from the first term to the last.
    radius: f64,
    terms: Series,
    /// Its integral from k − ½ to k + ½ is term k, by Euler and Maclaurin's formula.
    density: Series,
}

/// The terms to sample in a stretch of that `length`, ascending.
pub(super) fn samples(length: u64) -> [u64; SAMPLES] {
    array::from_fn(|index| {
        let share = (PI / 2.0 * index as f64 / (SAMPLES - 1) as f64).sin().powi(2);
        (((length - 1) as f64 * share).round() as u64).min(length - 1)
    })
}

impl Smooth {
    /// `values` are those at [`samples`].
    pub fn new(length: u64, values: &[f64]) -> Self {
        let radius = (length - 1) as f64 / 2.0;
        let places = samples(length).map(|k| k as f64 / radius - 1.0);
        let weights = places.map(|place| {
            let others = places.iter().filter(|&&other| other != place);
            others.map(|other| place - other).product::<f64>().recip()
        });
        // The barycentric formula. No zero of Chebyshev's is a fraction, so none is a place.
        let at_zeros = CHEBYSHEV[1].map(|zero| {
            let shares = weights.iter().zip(places).map(|(weight, place)| weight / (zero - place));
            let sum: f64 = shares.clone().zip(values).map(|(share, value)| share * value).sum();
            sum / shares.sum::<f64>()
        });
        let terms = Series(array::from_fn(|degree| {
            let sum: f64 = CHEBYSHEV[degree].iter().zip(at_zeros).map(|(t, y)| t * y).sum();
            sum * if degree == 0 { 1.0 } else { 2.0 } / SAMPLES as f64
        }));
        let second = terms.derivative(radius).derivative(radius);
        let fourth = second.derivative(radius).derivative(radius);
        let density = |i: usize| terms.0[i] - second.0[i] / 24.0 + fourth.0[i] * 7.0 / 5760.0;
        Self { radius, density: Series(array::from_fn(density)), terms }
    }

    pub fn at(&self, k: u64) -> f64 {
        self.terms.at(k as f64 / self.radius - 1.0)
    }

    /// No difference is taken, so a short sum keeps its digits.
    pub fn sum(&self, terms: Range<u64>) -> f64 {
        let first = terms.start as f64 - 0.5;
        let place = |offset: f64| (first + offset) / self.radius - 1.0;
        let nodes = gauss(0.0, (terms.end - terms.start) as f64, 1);
        nodes.map(|node| node.width * self.density.at(place(node.position))).sum()
    }
}

/// Chebyshev coefficients on (−1, 1).
#[derive(Debug, Clone)]
struct Series([f64; SAMPLES]);

impl Series {
    /// Clenshaw's recurrence.
    fn at(&self, x: f64) -> f64 {
        let step = |(next, after): (f64, f64), term: &f64| (2.0 * x * next + (term - after), next);
        let (next, after) = self.0[1..].iter().rev().fold((0.0, 0.0), step);
        self.0[0] + x * next - after
    }

    fn derivative(&self, radius: f64) -> Self {
        let mut terms = [0.0; SAMPLES];
        for degree in (1..SAMPLES).rev() {
            let higher = terms.get(degree + 1).copied().unwrap_or(0.0);
            terms[degree - 1] = higher + 2.0 * degree as f64 * self.0[degree] / radius;
        }
        terms[0] /= 2.0;
        Self(terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_and_sums_are_those_of_the_sequence() {
        for length in [SHORTEST, 1001, 70_000] {
            let term = |k: u64| ((length + k) as f64).powf(-1.5);
            let smooth = Smooth::new(length, &samples(length).map(term));
            for terms in [0..1, 7..9, 0..length, length / 3..length - 1] {
                let expected: f64 = terms.clone().map(term).sum();
                assert!((smooth.at(terms.start) / term(terms.start) - 1.0).abs() < 1e-13);
                assert!((smooth.sum(terms) / expected - 1.0).abs() < 1e-13);
            }
        }
    }
}
