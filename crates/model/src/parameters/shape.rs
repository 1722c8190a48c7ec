//! The sizes of a table, each in a type of its own so that they cannot be swapped.

use crate::{Error, Load, Statistic, numeric::search::least_where};

/// The number of slots in a bucket, `b`; at least 1.
///
/// ```
/// # use linprobe_model::BucketSize;
/// assert_eq!(BucketSize::new(8).map(BucketSize::get), Ok(8));
/// assert!(BucketSize::new(0).is_err());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BucketSize(u64);

impl BucketSize {
    /// Fails on 0.
    pub fn new(slots: u64) -> Result<Self, Error> {
        (slots > 0).then_some(Self(slots)).ok_or(Error::ZeroBucketSize)
    }

    /// The number of slots.
    pub fn get(self) -> u64 {
        self.0
    }
}

/// The number of buckets in a table, `m`; at least 1. See [`Shape`] for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BucketCount(u64);

impl BucketCount {
    /// Fails on 0.
    pub fn new(buckets: u64) -> Result<Self, Error> {
        (buckets > 0).then_some(Self(buckets)).ok_or(Error::ZeroBuckets)
    }

    /// The number of buckets.
    pub fn get(self) -> u64 {
        self.0
    }
}

/// The number of keys in a table, `n`. See [`Shape`] for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KeyCount(u64);

impl KeyCount {
    /// Every number is valid.
    pub fn new(keys: u64) -> Self {
        Self(keys)
    }

    /// The number of keys.
    pub fn get(self) -> u64 {
        self.0
    }
}

/// A table of `m` buckets of `b` slots, and the `n` keys that are inserted into it.
///
/// There may be more keys than slots, for a table that loses keys off its end. [`Shape::check_fit`]
/// rules that out.
///
/// ```
/// use linprobe_model::{BucketCount, BucketSize, KeyCount, Shape};
///
/// let shape = Shape::new(BucketSize::new(20)?, BucketCount::new(500)?, KeyCount::new(9000))?;
/// assert_eq!(shape.slots(), 10_000);
/// assert_eq!(shape.load()?.get(), 0.9);
/// assert_eq!(Shape::for_keys(shape.bucket_size(), shape.keys(), "90%".parse()?)?, shape);
/// assert_eq!(Shape::filled_to(shape.bucket_size(), shape.buckets(), "90%".parse()?)?, shape);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shape {
    bucket_size: BucketSize,
    buckets: BucketCount,
    keys: KeyCount,
}

impl Shape {
    /// Fails if the number of slots does not fit in 64 bits.
    pub fn new(
        bucket_size: BucketSize,
        buckets: BucketCount,
        keys: KeyCount,
    ) -> Result<Self, Error> {
        match bucket_size.0.checked_mul(buckets.0) {
            Some(_) => Ok(Self { bucket_size, buckets, keys }),
            None => Err(Error::TooManySlots { bucket_size: bucket_size.0, buckets: buckets.0 }),
        }
    }

    /// The table with the fewest buckets that holds `keys` at no more than `load`.
    pub fn for_keys(bucket_size: BucketSize, keys: KeyCount, load: Load) -> Result<Self, Error> {
        Self::with_fewest_buckets(bucket_size, keys, load.get())
    }

    pub(crate) fn with_fewest_buckets(
        bucket_size: BucketSize,
        keys: KeyCount,
        load: f64,
    ) -> Result<Self, Error> {
        let slots = least_where(|slots| slots > 0 && keys.0 as f64 / slots as f64 <= load);
        if slots == u64::MAX {
            let cause = "is so low that these keys need more slots than 64 bits can count";
            return Err(Error::InvalidLoad { value: format!("{load:?}"), cause: cause.to_owned() });
        }
        Self::new(bucket_size, BucketCount(slots.div_ceil(bucket_size.0)), keys)
    }

    /// The table of `buckets` with the most keys that do not take it above `load`.
    pub fn filled_to(
        bucket_size: BucketSize,
        buckets: BucketCount,
        load: Load,
    ) -> Result<Self, Error> {
        Self::with_most_keys(bucket_size, buckets, load.get())
    }

