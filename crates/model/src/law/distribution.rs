//! The public `Distribution` type, and the internal trait that its representations implement.

use std::{
    fmt,
    ops::ControlFlow,
    sync::{Arc, OnceLock},
};

use num_complex::Complex64;

use crate::{
    Complex, Error,
    index::ToIndex,
    law::moments::{MAX_ORDER, Moments},
    numeric::search::least_where,
    progress::proceed,
};

/// A generating function is answered for up to its radius of convergence to this power. Nearer
/// the singularity it is ruled by probabilities too small for a double.
pub(crate) const PGF_REACH: f64 = 0.9;

/// One representation of a distribution on 0, 1, 2, …. [`Distribution`] adds the shared operations.
pub(crate) trait Law: Send + Sync {
    fn pmf(&self, k: u64) -> f64;

    fn cdf(&self, k: u64) -> f64;

    fn sf(&self, k: u64) -> f64;

    /// A point within a few standard deviations of the mean, about which moments do not cancel.
    fn origin(&self) -> f64;

    /// The moments of X − `origin()`.
    fn moments(&self) -> Moments;

    fn pgf(&self, q: Complex64) -> Complex64;

    /// The largest ln |q| for which `pgf` is accurate.
    fn pgf_reach(&self) -> f64;

    /// For a distribution that is computed value by value: about the seconds that these take.
    fn seconds_at(&self, _values: &[u64]) -> f64 {
        0.0
    }

    fn seconds_for_moments(&self) -> f64 {
        0.0
    }

