//! The paper's definitions, evaluated as printed.

use std::{
    f64::consts::{FRAC_PI_2, TAU},
    iter::Sum,
    ops::Mul,
};

use num_complex::Complex64;

use super::complex::tree;

/// ζ_ℓ(q) for ℓ = 0, …, b − 1, straight from the definition `zetalzq`.
pub fn zetas(b: u64, load: f64, q: Complex64) -> Vec<Complex64> {
    let argument = load * (-load).exp() * q.powf(1.0 / b as f64);
    let zeta = |l| tree(Complex64::cis(TAU * l as f64 / b as f64) * argument);
    (0..b).map(|l| zeta(l) / load).collect()
}

/// ∏ (`at` − root).
pub fn product(roots: &[Complex64], at: Complex64) -> Complex64 {
    roots.iter().map(|root| at - root).product()
}

/// T_0(bα) by its definition `T00`.
pub fn not_full(b: u64, load: f64) -> f64 {
    b as f64 * (1.0 - load) / product(&zetas(b, load, Complex64::ONE)[1..], Complex64::ONE).re
}

/// (1/α) ∫₀^α f(β) dβ by the tanh-sinh rule, which never touches the ends.
pub fn average_over_loads<T: Sum + Mul<f64, Output = T>>(load: f64, f: impl Fn(f64) -> T) -> T {
    const STEP: f64 = 1.0 / 32.0;
    let term = |index: i32| {
        let t = f64::from(index) * STEP;
        let u = FRAC_PI_2 * t.sinh();
        f(load / (1.0 + (-2.0 * u).exp()))
            * (STEP * FRAC_PI_2 * t.cosh() / (2.0 * u.cosh().powi(2)))
    };
    (-96..=96).map(term).sum()
}
