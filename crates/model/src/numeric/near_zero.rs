//! Complex functions that stay accurate near 0.

use num_complex::Complex64;

/// e^z − 1.
pub(crate) fn exp_m1(z: Complex64) -> Complex64 {
    let (grown, (sine, cosine)) = (z.re.exp_m1(), (z.im / 2.0).sin_cos());
    let (versine, sine) = (2.0 * sine * sine, 2.0 * sine * cosine);
    Complex64::new(grown * (1.0 - versine) - versine, z.re.exp() * sine)
}

/// ln(1 + z).
pub(crate) fn ln_1p(z: Complex64) -> Complex64 {
    Complex64::new((2.0 * z.re + z.norm_sqr()).ln_1p() / 2.0, z.im.atan2(1.0 + z.re))
}
