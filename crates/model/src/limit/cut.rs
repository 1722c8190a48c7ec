//! The length of a block as a mixture of geometric distributions.
//!
//! ψ_B(q) = 1 − ∏(1 − ζ_ℓ(q)) is analytic off the cut q ≥ R, and only ζ₀ jumps across it.
//! Wrapping Cauchy's integral round the cut, with q = R·e^h, gives for every k ≥ 1
//!
//! ```text
//! P(B = k) = c ∫₀^∞ Im τ₀(h) · ∏_{ℓ≥1} (α − τ_ℓ(h)) · e^(−h) · e^(−(k − 1)(ln R + h)) dh,
//! ```
//!
//! where τ_ℓ = α·ζ_ℓ and c = e^(b(1 − α))/π. The integrand is positive, so nothing cancels, and
//! one set of nodes serves every k. The τ_ℓ do not depend on α, so they serve every load too.

use super::{parameters::Parameters, polynomial::Polynomial, roots};
use crate::numeric::quadrature::{self, NEGLIGIBLE_EXPONENT, Node};

/// One geometric distribution of the mixture.
#[derive(Debug, Clone)]
pub(super) struct Component {
    /// h, by which this distribution's decay exceeds ln R.
    pub height: f64,
    /// The part of its weight that does not depend on the load.
    ln_factor: f64,
    /// The product of x − τ_ℓ(h) over ℓ ≥ 1.
    pub polynomial: Polynomial,
}

#[derive(Debug, Clone)]
pub(super) struct Cut {
    pub parameters: Parameters,
    pub components: Vec<Component>,
}

/// How the blocks of a table are sampled.
#[derive(Debug, Clone, Copy)]
pub(super) enum Sampling {
    /// Each block once.
    ByBlock,
    /// Each block once for each of its buckets.
    ByBucket,
}

impl Cut {
    pub fn new(parameters: Parameters) -> Self {
        let b = parameters.bucket_size;
        let mut components = Vec::new();
        for Node { position: height, width } in quadrature::half_line(parameters.block_decay()) {
            let ln_factor = (roots::on_cut(b, 0, height).im * width).ln() - height;
            let polynomial = Polynomial::from_roots(b, |index| roots::on_cut(b, index, height));
            // The integrand falls most slowly at load 0, where its integral is π·e^(−b).
            let ln_share = ln_factor + polynomial.ln_at(0.0) + b as f64;
            components.push(Component { height, ln_factor, polynomial });
            if height > 1.0 && ln_share < -NEGLIGIBLE_EXPONENT {
                break;
            }
        }
        Self { parameters, components }
    }

    /// The components' weights, which sum to 1, at the model's own load.
    pub fn weights(&self, sampling: Sampling) -> Vec<f64> {
        self.weights_at(self.parameters.load.get(), self.parameters.block_decay(), sampling)
    }

    /// The same at a load no higher than the model's, whose ln R is `block_decay`.
    pub fn weights_at(&self, load: f64, block_decay: f64, sampling: Sampling) -> Vec<f64> {
        let sums_over_k = match sampling {
            Sampling::ByBlock => 1.0,
            Sampling::ByBucket => 2.0,
        };
        let ln_weight = |component: &Component| {
            let ends = -(-block_decay - component.height).exp_m1();
            component.ln_factor + component.polynomial.ln_at(load) - sums_over_k * ends.ln()
        };
        let logarithms: Vec<f64> = self.components.iter().map(ln_weight).collect();
        let largest = logarithms.iter().copied().fold(f64::MIN, f64::max);
        let weights: Vec<f64> = logarithms.iter().map(|ln| (ln - largest).exp()).collect();
        let total: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / total).collect()
    }
}
