//! The public complex number. It wraps num-complex's type, so that upgrading that crate breaks no
//! user.

use std::{fmt, ops::Neg};

use num_complex::Complex64;

use super::operators::operators;

/// A complex number, for generating functions and their roots.
///
/// It has `+`, `-`, `*` and `/`. For more, hand its two parts to a library of complex numbers.
///
/// ```
/// use linprobe_model::Complex;
///
/// let z = Complex::new(3.0, -4.0);
/// assert_eq!(z.norm(), 5.0);
/// assert_eq!((z * z + Complex::from(8.0)).to_string(), "1-24i");
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Complex {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
}

impl Complex {
    /// `re` + i·`im`.
    pub const fn new(re: f64, im: f64) -> Self {
        Self { re, im }
    }

    /// `radius` · e^(i·`angle`).
    pub fn from_polar(radius: f64, angle: f64) -> Self {
        Self::wrap(Complex64::from_polar(radius, angle))
    }

    /// The distance from 0.
    pub fn norm(self) -> f64 {
        self.inner().norm()
    }

    // These two are not `From`, which would be public.
    pub(crate) fn wrap(z: Complex64) -> Self {
        Self::new(z.re, z.im)
    }

    pub(crate) fn inner(self) -> Complex64 {
        Complex64::new(self.re, self.im)
    }
}

operators! { Complex:
    Add add, AddAssign add_assign, |x, y| Complex::wrap(x.inner() + y.inner());
    Sub sub, SubAssign sub_assign, |x, y| Complex::wrap(x.inner() - y.inner());
    Mul mul, MulAssign mul_assign, |x, y| Complex::wrap(x.inner() * y.inner());
    Div div, DivAssign div_assign, |x, y| Complex::wrap(x.inner().fdiv(y.inner()));
}

impl Neg for Complex {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}

impl From<f64> for Complex {
    fn from(re: f64) -> Self {
        Self::new(re, 0.0)
    }
}

impl fmt::Display for Complex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.precision() {
            Some(decimals) => write!(f, "{:.decimals$}{:+.decimals$}i", self.re, self.im),
            None => write!(f, "{}{:+}i", self.re, self.im),
        }
    }
}
