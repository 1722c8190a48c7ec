//! What the limit model and the exact model share.

use std::{fmt::Debug, time::Duration};

use crate::{Distribution, Error, ExactModel, LimitModel, Statistic};

mod sealed {
    pub trait Sealed {}

    impl Sealed for crate::ExactModel {}
    impl Sealed for crate::LimitModel {}
}

/// A [`LimitModel`] or an [`ExactModel`], for code that serves either. No other type can
/// implement it.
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
    /// The law of `statistic`.
    fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error>;

    /// The mean of `statistic`, which may be known where its law is not.
    fn mean(&self, statistic: Statistic) -> Result<f64, Error>;

    /// About how long the law of `statistic` and its moments take on an ordinary core, without
    /// computing them. It is given for LCFS and for [a whole table](Statistic::is_of_whole_table),
    /// which may take seconds or far more, and is zero for the others and for what is refused.
    fn time_needed(&self, statistic: Statistic) -> Duration;
}

impl Model for LimitModel {
    fn time_needed(&self, statistic: Statistic) -> Duration {
        let seconds = self.lcfs_seconds().ok().filter(|_| statistic == Statistic::DisplacementLcfs);
        Duration::from_secs_f64(seconds.unwrap_or(0.0))
    }

    fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
        Self::distribution(self, statistic)
    }

    fn mean(&self, statistic: Statistic) -> Result<f64, Error> {
        Self::mean(self, statistic)
    }
}

impl Model for ExactModel {
    fn time_needed(&self, statistic: Statistic) -> Duration {
        Duration::from_secs_f64(self.seconds(statistic).unwrap_or(0.0))
    }

    fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
        Self::distribution(self, statistic)
    }

    fn mean(&self, statistic: Statistic) -> Result<f64, Error> {
        Self::mean(self, statistic)
    }
}
