//! Parallel iteration, extension, collection and algebra for a set, with rayon.
//!
//! ```
//! use linprobe_map::HashSet;
//! use rayon::prelude::*;
//!
//! let [a, b]: [HashSet<u32>; 2] = [1..4, 3..6].map(|range| range.into_par_iter().collect());
//! assert_eq!(a.par_union(&b).sum::<u32>(), 15);
//! ```

use core::hash::{BuildHasher, Hash};

use rayon::prelude::*;

use super::HashSet;
use crate::{
    forward::{forward_parallel, forward_trait, opaque_debug},
    raw::{Allocator, Global, parallel},
};

/// A parallel iterator over the values of a [`HashSet`].
pub struct ParIter<'a, T> {
    inner: parallel::ParIter<'a, (T, ())>,
}

/// The parallel iterator returned by [`HashSet::par_drain`].
pub struct ParDrain<'a, T> {
    inner: parallel::ParDrain<'a, (T, ())>,
}

/// An owning parallel iterator over the values of a [`HashSet`].
pub struct IntoParIter<T, A: Allocator = Global> {
    inner: parallel::IntoParIter<(T, ()), A>,
}

forward_parallel!(['a, T: Sync] ParIter<'a, T>, |(value, ())| -> &'a T { value });
forward_parallel!([T: Send] ParDrain<'_, T>, |(value, ())| -> T { value });
forward_parallel!([T: Send, A: Allocator + Send] IntoParIter<T, A>, |(value, ())| -> T { value });

forward_trait!(Clone for ParIter<'a, T>);
opaque_debug!(ParIter<'a, T>, ParDrain<'a, T>, IntoParIter<T; A>);

impl<T: Send, S, A: Allocator> HashSet<T, S, A> {
    /// Like [`drain`](Self::drain), but in parallel.
    pub fn par_drain(&mut self) -> ParDrain<'_, T> {
        ParDrain { inner: self.map.table.par_drain() }
    }
}

/// # Parallel algebra
///
/// The module [`rayon`](self) has an example.
impl<T: Eq + Hash + Sync, S: BuildHasher + Sync, A: Allocator + Sync> HashSet<T, S, A> {
    /// Like [`difference`](Self::difference), but in parallel.
    pub fn par_difference<'a>(&'a self, other: &'a Self) -> impl ParallelIterator<Item = &'a T> {
        self.par_iter().filter(|&value| !other.contains(value))
    }

    /// Like [`symmetric_difference`](Self::symmetric_difference), but in parallel.
    pub fn par_symmetric_difference<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl ParallelIterator<Item = &'a T> {
        self.par_difference(other).chain(other.par_difference(self))
    }

    /// Like [`intersection`](Self::intersection), but in parallel.
    pub fn par_intersection<'a>(&'a self, other: &'a Self) -> impl ParallelIterator<Item = &'a T> {
        let (smaller, larger) = self.by_length(other);
        smaller.par_iter().filter(|&value| larger.contains(value))
    }

    /// Like [`union`](Self::union), but in parallel.
    pub fn par_union<'a>(&'a self, other: &'a Self) -> impl ParallelIterator<Item = &'a T> {
        let (smaller, larger) = other.by_length(self);
        larger.par_iter().chain(smaller.par_difference(larger))
    }

    /// Like [`is_disjoint`](Self::is_disjoint), but in parallel.
    pub fn par_is_disjoint(&self, other: &Self) -> bool {
        !self.par_intersection(other).any(|_| true)
    }

    /// Like [`is_subset`](Self::is_subset), but in parallel.
    pub fn par_is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && !self.par_difference(other).any(|_| true)
    }

    /// Like [`is_superset`](Self::is_superset), but in parallel.
    pub fn par_is_superset(&self, other: &Self) -> bool {
        other.par_is_subset(self)
    }

    /// Like `==`, but in parallel.
    pub fn par_eq(&self, other: &Self) -> bool {
        self.map.par_eq(&other.map)
    }
}

impl<'a, T: Sync, S, A: Allocator> IntoParallelIterator for &'a HashSet<T, S, A> {
    type Item = &'a T;
    type Iter = ParIter<'a, T>;

    fn into_par_iter(self) -> Self::Iter {
        ParIter { inner: self.map.table.par_iter() }
    }
}

impl<T: Send, S, A: Allocator + Send> IntoParallelIterator for HashSet<T, S, A> {
    type Item = T;
    type Iter = IntoParIter<T, A>;

    fn into_par_iter(self) -> Self::Iter {
        IntoParIter { inner: self.map.table.into_par_iter() }
    }
}

/// The values are produced in parallel, and then inserted in order on one thread.
impl<T: Eq + Hash + Send, S: BuildHasher, A: Allocator> ParallelExtend<T> for HashSet<T, S, A> {
    fn par_extend<I: IntoParallelIterator<Item = T>>(&mut self, values: I) {
        self.map.par_extend(values.into_par_iter().map(|value| (value, ())));
    }
}

impl<'a, T, S, A> ParallelExtend<&'a T> for HashSet<T, S, A>
where
    T: Eq + Hash + Copy + Sync,
    S: BuildHasher,
    A: Allocator,
{
    fn par_extend<I: IntoParallelIterator<Item = &'a T>>(&mut self, values: I) {
        self.map.par_extend(values.into_par_iter().map(|value| (value, &())));
    }
}

impl<T: Eq + Hash + Send, S: BuildHasher + Default> FromParallelIterator<T> for HashSet<T, S> {
    fn from_par_iter<I: IntoParallelIterator<Item = T>>(values: I) -> Self {
        Self { map: values.into_par_iter().map(|value| (value, ())).collect() }
    }
}
