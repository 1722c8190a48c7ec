//! A load that may exceed 1, for tables that can drop keys.

use std::{fmt, str::FromStr};

use crate::{BucketCount, BucketSize, Error, KeyCount, Load, Shape};

/// The number of keys sent to a table, divided by its number of slots. Unlike a [`Load`], it may
/// be 1 or more.
///
/// ```
/// use linprobe_model::{BucketCount, BucketSize, OfferedLoad};
///
/// let load: OfferedLoad = "125%".parse()?;
/// let shape = load.shape_with_buckets(BucketSize::new(8)?, BucketCount::new(100)?)?;
/// assert_eq!((shape.keys().get(), shape.slots()), (1000, 800));
/// assert_eq!(OfferedLoad::of_shape(shape)?, "5/4".parse()?);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct OfferedLoad(f64);

impl OfferedLoad {
    /// Fails unless `load` is finite and above 0.
    pub fn new(load: f64) -> Result<Self, Error> {
        format!("{load:?}").parse()
    }

    /// The keys of `shape` divided by its slots. Fails if it has no keys.
    pub fn of_shape(shape: Shape) -> Result<Self, Error> {
        Self::new(shape.keys().get() as f64 / shape.slots() as f64)
    }

    /// The number of keys per slot, α.
    pub fn get(self) -> f64 {
        self.0
    }

    /// The table with the fewest buckets in which `keys` do not exceed this load.
    pub fn shape_for_keys(self, bucket_size: BucketSize, keys: KeyCount) -> Result<Shape, Error> {
        Shape::with_fewest_buckets(bucket_size, keys, self.0)
    }

    /// The table of `buckets` with the most keys that do not exceed this load.
    pub fn shape_with_buckets(
        self,
        bucket_size: BucketSize,
        buckets: BucketCount,
    ) -> Result<Shape, Error> {
        Shape::with_most_keys(bucket_size, buckets, self.0)
    }
}

impl From<Load> for OfferedLoad {
    fn from(load: Load) -> Self {
        Self(load.get())
    }
}

/// Reads a finite number written as a decimal, a percentage or a fraction.
pub(super) fn read_ratio(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let ratio = match (text.split_once('/'), text.trim().strip_suffix('%')) {
        (Some((above, below)), _) => number(above)? / number(below)?,
        // Moving the decimal point rounds once, where dividing by 100 would round twice.
        (None, Some(percent)) => number(&format!("{}e-2", number(percent)?))?,
        (None, None) => number(text)?,
    };
    ratio.is_finite().then_some(ratio)
}

impl FromStr for OfferedLoad {
    type Err = Error;

    /// Reads a decimal (`1.25`), a percentage (`125%`) or a fraction (`5/4`).
    fn from_str(text: &str) -> Result<Self, Error> {
        let cause = match read_ratio(text) {
            Some(load) if load > 0.0 => return Ok(Self(load)),
            Some(_) => "is not above 0",
            None => "is not a number; write it like 0.9, 125% or 7/8",
        };
        Err(Error::InvalidLoad { value: text.trim().to_owned(), cause: cause.to_owned() })
    }
}

impl fmt::Display for OfferedLoad {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
