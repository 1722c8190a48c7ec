//! Truncated power series: their constructors, accessors and term-by-term operations.

mod operators;
mod product;

use dashu_int::IBig;

use crate::{
    Error, Order, Rational,
    error::{BUCKETS, KEYS, check},
    polynomial::Polynomial,
};

/// A series Σ A(m, n, k) · w^(bm) · zⁿ/n! · qᵏ with exact rational *counts* A, up to an [`Order`].
///
/// z marks the keys, w the slots and q the value of a statistic. As w occurs only in powers of w^b,
/// one for each bucket, a series need not know b. Nothing is truncated in q: each coefficient is a
/// whole polynomial, in which negative powers are allowed. It takes memory for every power between
/// its lowest and its highest.
///
/// `+`, `-` and `*` take series, by value or by reference, and integers. The sum is the disjoint
/// union and the product is the labelled product. The result has the terms that both orders have.
///
/// ```
/// use linprobe_symbolic::{Order, Series, bucket};
///
/// // Two buckets, where q marks the keys that hash to the first.
/// let bucket = bucket(Order::new(2, 4)?);
/// let table = bucket.z_to_zq() * &bucket;
/// assert_eq!(table.counts(2, 4)?, [1, 4, 6, 4, 1].map(Into::into));
/// assert_eq!(table.at_q_one().count(2, 4, 0)?, 16.into());
/// assert_eq!(table.diff_q().at_q_one().count(2, 4, 0)?, 32.into());
///
/// let q = Series::q(table.order());
/// assert_eq!((1 - q.pow(3)).divide(&(1 - &q))?, 1 + &q + &q * &q);
/// # Ok::<(), linprobe_symbolic::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Series {
    order: Order,
    /// One for each of `order.sizes()`.
    terms: Vec<Polynomial>,
}

impl Series {
    /// A number.
    pub fn constant(order: Order, value: impl Into<Rational>) -> Self {
        Self::monomial(order, (0, 0), Polynomial::new([value.into()]))
    }

    /// z: one key.
    pub fn z(order: Order) -> Self {
        Self::monomial(order, (0, 1), Polynomial::constant(1))
    }

    /// w^b: one empty bucket.
    pub fn w(order: Order) -> Self {
        Self::monomial(order, (1, 0), Polynomial::constant(1))
    }

    /// q: one unit of the statistic.
    pub fn q(order: Order) -> Self {
        Self::monomial(order, (0, 0), Polynomial::constant(1).shifted(1))
    }

    /// The series whose [`counts`](Self::counts) are `counts(buckets, keys)`.
    ///
    /// ```
    /// use linprobe_symbolic::{Order, Series, bucket, seq};
    ///
    /// let order = Order::new(3, 5)?;
    /// let tables = Series::from_counts(order, |m, n| [m.pow(n as u32)]);
    /// assert_eq!(tables, seq(bucket(order))?);
    /// # Ok::<(), linprobe_symbolic::Error>(())
    /// ```
    pub fn from_counts<C>(order: Order, mut counts: impl FnMut(u64, u64) -> C) -> Self
    where
        C: IntoIterator<Item: Into<Rational>>,
    {
        Self::from_terms(order, |m, n| Polynomial::new(counts(m, n).into_iter().map(Into::into)))
    }

    /// Where the series is truncated.
    pub fn order(&self) -> Order {
        self.order
    }

    /// n!·\[zⁿ w^(bm) qᵏ\], for m `buckets` and n `keys`. Fails past the order.
    pub fn count(&self, buckets: u64, keys: u64, k: i64) -> Result<Rational, Error> {
        Ok(self.known_term(buckets, keys)?.coefficient(k))
    }

    /// The [`count`](Self::count) for k = 0, 1, … up to the last that is not zero.
    ///
    /// Fails past the order, and if q has a negative power there.
    pub fn counts(&self, buckets: u64, keys: u64) -> Result<Vec<Rational>, Error> {
        let term = self.known_term(buckets, keys)?;
        let powers = term.powers();
        if powers.start < 0 {
            return Err(Error::NegativePower { buckets, keys, power: powers.start });
        }
        Ok((0..powers.end).map(|k| term.coefficient(k)).collect())
    }

    /// The terms for which `keep(buckets, keys)` holds.
    ///
    /// ```
    /// use linprobe_symbolic::{Order, bucket};
    ///
    /// let not_full = bucket(Order::new(1, 5)?).filter(|_, keys| keys < 4);
    /// assert_eq!((not_full.count(1, 3, 0)?, not_full.count(1, 4, 0)?), (1.into(), 0.into()));
    /// # Ok::<(), linprobe_symbolic::Error>(())
    /// ```
    pub fn filter(&self, mut keep: impl FnMut(u64, u64) -> bool) -> Self {
        self.map(|m, n, term| if keep(m, n) { term.clone() } else { Polynomial::ZERO })
    }

    /// The derivative in q, the paper's ∂_q.
    pub fn diff_q(&self) -> Self {
        self.map(|_, _, term| term.map_powers(|k| (k, k - 1)))
    }

    /// The value at q = 1, the paper's U_q.
    pub fn at_q_one(&self) -> Self {
        self.map(|_, _, term| term.map_powers(|_| (1, 0)))
    }

    /// A(zq, w, q): q also marks each key.
    pub fn z_to_zq(&self) -> Self {
        self.map(|_, keys, term| term.clone().shifted(keys as i64))
    }

    /// A(z, w·q^(1/b), q): q also marks each bucket.
    pub fn w_to_wq(&self) -> Self {
        self.map(|buckets, _, term| term.clone().shifted(buckets as i64))
    }

    /// A series without q, whose counts are integers.
    pub(crate) fn from_integers(order: Order, count: impl Fn(u64, u64) -> Option<IBig>) -> Self {
        Self::from_terms(order, |m, n| count(m, n).map_or(Polynomial::ZERO, Polynomial::constant))
    }

    pub(crate) fn from_terms(order: Order, mut term: impl FnMut(u64, u64) -> Polynomial) -> Self {
        Self { order, terms: order.sizes().map(|(m, n)| term(m, n)).collect() }
    }

    /// The size must lie within the order.
    pub(crate) fn term(&self, buckets: u64, keys: u64) -> &Polynomial {
        &self.terms[self.order.position(buckets, keys)]
    }

    pub(crate) fn map(&self, mut image: impl FnMut(u64, u64, &Polynomial) -> Polynomial) -> Self {
        Self::from_terms(self.order, |m, n| image(m, n, self.term(m, n)))
    }

    fn monomial(order: Order, size: (u64, u64), term: Polynomial) -> Self {
        Self::from_terms(order, |m, n| if (m, n) == size { term.clone() } else { Polynomial::ZERO })
    }

    fn known_term(&self, buckets: u64, keys: u64) -> Result<&Polynomial, Error> {
        check(BUCKETS, buckets, 0..=self.order.buckets())?;
        check(KEYS, keys, 0..=self.order.keys())?;
        Ok(self.term(buckets, keys))
    }
}
