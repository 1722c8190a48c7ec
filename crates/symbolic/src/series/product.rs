//! The labelled product and its inverse.
//!
//! Counts are convolved with binomial weights, so integer counts stay integers. Most series here
//! are sparse (an almost full table has one length for each number of keys), so both operations
//! visit only pairs of terms that are not zero.

use std::mem;

use dashu_int::IBig;

use super::Series;
use crate::{Error, integer::binomial_diagonal, polynomial::Polynomial};

/// A term that is not zero, after its buckets and keys.
type Term<'a> = (u64, u64, &'a Polynomial);

impl Series {
    /// The quotient of two series.
    ///
    /// Fails if the divisor has no term free of z and w, or if a coefficient of the quotient is
    /// not a polynomial in q and 1/q.
    ///
    /// ```
    /// use linprobe_symbolic::{Order, Series};
    ///
    /// let order = Order::new(0, 4)?;
    /// let (z, q) = (Series::z(order), Series::q(order));
    /// assert_eq!(q.divide(&(1 - &z))?.count(0, 4, 1)?, 24.into());
    /// assert_eq!(z.divide(&q)?.count(0, 1, -1)?, 1.into());
    /// assert!(z.divide(&(1 - q)).is_err());
    /// # Ok::<(), linprobe_symbolic::Error>(())
    /// ```
    pub fn divide(&self, divisor: &Self) -> Result<Self, Error> {
        let negated = -divisor;
        let terms = negated.nonzero_terms();
        let [(0, 0, _), rest @ ..] = terms.as_slice() else {
            return Err(Error::NoConstantTerm);
        };
        let order = self.order.common(divisor.order);
        let mut quotient = Self::from_terms(order, |m, n| self.term(m, n).clone());
        for keys in 0..=order.keys() {
            let ways = binomial_diagonal(keys, order.keys() - keys);
            for buckets in 0..=order.buckets() {
                let position = order.position(buckets, keys);
                let left = mem::replace(&mut quotient.terms[position], Polynomial::ZERO).reduced();
                let term = left.divided_by(divisor.term(0, 0));
                let term = term.ok_or(Error::NotDivisible { buckets, keys })?;
                quotient.add_products((buckets, keys, &term), rest, &ways);
                quotient.terms[position] = term;
            }
        }
        Ok(quotient)
    }

    /// The product of that many copies. See [`Series`] for an example.
    pub fn pow(&self, exponent: u16) -> Self {
        match exponent {
            0 => Self::constant(self.order, 1),
            1 => self.clone(),
            _ if exponent.is_multiple_of(2) => self.times(self).pow(exponent / 2),
            _ => self.times(&self.pow(exponent - 1)),
        }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let order = self.order.common(other.order);
        let mut product = Self::constant(order, 0);
        let others = other.nonzero_terms();
        for same_keys in self.nonzero_terms().chunk_by(|a, b| a.1 == b.1) {
            let keys = same_keys[0].1;
            let ways = binomial_diagonal(keys, order.keys().saturating_sub(keys));
            same_keys.iter().for_each(|&term| product.add_products(term, &others, &ways));
        }
        Self { order, terms: product.terms.into_iter().map(Polynomial::reduced).collect() }
    }

    /// By increasing keys.
    fn nonzero_terms(&self) -> Vec<Term<'_>> {
        let terms = self.order.sizes().zip(&self.terms);
        terms.filter(|(_, term)| !term.is_zero()).map(|((m, n), term)| (m, n, term)).collect()
    }

    /// Adds the product of one term and each of `others`, where `ways[j]` is C(keys + j, j).
    fn add_products(&mut self, (buckets, keys, term): Term, others: &[Term], ways: &[IBig]) {
        if term.is_zero() {
            return;
        }
        let order = self.order;
        for &(m, n, other) in others.iter().take_while(|&&(_, n, _)| keys + n <= order.keys()) {
            if buckets + m <= order.buckets() {
                let sum = &mut self.terms[order.position(buckets + m, keys + n)];
                sum.add_product(&ways[n as usize], term, other);
            }
        }
    }
}
