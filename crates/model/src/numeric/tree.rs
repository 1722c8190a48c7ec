//! The tree function and its other branch, accurate up to the branch point.
//!
//! With T = e^y, the equation T·e^(−T) = z reads e^y − 1 − y = c, where c = −1 − ln z is the
//! *depth* of z below the branch point 1/e. Callers know c to full precision even where z would
//! round to 1/e, which is why a general Lambert W routine will not do.

use std::ops::Mul;

use num_complex::{Complex64, ComplexFloat};

use crate::{Complex, Error};

/// Under this |y|, e^y − 1 − y cancels and is summed as a series.
const SERIES_RADIUS: f64 = 0.5;
/// The first term left out is under 10⁻¹⁸ of the sum.
const SERIES_TERMS: u32 = 16;
/// The expansion at the branch point converges for |c| < 2π and is a good start well inside.
const BRANCH_POINT_RADIUS: f64 = 4.0;
/// Halley's method triples the digits, so the step after one this small would change nothing.
const LAST_STEP: f64 = 1e-6;
/// Three or four are taken.
const MAX_STEPS: usize = 32;

/// The tree function T(z) = Σ nⁿ⁻¹ zⁿ / n!, which solves T = z·e^T.
///
/// It is continued to the whole plane as −W₀(−z). On the cut z > 1/e the imaginary part has the
/// sign of `z.im`, be that +0 or −0. Fails if `z` is not finite.
///
/// ```
/// use linprobe_model::{Complex, tree_function};
///
/// let z = Complex::new(0.2, 0.1);
/// let t = tree_function(z)?;
/// assert!((t - z * Complex::from_polar(t.re.exp(), t.im)).norm() < 1e-15);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
pub fn tree_function(z: Complex) -> Result<Complex, Error> {
    if !z.inner().is_finite() {
        return Err(Error::out_of_domain("z", z, "finite"));
    }
    Ok(Complex::wrap(principal_value(z.inner())))
}

fn principal_value(z: Complex64) -> Complex64 {
    if z == Complex64::ZERO {
        return z;
    }
    let depth = -ln(z) - 1.0;
    let mut tree = inner_root(depth).exp();
    if tree.norm() < 0.5 {
        // Restores the digits that a large logarithm cannot hold.
        tree = z * tree.exp();
    }
    if z.im == 0.0 && (z.re < 0.0 || depth.re >= 0.0) {
        tree.im = 0.0;
    }
    tree
}

/// The principal logarithm, also where |z| itself would overflow.
pub(crate) fn ln(z: Complex64) -> Complex64 {
    if z.norm().is_finite() { z.ln() } else { (z / 2.0).ln() + std::f64::consts::LN_2 }
}

/// e^y − 1 − y, for a real or complex y.
pub(crate) fn exp_remainder<T>(y: T) -> T
where
    T: ComplexFloat<Real = f64> + Mul<f64, Output = T>,
{
    if y.re() * y.re() + y.im() * y.im() >= SERIES_RADIUS * SERIES_RADIUS {
        return y.exp() - T::one() - y;
    }
    let nest = |sum: T, n: u32| T::one() + sum * (y * (1.0 / f64::from(n)));
    (3..=SERIES_TERMS).rev().fold(T::one(), nest) * y * y * 0.5
}

/// ln T at the given depth, for |Im `depth`| ≤ π.
pub(crate) fn inner_root(depth: Complex64) -> Complex64 {
    if depth.im.is_sign_positive() {
        return inner_root(depth.conj()).conj();
    }
    let start = if depth.norm_sqr() < BRANCH_POINT_RADIUS * BRANCH_POINT_RADIUS {
        let p = -(2.0 * depth).sqrt();
        p * (1.0 - p * (1.0 / 6.0 - p * (1.0 / 36.0 - p / 270.0)))
    } else if depth.re > 0.0 {
        -depth - 1.0
    } else {
        (depth + 1.0 + Complex64::new(depth.norm().ln(), std::f64::consts::PI)).ln()
    };
    refine(start, depth)
}

/// The logarithm of the other branch: the solution with Re y > 0 where Re `depth` > 0, continued
/// round the branch point.
pub(crate) fn outer_root(depth: Complex64) -> Complex64 {
    refine((1.0 + (2.0 * depth).sqrt() + depth).ln(), depth)
}

fn refine(mut y: Complex64, depth: Complex64) -> Complex64 {
    if y == Complex64::ZERO {
        return y;
    }
    for _ in 0..MAX_STEPS {
        let remainder = exp_remainder(y);
        let (excess, slope) = (remainder - depth, remainder + y);
        let newton = excess.fdiv(slope);
        let step = newton / (1.0 - newton * (slope + 1.0).fdiv(slope) / 2.0);
        y -= step;
        if step.norm_sqr() <= LAST_STEP * LAST_STEP * y.norm_sqr().min(1.0) {
            break;
        }
    }
    y
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn the_series_meets_the_direct_formula() {
        for turn in 0..16 {
            let y =
                Complex64::from_polar(SERIES_RADIUS * (1.0 - 1e-12), f64::from(turn) * PI / 8.0);
            assert!((exp_remainder(y) - (y.exp() - 1.0 - y)).norm() < 1e-15);
        }
    }

    #[test]
    fn every_starting_point_leads_to_the_same_branch() {
        for step in -100..=100 {
            let im = f64::from(step) * PI / 100.0;
            for side in [-1.0, 1.0] {
                let re = side * (BRANCH_POINT_RADIUS.powi(2) - im * im).sqrt();
                let inside = inner_root(Complex64::new(re * (1.0 - 1e-13), im));
                let outside = inner_root(Complex64::new(re * (1.0 + 1e-13), im));
                assert!((inside - outside).norm() < 1e-11, "{re} {im}: {inside} {outside}");
            }
        }
    }
}
