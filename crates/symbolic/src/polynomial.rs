//! The coefficients of a series: polynomials in q and 1/q.
//!
//! Counts are nearly always integers, so the numerators share one denominator. While that is 1,
//! arithmetic takes no greatest common divisor.

use std::iter;

use dashu_int::{
    IBig, UBig,
    ops::{DivRem, Gcd, UnsignedAbs},
};

use crate::{
    Rational,
    integer::{fraction, parts},
};

/// In lowest terms and with no zero at either end, except between `add_product` and `reduced`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Polynomial {
    /// The power of q that the first numerator belongs to.
    lowest: i64,
    numerators: Vec<IBig>,
    denominator: UBig,
}

impl Polynomial {
    pub const ZERO: Self = Self { lowest: 0, numerators: Vec::new(), denominator: UBig::ONE };

    /// With these coefficients of q⁰, q¹, ….
    pub fn new(coefficients: impl IntoIterator<Item = Rational>) -> Self {
        let mut sum = Self::ZERO;
        for coefficient in coefficients {
            let (numerator, denominator) = parts(&coefficient);
            let numerator = numerator * sum.admit(&denominator.unsigned_abs());
            sum.numerators.push(numerator);
        }
        sum.reduced()
    }

    pub fn constant(value: impl Into<IBig>) -> Self {
        Self { numerators: vec![value.into()], ..Self::ZERO }.reduced()
    }

    /// The q-analogue of `n`: 1 + q + … + qⁿ⁻¹.
    pub fn q_analogue(n: u64) -> Self {
        Self { numerators: vec![IBig::ONE; n as usize], ..Self::ZERO }
    }

    pub fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    /// The powers of q from the lowest to the highest that occurs.
    pub fn powers(&self) -> std::ops::Range<i64> {
        self.lowest..self.lowest + self.numerators.len() as i64
    }

    pub fn coefficient(&self, power: i64) -> Rational {
        if !self.powers().contains(&power) {
            return Rational::ZERO;
        }
        fraction(&self.numerators[(power - self.lowest) as usize], &self.denominator.clone().into())
    }

    /// Times q to that power.
    pub fn shifted(mut self, power: i64) -> Self {
        if !self.is_zero() {
            self.lowest += power;
        }
        self
    }

    /// Replaces each qᵏ by `weight`·q^`power`, as `image(k)` gives them.
    pub fn map_powers(&self, image: impl Fn(i64) -> (i64, i64)) -> Self {
        let mut sum = Self { denominator: self.denominator.clone(), ..Self::ZERO };
        for (k, numerator) in self.powers().zip(&self.numerators) {
            let (weight, power) = image(k);
            sum.span(power, 1)[0] += numerator * weight;
        }
        sum.reduced()
    }

    /// `self` + `weight`·`other`.
    pub fn plus(mut self, weight: i64, other: &Self) -> Self {
        if !other.is_zero() {
            self.add_product(&weight.into(), &Self::q_analogue(1), other);
        }
        self.reduced()
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::ZERO;
        product.add_product(&IBig::ONE, self, other);
        product.reduced()
    }

    /// Adds `weight`·`left`·`right`. This is the inner loop of every product of series.
    pub fn add_product(&mut self, weight: &IBig, left: &Self, right: &Self) {
        let (short, long) = if left.numerators.len() <= right.numerators.len() {
            (left, right)
        } else {
            (right, left)
        };
        if short.is_zero() {
            return;
        }
        let scale = self.admit(&(&left.denominator * &right.denominator));
        let length = short.numerators.len() + long.numerators.len() - 1;
        let sums = self.span(left.lowest + right.lowest, length);
        for (offset, factor) in short.numerators.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            let factor = if scale.is_one() { factor * weight } else { factor * weight * &scale };
            let pairs = sums[offset..].iter_mut().zip(&long.numerators);
            for (sum, numerator) in pairs.filter(|(_, x)| !x.is_zero()) {
                *sum += &factor * numerator;
            }
        }
    }

    /// The quotient by a divisor other than zero, if there is no remainder.
    pub fn divided_by(self, divisor: &Self) -> Option<Self> {
        if self.is_zero() {
            return Some(self);
        }
        // Once the divisor's numerators are coprime, an exact quotient is whole (Gauss's lemma).
        let content = common_factor(divisor.numerators[0].clone().unsigned_abs(), divisor);
        let coprime: Vec<IBig> = divisor.numerators.iter().map(|x| x / &content).collect();
        let mut rest = self.numerators;
        let mut numerators = Vec::new();
        for first in 0..(rest.len() + 1).checked_sub(coprime.len())? {
            let (quotient, remainder) = (&rest[first]).div_rem(&coprime[0]);
            rest[first] = remainder;
            for (left, factor) in rest[first..].iter_mut().zip(&coprime).skip(1) {
                *left -= &quotient * factor;
            }
            numerators.push(quotient * &divisor.denominator);
        }
        let (lowest, denominator) = (self.lowest - divisor.lowest, self.denominator * content);
        rest.iter().all(IBig::is_zero).then(|| Self { lowest, numerators, denominator }.reduced())
    }

    pub fn reduced(mut self) -> Self {
        let Some(last) = self.numerators.iter().rposition(|x| !x.is_zero()) else {
            return Self::ZERO;
        };
        self.numerators.truncate(last + 1);
        let zeros = self.numerators.iter().take_while(|x| x.is_zero()).count();
        self.numerators.drain(..zeros);
        self.numerators.shrink_to_fit();
        self.lowest += zeros as i64;

        let factor = common_factor(self.denominator.clone(), &self);
        if !factor.is_one() {
            self.numerators.iter_mut().for_each(|x| *x = &*x / &factor);
            self.denominator /= factor;
        }
        self
    }

    /// Makes the denominator a multiple of `other`, and says which multiple.
    fn admit(&mut self, other: &UBig) -> UBig {
        if *other == self.denominator {
            return UBig::ONE;
        }
        let missing = other / other.gcd(&self.denominator);
        if !missing.is_one() {
            self.numerators.iter_mut().for_each(|x| *x = &*x * &missing);
            self.denominator *= missing;
        }
        &self.denominator / other
    }

    /// The numerators of `length` powers from `lowest` up, with zeros added as needed.
    fn span(&mut self, lowest: i64, length: usize) -> &mut [IBig] {
        if self.is_zero() {
            self.lowest = lowest;
        } else if lowest < self.lowest {
            let zeros = iter::repeat_n(IBig::ZERO, (self.lowest - lowest) as usize);
            self.numerators.splice(..0, zeros);
            self.lowest = lowest;
        }
        let start = (lowest - self.lowest) as usize;
        if self.numerators.len() < start + length {
            self.numerators.resize(start + length, IBig::ZERO);
        }
        &mut self.numerators[start..start + length]
    }
}

/// The greatest divisor of `factor`, which is not zero, that divides every numerator.
fn common_factor(mut factor: UBig, polynomial: &Polynomial) -> UBig {
    for numerator in &polynomial.numerators {
        if factor.is_one() {
            break;
        }
        factor = factor.gcd(numerator.unsigned_abs());
    }
    factor
}
