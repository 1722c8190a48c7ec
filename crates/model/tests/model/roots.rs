//! The tree function and the roots made from it.

use std::f64::consts::{E, PI, TAU};

use crate::common::{
    bucket_sizes,
    complex::{self, roots},
    loads, model, seeded,
};
use linprobe_model::tree_function;
use num_complex::Complex64;
use proptest::prelude::*;

fn tree(re: f64, im: f64) -> Complex64 {
    complex::tree(Complex64::new(re, im))
}

#[test]
fn known_values() {
    assert_eq!(tree(0.0, 0.0), Complex64::ZERO);
    assert_eq!(tree(1e-300, 0.0), Complex64::new(1e-300, 0.0));
    assert!((tree(-E, 0.0) + 1.0).norm() < 1e-15);
    // A square root at the branch point halves the digits that the argument has.
    assert!((tree(1.0 / E, 0.0) - 1.0).norm() < 1e-7);
    assert!((tree(PI / 2.0, 0.0) - Complex64::new(0.0, PI / 2.0)).norm() < 1e-15);
    assert!((tree(PI / 2.0, -0.0) - Complex64::new(0.0, -PI / 2.0)).norm() < 1e-15);
    assert!(tree(f64::MAX, f64::MAX).is_finite());
    assert!(tree_function(f64::NAN.into()).is_err());
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn it_is_the_sum_of_its_series(radius in 0.0..0.25, angle in -PI..PI) {
        let z = Complex64::from_polar(radius, angle);
        let (mut term, mut sum) = (z, Complex64::ZERO);
        for n in 1..120 {
            sum += term;
            term *= z * (1.0 + 1.0 / f64::from(n)).powi(n - 1);
        }
        prop_assert!((tree(z.re, z.im) - sum).norm() <= 1e-14 * sum.norm());
    }

    /// ln T − T = ln z singles out the principal branch among the solutions.
    #[test]
    fn it_is_the_principal_solution(ln_radius in prop_oneof![-6.0..6.0, -700.0..700.0], angle in -PI..PI) {
        let ln_z = Complex64::new(ln_radius, angle);
        let t = complex::tree(ln_z.exp());
        prop_assert!((t.ln() - t - ln_z).norm() <= 1e-14 * (1.0 + ln_z.norm()));
        prop_assert!(t.im * angle >= 0.0 && t.re <= 1.0);
    }

    #[test]
    fn the_roots_follow_their_definition(
        b in bucket_sizes(300),
        load in loads(),
        radius in 0.001..1.0_f64,
        angle in -PI..PI,
    ) {
        let roots = roots(&model(b, load), Complex64::from_polar(radius, angle));
        prop_assert_eq!(roots.len() as u64, b);
        for (index, root) in roots.into_iter().enumerate() {
            let root_of_q = (Complex64::new(radius.ln(), angle + TAU * index as f64) / b as f64).exp();
            let expected = complex::tree(load * (-load).exp() * root_of_q) / load;
            prop_assert!((root - expected).norm() <= 1e-12 && root.norm() <= 1.0);
        }
    }
}