    pub(crate) fn with_most_keys(
        bucket_size: BucketSize,
        buckets: BucketCount,
        load: f64,
    ) -> Result<Self, Error> {
        let empty = Self::new(bucket_size, buckets, KeyCount(0))?;
        let too_many = least_where(|keys| keys as f64 / empty.slots() as f64 > load);
        if too_many == u64::MAX {
            let cause = "is so high that these buckets get more keys than 64 bits can count";
            return Err(Error::InvalidLoad { value: format!("{load:?}"), cause: cause.to_owned() });
        }
        Ok(Self { keys: KeyCount(too_many - 1), ..empty })
    }

    pub(crate) fn with_keys(self, keys: u64) -> Self {
        Self { keys: KeyCount(keys), ..self }
    }

    /// The slots must still fit in 64 bits.
    pub(crate) fn with_more_buckets(self, more: u64) -> Self {
        Self { buckets: BucketCount(self.buckets.0 + more), ..self }
    }

    /// The slots in a bucket, `b`.
    pub fn bucket_size(self) -> BucketSize {
        self.bucket_size
    }

    /// The buckets in the table, `m`.
    pub fn buckets(self) -> BucketCount {
        self.buckets
    }

    /// The keys inserted into the table, `n`.
    pub fn keys(self) -> KeyCount {
        self.keys
    }

    /// The slots in the table, `bm`.
    pub fn slots(self) -> u64 {
        self.bucket_size.0 * self.buckets.0
    }

    /// The slots left once the keys are in; 0 if they do not fit.
    pub fn free_slots(self) -> u64 {
        self.slots().saturating_sub(self.keys.0)
    }

    /// Fails if there are more keys than slots.
    pub fn check_fit(self) -> Result<(), Error> {
        let (keys, slots) = (self.keys.0, self.slots());
        if keys > slots {
            let (bucket_size, buckets) = (self.bucket_size.0, self.buckets.0);
            return Err(Error::TooManyKeys { keys, slots, bucket_size, buckets });
        }
        Ok(())
    }

    /// The load `n / bm`. Fails for a table that is empty or has no free slot.
    pub fn load(self) -> Result<Load, Error> {
        Load::from_ratio(self.keys.0, self.slots())
    }
}

impl Statistic {
    /// Fails if a table of this `shape` has no such statistic.
    ///
    /// A statistic of a key needs at least one key, and a statistic of a miss or a block needs a
    /// free slot. With more keys than slots, only `overflow` and `home-keys` are defined.
    ///
    /// ```
    /// use linprobe_model::{BucketCount, BucketSize, KeyCount, Shape, Statistic};
    ///
    /// let full = Shape::new(BucketSize::new(2)?, BucketCount::new(3)?, KeyCount::new(6))?;
    /// assert!(Statistic::DisplacementFcfs.check_defined(full).is_ok());
    /// assert!(Statistic::Miss.check_defined(full).is_err());
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn check_defined(self, shape: Shape) -> Result<(), Error> {
        if !matches!(self, Self::Overflow | Self::HomeKeys) {
            shape.check_fit()?;
        }
        let (is_empty, is_full) = (shape.keys().get() == 0, shape.free_slots() == 0);
        let cause = match self {
            Self::Miss | Self::MissKeys if is_full => "it is full, so a miss never ends",
            Self::Block | Self::BlockAtBucket | Self::LongestBlock if is_full => {
                "it is full, so a block never ends"
            }
            Self::DisplacementFcfs
            | Self::DisplacementRobinHood
            | Self::DisplacementLcfs
            | Self::MaxDisplacementFcfs
            | Self::MaxDisplacementRobinHood
            | Self::TotalDisplacement
            | Self::HomeRank
            | Self::RobinHoodRank
                if is_empty =>
            {
                "it holds no key"
            }
            _ => return Ok(()),
        };
        Err(Error::Undefined { statistic: self, cause: cause.to_owned() })
    }
}