    /// Computes and caches the values that the moments need, calling `check` before each.
    fn prepare_moments(&self, _check: &dyn Fn() -> ControlFlow<()>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// Every distribution is accurate down to this value, except those of a large finite table.
pub(crate) const SMALLEST_ACCURATE: f64 = 1e-100;

/// The seconds, on an ordinary core, within which a query counts as quick.
const QUICK_VALUES: f64 = 8.0;
const QUICK_MOMENTS: f64 = 4.0;

/// The probability distribution of a statistic X, which takes the values 0, 1, 2, ….
///
/// A query does not get slower or need more memory as its argument grows. The exception is [a
/// table's maxima](crate::Statistic::is_maximum), which are computed at each value when it is asked
/// for, and are NaN if that computation fails its own accuracy check. Cloning is cheap.
///
/// ```
/// use linprobe_model::{BucketSize, LimitModel, Statistic};
///
/// let model = LimitModel::new(BucketSize::new(1)?, "0.9999".parse()?)?;
/// let miss = model.distribution(Statistic::Miss)?;
///
/// let k = miss.quantile(0.999)?;
/// assert!(k > 700_000_000);
/// assert!(miss.sf(k) <= 0.001 && miss.sf(k - 1) > 0.001);
/// assert!((miss.pmf(0) - 0.0001).abs() < 1e-15);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Clone)]
pub struct Distribution {
    law: Arc<dyn Law>,
    /// An origin, and the moments about it.
    moments: Arc<OnceLock<(f64, Moments)>>,
    smallest_accurate: f64,
}

impl Distribution {
    pub(crate) fn new(law: impl Law + 'static) -> Self {
        Self { law: Arc::new(law), moments: Arc::default(), smallest_accurate: SMALLEST_ACCURATE }
    }

    pub(crate) fn accurate_down_to(self, smallest_accurate: f64) -> Self {
        Self { smallest_accurate, ..self }
    }

    /// The absolute error: a probability, mean or variance is within this of the true value, or
    /// else has a relative error of at most 10⁻⁹. It is usually 10⁻¹⁰⁰. It is 10⁻¹⁴ for most
    /// statistics of a large table in the exact model, and 10⁻⁹ for LCFS with more than 64 keys.
    pub fn smallest_accurate(&self) -> f64 {
        self.smallest_accurate
    }

    /// Whether computing the probabilities and tails at all these `values` takes at most a few
    /// seconds. Only a table's maxima can take longer.
    pub fn is_quick_at(&self, values: &[u64]) -> bool {
        self.law.seconds_at(values) <= QUICK_VALUES
    }

    /// Whether the mean, the variance and the other moments take at most a few seconds.
    pub fn has_quick_moments(&self) -> bool {
        self.law.seconds_for_moments() <= QUICK_MOMENTS
    }

    /// Does the slow part of the moments and of ordinary quantiles now, so that they are quick
    /// afterwards. Fails with [`Error::Cancelled`] if `check` returns `Break`.
    #[doc(hidden)]
    pub fn prepare_moments(&self, check: &dyn Fn() -> ControlFlow<()>) -> Result<(), Error> {
        proceed(self.law.prepare_moments(check))
    }

    /// P(X = k).
    pub fn pmf(&self, k: u64) -> f64 {
        self.law.pmf(k).clamp(0.0, 1.0)
    }

    /// P(X ≤ k).
    pub fn cdf(&self, k: u64) -> f64 {
        self.law.cdf(k).clamp(0.0, 1.0)
    }

    /// P(X > k), accurate also where 1 − [`cdf`](Self::cdf) would round to 0.
    pub fn sf(&self, k: u64) -> f64 {
        self.law.sf(k).clamp(0.0, 1.0)
    }

    /// The least k with P(X > k) ≤ 1 − `p`, for 0 ≤ `p` < 1.
    pub fn quantile(&self, p: f64) -> Result<u64, Error> {
        if !(0.0..1.0).contains(&p) {
            return Err(Error::out_of_domain("the quantile's level", p, "at least 0 and below 1"));
        }
        if p < 0.5 { Ok(least_where(|k| self.cdf(k) >= p)) } else { self.isf(1.0 - p) }
    }

    /// The least k with P(X > k) ≤ `tail`, for a `tail` from
    /// [`smallest_accurate`](Self::smallest_accurate) to 1.
    pub fn isf(&self, tail: f64) -> Result<u64, Error> {
        if !(self.smallest_accurate..=1.0).contains(&tail) {
            let domain = format!("from {:e} to 1", self.smallest_accurate);
            return Err(Error::out_of_domain("the tail", format!("{tail:?}"), domain));
        }
        Ok(least_where(|k| self.sf(k) <= tail))
    }

    /// The mean, E X.
    pub fn mean(&self) -> f64 {
        let (origin, about_origin) = self.moments();
        origin + about_origin.get(1)
    }

    /// The variance, E (X − E X)².
    pub fn variance(&self) -> f64 {
        self.central_moments().get(2)
    }

    /// E Xⁿ, for an `order` n up to 4.
    pub fn moment(&self, order: u32) -> Result<f64, Error> {
        let (origin, about_origin) = self.moments();
        Ok(about_origin.shifted(origin).get(checked_order(order)?))
    }

    /// E (X − E X)ⁿ, for an `order` n up to 4.
    pub fn central_moment(&self, order: u32) -> Result<f64, Error> {
        Ok(self.central_moments().get(checked_order(order)?))
    }

    /// The probability generating function E q^X.
    ///
    /// It is given on the closed unit disc and on a larger one, which stops short of the
    /// first singularity; the error for a `q` further out names that disc's radius. The result
    /// is within 10⁻⁹ · E |q|^X + [`smallest_accurate`](Self::smallest_accurate) of the truth.
    ///
    /// ```
    /// # use linprobe_model::{BucketSize, Complex, LimitModel, Statistic};
    /// let model = LimitModel::new(BucketSize::new(1)?, "1/4".parse()?)?;
    /// let occupancy = model.distribution(Statistic::Occupancy)?;
    /// let value = occupancy.pgf(Complex::new(0.0, 1.0))?;
    /// assert!((value - Complex::new(0.75, 0.25)).norm() < 1e-12);
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn pgf(&self, q: Complex) -> Result<Complex, Error> {
        check_in_disc("|q|", q, self.law.pgf_reach())?;
        Ok(Complex::wrap(self.law.pgf(q.inner())))
    }

    fn central_moments(&self) -> Moments {
        let (_, about_origin) = self.moments();
        about_origin.shifted(-about_origin.get(1))
    }

    fn moments(&self) -> (f64, Moments) {
        *self.moments.get_or_init(|| (self.law.origin(), self.law.moments()))
    }
}

impl fmt::Debug for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Distribution");
        if self.has_quick_moments() {
            fields.field("mean", &self.mean()).field("variance", &self.variance());
        }
        fields.finish_non_exhaustive()
    }
}

pub(crate) fn check_in_disc(name: &'static str, z: Complex, ln_radius: f64) -> Result<(), Error> {
    if z.norm().ln() <= ln_radius {
        return Ok(());
    }
    let domain = format!("at most {:?}", ln_radius.exp());
    Err(Error::out_of_domain(name, format!("{:?}", z.norm()), domain))
}

fn checked_order(order: u32) -> Result<usize, Error> {
    if order.to_index() > MAX_ORDER {
        let domain = format!("at most {MAX_ORDER}");
        return Err(Error::out_of_domain("the moment's order", order, domain));
    }
    Ok(order.to_index())
}
