//! The interface that all models share.

use std::{fmt::Debug, time::Duration};

use crate::{
    Distribution, DoubleHashingModel, Error, ExactModel, LimitModel, ProbeLimitModel,
    RepeatedKeysModel, Statistic,
};

mod sealed {
    pub trait Sealed {}
}

/// The interface that [`LimitModel`], [`ExactModel`], [`ProbeLimitModel`], [`RepeatedKeysModel`]
/// and [`DoubleHashingModel`] share. No other type can implement it.
///
/// ```
/// use linprobe_model::{Error, LimitModel, Model, Statistic};
/// # use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape};
///
/// fn reads_per_hit(model: &dyn Model) -> Result<f64, Error> {
///     Ok(1.0 + model.mean(Statistic::DisplacementFcfs)?)
/// }
///
/// let shape = Shape::new(BucketSize::new(5)?, BucketCount::new(500)?, KeyCount::new(2475))?;
/// assert_eq!(format!("{:.2}", reads_per_hit(&ExactModel::new(shape))?), "5.13");
/// assert_eq!(format!("{:.2}", reads_per_hit(&LimitModel::for_shape(shape)?)?), "10.77");
/// # Ok::<(), Error>(())
/// ```
pub trait Model: sealed::Sealed + Debug + Send + Sync {
    /// The distribution of `statistic`.
    fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error>;

    /// The mean of `statistic`, which may be known even if its distribution is not.
    fn mean(&self, statistic: Statistic) -> Result<f64, Error>;

    /// The variance of `statistic`. That of `total-displacement` is known even if its distribution
    /// is not.
    fn variance(&self, statistic: Statistic) -> Result<f64, Error> {
        Ok(self.distribution(statistic)?.variance())
    }

    /// Estimates how long the distribution of `statistic` and its moments take on a typical core,
    /// without computing them. LCFS and [a table's maxima](Statistic::is_maximum) may take seconds
    /// or much longer. The estimate is zero for other statistics, and for any that would be
    /// refused.
    fn time_needed(&self, statistic: Statistic) -> Duration;
}

/// `seconds` gives the time that a statistic needs, if it is known.
macro_rules! implement_model {
    ($model:ty, $seconds:expr $(, $method:item)*) => {
        impl sealed::Sealed for $model {}

        impl Model for $model {
            fn time_needed(&self, statistic: Statistic) -> Duration {
                let seconds: fn(&Self, Statistic) -> Option<f64> = $seconds;
                Duration::from_secs_f64(seconds(self, statistic).unwrap_or(0.0))
            }

            fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
                Self::distribution(self, statistic)
            }

            fn mean(&self, statistic: Statistic) -> Result<f64, Error> {
                Self::mean(self, statistic)
            }

            $($method)*
        }
    };
}

implement_model!(LimitModel, |model, statistic| {
    model.lcfs_seconds().ok().filter(|_| statistic == Statistic::DisplacementLcfs)
});
implement_model!(
    ExactModel,
    |model, statistic| model.seconds(statistic).ok(),
    fn variance(&self, statistic: Statistic) -> Result<f64, Error> {
        Self::variance(self, statistic)
    }
);
implement_model!(ProbeLimitModel, |_, _| None);
implement_model!(RepeatedKeysModel, |_, _| None);
implement_model!(DoubleHashingModel, |_, _| None);
