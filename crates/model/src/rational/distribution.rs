//! A distribution whose probabilities are integers over a common denominator.

use std::fmt;

use dashu_int::UBig;

use crate::{Error, Rational, numeric::search::least_where};

/// The probability distribution of a statistic X, in exact fractions.
///
/// ```
/// use linprobe_model::{BucketCount, BucketSize, KeyCount, RationalModel, Shape, Statistic};
///
/// // Six cars look for a place in a street that has two.
/// let shape = Shape::new(BucketSize::new(1)?, BucketCount::new(2)?, KeyCount::new(6))?;
/// let lost = RationalModel::new(shape)?.distribution(Statistic::Overflow)?;
///
/// assert_eq!(lost.max(), 5);
/// assert_eq!(lost.pmf(5).to_string(), "1/64");
/// assert_eq!(lost.cdf(4).to_string(), "63/64");
/// assert_eq!(lost.sf(3).to_string(), "1");
/// assert_eq!(lost.quantile(&"63/64".parse()?)?, 4);
/// assert_eq!(lost.isf(&"1/65".parse()?)?, 5);
/// assert!(lost.quantile(&2.into()).is_err());
/// assert_eq!(lost.mean().to_string(), "257/64");
/// assert_eq!(lost.variance().to_string(), "63/4096");
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Clone)]
pub struct RationalDistribution {
    /// The cases with X ≥ k, for k up to the largest value.
    at_least: Vec<UBig>,
    cases: UBig,
}

impl RationalDistribution {
    /// X = k in `counts[k]` out of all `cases`.
    pub(super) fn from_counts(counts: Vec<UBig>, cases: UBig) -> Self {
        Self::from_tails(tails(counts), cases)
    }

    /// X ≥ k in `at_least[k]` out of all `cases`.
    pub(super) fn from_tails(mut at_least: Vec<UBig>, cases: UBig) -> Self {
        while at_least.pop_if(|count| count.is_zero()).is_some() {}
        Self { at_least, cases }
    }

    /// P(X = k).
    pub fn pmf(&self, k: u64) -> Rational {
        self.share(self.at_least(k) - self.above(k))
    }

    /// P(X ≤ k).
    pub fn cdf(&self, k: u64) -> Rational {
        self.share(self.at_least(0) - self.above(k))
    }

    /// P(X > k).
    pub fn sf(&self, k: u64) -> Rational {
        self.share(self.above(k))
    }

    /// The least k with P(X > k) ≤ 1 − `p`, for a `p` from 0 to 1.
    pub fn quantile(&self, p: &Rational) -> Result<u64, Error> {
        check_probability("the quantile's level", p)?;
        self.isf(&(Rational::ONE - p))
    }

    /// The least k with P(X > k) ≤ `tail`, for a `tail` from 0 to 1.
    pub fn isf(&self, tail: &Rational) -> Result<u64, Error> {
        check_probability("the tail", tail)?;
        Ok(least_where(|k| self.sf(k) <= *tail))
    }

    /// E X.
    pub fn mean(&self) -> Rational {
        self.share(self.at_least.iter().skip(1).sum())
    }

    /// E (X − E X)².
    pub fn variance(&self) -> Rational {
        let tails = self.at_least.iter().enumerate().skip(1);
        self.share(tails.map(|(k, count)| count * (2 * k - 1)).sum()) - self.mean().pow(2)
    }

    /// The largest k with P(X = k) > 0.
    pub fn max(&self) -> u64 {
        self.at_least.len() as u64 - 1
    }

    fn at_least(&self, k: u64) -> UBig {
        usize::try_from(k).ok().and_then(|k| self.at_least.get(k)).cloned().unwrap_or_default()
    }

    fn above(&self, k: u64) -> UBig {
        self.at_least(k.saturating_add(1))
    }

    fn share(&self, count: UBig) -> Rational {
        Rational::share(count, self.cases.clone())
    }
}

impl fmt::Debug for RationalDistribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RationalDistribution")
            .field("mean", &self.mean())
            .field("max", &self.max())
            .finish_non_exhaustive()
    }
}

fn check_probability(name: &'static str, value: &Rational) -> Result<(), Error> {
    if (Rational::ZERO..=Rational::ONE).contains(value) {
        return Ok(());
    }
    Err(Error::out_of_domain(name, value, "from 0 to 1"))
}

/// The sum of `counts[k..]`, for each k.
pub(super) fn tails(mut counts: Vec<UBig>) -> Vec<UBig> {
    for k in (1..counts.len()).rev() {
        counts[k - 1] = &counts[k - 1] + &counts[k];
    }
    counts
}
