//! The model's functions of a complex number, on the type in which the tests compute.

use linprobe_model::{Complex, Distribution, LimitModel, tree_function};
use num_complex::Complex64;

pub fn ours(z: Complex64) -> Complex {
    Complex::new(z.re, z.im)
}

pub fn theirs(z: Complex) -> Complex64 {
    Complex64::new(z.re, z.im)
}

pub fn tree(z: Complex64) -> Complex64 {
    theirs(tree_function(ours(z)).unwrap())
}

pub fn roots(model: &LimitModel, q: Complex64) -> Vec<Complex64> {
    model.roots(ours(q)).unwrap().into_iter().map(theirs).collect()
}

pub fn pgf(law: &Distribution, q: Complex64) -> Complex64 {
    theirs(law.pgf(ours(q)).unwrap())
}
