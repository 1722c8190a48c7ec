//! The roots of ζ^b = q·e^(bα(ζ − 1)).

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::parameters::Parameters;
use crate::numeric::tree;

/// The argument of ω^`index` · e^(i·`twist`/b), within ±π.
fn angle(bucket_size: usize, index: usize, twist: f64) -> f64 {
    let turned = |turns: f64| (twist + TAU * turns) / bucket_size as f64;
    let forward = turned(index as f64);
    if forward > PI { turned(index as f64 - bucket_size as f64) } else { forward }
}

/// ζ_ℓ(q), for ℓ = `index`.
pub(super) fn zeta(parameters: Parameters, index: usize, ln_q: Complex64) -> Complex64 {
    let b = parameters.bucket_size;
    let ln_root_of_q = Complex64::new(ln_q.re / b as f64, angle(b, index, ln_q.im));
    let tree = tree::inner_root(-ln_root_of_q + parameters.depth()).exp();
    // T = z·e^T spares the division by a load that may be tiny.
    (ln_root_of_q + tree - parameters.load.get()).exp()
}

/// α·ζ_ℓ(q) at q = R·e^`height`, on the upper side of the cut. It is the same for every load.
pub(super) fn on_cut(bucket_size: usize, index: usize, height: f64) -> Complex64 {
    let ln_argument = Complex64::new(height / bucket_size as f64, angle(bucket_size, index, 0.0));
    tree::inner_root(-ln_argument).exp()
}

/// The rates at which the overflow's probabilities fall: the logarithms of the moduli of the
/// first two poles of its generating function, which are roots outside the unit disc.
pub(super) fn overflow_decays(parameters: Parameters) -> [f64; 2] {
    [0.0, TAU / parameters.bucket_size as f64].map(|angle| {
        tree::outer_root(Complex64::new(parameters.depth(), angle)).re - parameters.load.ln()
    })
}
