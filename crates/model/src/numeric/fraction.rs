//! The public fraction. It wraps dashu's type, so that upgrading that crate breaks no user.

use std::{
    fmt,
    iter::{Product, Sum},
    ops::Neg,
    str::FromStr,
};

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::operators::operators;
use crate::Error;

/// An exact fraction of any size, in lowest terms. It is written `p/q`, or `p` if it is an integer.
///
/// `+`, `-`, `*` and `/` take fractions by value or by reference. As with Rust's integers, `/`
/// panics if the divisor is 0, and [`checked_div`](Self::checked_div) does not.
///
/// ```
/// use linprobe_model::Rational;
///
/// let share = "2/6".parse::<Rational>()? + Rational::from(5) / Rational::from(12);
/// assert_eq!(share.to_string(), "3/4");
/// assert_eq!((share.numerator(), share.denominator()), (3.into(), 4.into()));
/// assert_eq!(share.to_f64(), 0.75);
/// assert!(share.pow(2) < share);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(RBig);

impl Rational {
    /// 0.
    pub const ZERO: Self = Self(RBig::ZERO);

    /// 1.
    pub const ONE: Self = Self(RBig::ONE);

    /// `cases` is not 0.
    pub(crate) fn share(count: UBig, cases: UBig) -> Self {
        Self(RBig::from_parts(count.into(), cases))
    }

    /// The quotient of two integers, each in two's complement with its lowest byte first, as
    /// libraries of big integers write them. No bytes mean 0. Fails if the denominator is 0.
    ///
    /// ```
    /// # use linprobe_model::Rational;
    /// let fraction = Rational::from_le_bytes(&(-600_i32).to_le_bytes(), &[14])?;
    /// assert_eq!(fraction.to_string(), "-300/7");
    /// assert_eq!(fraction.to_le_bytes(), ((-300_i16).to_le_bytes().to_vec(), vec![7]));
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn from_le_bytes(numerator: &[u8], denominator: &[u8]) -> Result<Self, Error> {
        Self::quotient(IBig::from_le_bytes(numerator), IBig::from_le_bytes(denominator))
    }

    /// The numerator and the denominator, as [`from_le_bytes`](Self::from_le_bytes) takes them.
    pub fn to_le_bytes(&self) -> (Vec<u8>, Vec<u8>) {
        let denominator = IBig::from(self.0.denominator().clone());
        (self.0.numerator().to_le_bytes().into(), denominator.to_le_bytes().into())
    }

    /// The numerator: an integer with the fraction's sign.
    pub fn numerator(&self) -> Self {
        Self(self.0.numerator().clone().into())
    }

    /// The denominator: an integer, at least 1.
    pub fn denominator(&self) -> Self {
        Self(self.0.denominator().clone().into())
    }

    /// The nearest double, which is infinite past the largest one.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    /// The product of that many copies, with 0⁰ = 1.
    #[must_use]
    pub fn pow(&self, exponent: u16) -> Self {
        Self(self.0.pow(exponent as isize))
    }

    /// The quotient, or `None` if `divisor` is 0.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.0.is_zero()).then(|| self / divisor)
    }

    fn quotient(numerator: IBig, denominator: IBig) -> Result<Self, Error> {
        if denominator.is_zero() {
            return Err(Error::out_of_domain("the denominator", 0, "other than 0"));
        }
        Ok(Self(RBig::from_parts_signed(numerator, denominator)))
    }
}

operators! { Rational:
    Add add, AddAssign add_assign, |x, y| Rational(&x.0 + &y.0);
    Sub sub, SubAssign sub_assign, |x, y| Rational(&x.0 - &y.0);
    Mul mul, MulAssign mul_assign, |x, y| Rational(&x.0 * &y.0);
    Div div, DivAssign div_assign, |x, y| Rational(&x.0 / &y.0);
}

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -self.clone()
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

impl Product for Rational {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, |product, factor| product * factor)
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Rational {
            fn from(value: $integer) -> Self {
                Self(value.into())
            }
        }
    )*};
}

from_integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl FromStr for Rational {
    type Err = Error;

    /// Reads `p/q` or `p` in decimal digits, where `p` may have a sign.
    fn from_str(text: &str) -> Result<Self, Error> {
        let whole = |digits: &str| {
            let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
            digits.parse::<IBig>().ok().filter(|_| is_plain)
        };
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (above, below) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        let (Some(above), Some(below)) = (whole(above), whole(below)) else {
            return Err(Error::out_of_domain(
                "the fraction",
                format!("'{text}'"),
                "like 7/8 or -3",
            ));
        };
        Self::quotient(if text.starts_with('-') { -above } else { above }, below)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = (self.0.numerator(), self.0.denominator());
        let text = if denominator.is_one() {
            numerator.to_string()
        } else {
            format!("{numerator}/{denominator}")
        };
        let unsigned = text.trim_start_matches('-');
        f.pad_integral(unsigned.len() == text.len(), "", unsigned)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
