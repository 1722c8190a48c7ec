//! The candidate tables of a plan. They are numbered by *room*: how many buckets have been added to
//! the fullest table, or how many keys have been removed from it.

use std::ops::RangeInclusive;

use crate::{
    BucketCount, BucketSize, Error, KeyCount, Shape,
    exact::reach,
    numeric::{search::least_where, tree},
};

/// Tables in order of their *room*: the buckets added to the fullest one, or the keys taken
/// from it. Every cost falls as the room grows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Family {
    fullest: Shape,
    adds_buckets: bool,
}

impl Family {
    pub fn holding(bucket_size: BucketSize, keys: KeyCount) -> Result<Self, Error> {
        if keys.get() == 0 {
            return Err(Error::out_of_domain("the number of keys", 0, "at least 1"));
        }
        let buckets = BucketCount::new(keys.get().div_ceil(bucket_size.get()))?;
        Ok(Self { fullest: Shape::new(bucket_size, buckets, keys)?, adds_buckets: true })
    }

    pub fn with_buckets(bucket_size: BucketSize, buckets: BucketCount) -> Result<Self, Error> {
        let empty = Shape::new(bucket_size, buckets, KeyCount::new(0))?;
        Ok(Self { fullest: empty.with_keys(empty.slots()), adds_buckets: false })
    }

    /// The same family, starting from the fullest table that does not exceed `load`.
    pub fn filled_to(self, load: f64) -> Result<Self, Error> {
        let (bucket_size, shape) = (self.fullest.bucket_size(), self.fullest);
        let fullest = if self.adds_buckets {
            Shape::with_fewest_buckets(bucket_size, shape.keys(), load)?
        } else {
            Shape::with_most_keys(bucket_size, shape.buckets(), load)?
        };
        if fullest.keys().get() == 0 {
            return Err(Error::out_of_domain("the number of slots", shape.slots(), "at least 2"));
        }
        Ok(Self { fullest, ..self })
    }

    /// Whether there is no table with fewer buckets than the fullest.
    pub fn has_one_bucket_left(self) -> bool {
        self.adds_buckets && self.fullest.buckets().get() == 1
    }

    /// That of as many slots as 64 bits count, or of one key.
    pub fn most_room(self) -> u64 {
        if self.adds_buckets {
            u64::MAX / self.fullest.bucket_size().get() - self.fullest.buckets().get()
        } else {
            self.fullest.keys().get() - 1
        }
    }

    pub fn shape(self, room: u64) -> Shape {
        let room = room.min(self.most_room());
        if self.adds_buckets {
            self.fullest.with_more_buckets(room)
        } else {
            self.fullest.with_keys(self.fullest.keys().get() - room)
        }
    }

    /// The room at which each further bucket makes a run e times rarer. Most plans are near it.
    pub fn ordinary_room(self) -> u64 {
        let b = self.fullest.bucket_size().get() as f64;
        let load = tree::inner_root(b.recip().into()).re.exp();
        let room = if self.adds_buckets {
            self.fullest.buckets().get() as f64 * (load.recip() - 1.0)
        } else {
            self.fullest.slots() as f64 * (1.0 - load)
        };
        room as u64
    }

    /// The rooms whose runs have known distributions, the roomiest first. Between tables of few
    /// slots or buckets and those with enough free slots there may be a gap.
    pub fn rooms_with_runs(self) -> Vec<RangeInclusive<u64>> {
        let roomy = least_where(|room| reach::is_roomy(self.shape(room)));
        match least_where(|room| room >= roomy || !reach::has_runs(self.shape(room))) {
            gap if gap >= roomy => vec![0..=self.most_room()],
            0 => vec![roomy..=self.most_room()],
            gap => vec![roomy..=self.most_room(), 0..=gap - 1],
        }
    }

    /// Why even the most room is too little.
    pub fn limit(self) -> &'static str {
        if self.adds_buckets {
            "it needs more slots than 64 bits can count"
        } else {
            "even one key is too many for these buckets"
        }
    }
}
