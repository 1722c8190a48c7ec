//! Sums of xᵏ, for x = e^(−decay) and a complex decay.

use num_complex::Complex64;

use crate::numeric::near_zero::exp_m1;

/// The ways to map p things onto j, for p from 1 and j from 1.
const SURJECTIONS: [&[f64]; 5] = [
    &[1.0],
    &[1.0, 2.0],
    &[1.0, 6.0, 6.0],
    &[1.0, 14.0, 36.0, 24.0],
    &[1.0, 30.0, 150.0, 240.0, 120.0],
];

#[derive(Debug, Clone, Copy)]
pub(super) struct Geometric {
    decay: Complex64,
    /// 1 − x.
    pub ends: Complex64,
    /// x / (1 − x).
    pub odds: Complex64,
}

impl Geometric {
    pub fn new(decay: Complex64) -> Self {
        let ends = -exp_m1(-decay);
        Self { decay, ends, odds: (-decay).exp() / ends }
    }

    /// Σ k^`power`·xᵏ over k ≥ 1, continued past |x| = 1, for a `power` up to 5.
    pub fn power_sum(self, power: usize) -> Complex64 {
        let Some(counts) = power.checked_sub(1).map(|index| SURJECTIONS[index]) else {
            return self.odds;
        };
        counts.iter().rev().fold(Complex64::ZERO, |sum, count| (sum + count) * self.odds)
            / self.ends
    }

    /// Σ (qx)ᵏ and Σ k·(qx)ᵏ over k = 1..=`last`. Unlike the endless sums, they have no pole.
    pub fn partial_sums(self, ln_q: Complex64, last: u64) -> [Complex64; 2] {
        let (scaled, last) = (Self::new(self.decay - ln_q), last as f64);
        let plain = -scaled.odds * exp_m1(-scaled.decay * last);
        [plain, plain / scaled.ends - last * scaled.odds * (-scaled.decay * last).exp()]
    }
}

/// The average over the whole circle of a function of q, given its sum over the upper half.
pub(super) fn over_both_halves(
    ln_q: Complex64,
    upper: impl Fn(Complex64) -> Complex64,
) -> Complex64 {
    (upper(ln_q) + upper(ln_q.conj()).conj()) / 2.0
}
