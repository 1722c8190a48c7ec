//! The iterators over one set.

use core::{fmt, iter::FusedIterator};

use super::HashSet;
use crate::raw::{Allocator, Global};
use crate::{
    forward::{forward_iterator, forward_trait},
    raw,
};

impl<T, S, A: Allocator> HashSet<T, S, A> {
    /// Iterates over the values in arbitrary order.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::from([1, 2, 3]).iter().sum::<u32>(), 6);
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { inner: self.map.table.iter() }
    }

    /// Removes and yields all values, and keeps the allocation. Dropping the iterator drops the rest.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::from([1, 2, 3]);
    /// assert_eq!(set.drain().max(), Some(3));
    /// assert!(set.is_empty());
    /// ```
    #[inline]
    pub fn drain(&mut self) -> Drain<'_, T> {
        Drain { inner: self.map.table.drain() }
    }

    /// Lazily removes and yields the values for which `wanted` returns true. `wanted` sees each
    /// value at most once. Values not reached stay in the set.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::from([1, 2, 3]);
    /// assert!(set.extract_if(|number| number % 2 == 0).eq([2]));
    /// assert_eq!(set.len(), 2);
    /// ```
    #[inline]
    pub fn extract_if<F: FnMut(&T) -> bool>(&mut self, wanted: F) -> ExtractIf<'_, T, F> {
        ExtractIf { inner: self.map.table.extract(), wanted }
    }
}

impl<'a, T, S, A: Allocator> IntoIterator for &'a HashSet<T, S, A> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T, S, A: Allocator> IntoIterator for HashSet<T, S, A> {
    type Item = T;
    type IntoIter = IntoIter<T, A>;

    #[inline]
    fn into_iter(self) -> IntoIter<T, A> {
        IntoIter { inner: self.map.table.into_iter() }
    }
}

/// The iterator returned by [`HashSet::iter`].
pub struct Iter<'a, T> {
    inner: raw::Iter<'a, (T, ())>,
}

/// An owning iterator over the values of a [`HashSet`].
pub struct IntoIter<T, A: Allocator = Global> {
    inner: raw::IntoIter<(T, ()), A>,
}

/// The iterator returned by [`HashSet::drain`].
pub struct Drain<'a, T> {
    inner: raw::Drain<'a, (T, ())>,
}

forward_iterator!(Iter<'a, T>, |(value, _)| -> &'a T { value }, Debug for T: |(value, _)| value);
forward_iterator!(IntoIter<T; A>, |(value, _)| -> T { value }, Debug for T: |(value, _)| value);
forward_iterator!(Drain<'a, T>, |(value, _)| -> T { value }, Debug for T: |(value, _)| value);

forward_trait!(Clone for Iter<'a, T>);
forward_trait!(Default for Iter<'a, T>, IntoIter<T>);

/// The iterator returned by [`HashSet::extract_if`].
#[must_use = "nothing is removed until this is iterated; `retain` removes at once"]
pub struct ExtractIf<'a, T, F> {
    inner: raw::Extract<'a, (T, ())>,
    wanted: F,
}

impl<T, F: FnMut(&T) -> bool> Iterator for ExtractIf<'_, T, F> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.inner.next(|(value, ())| (self.wanted)(value)).map(|(value, ())| value)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.inner.size_hint()
    }
}

impl<T, F: FnMut(&T) -> bool> FusedIterator for ExtractIf<'_, T, F> {}

impl<T, F> fmt::Debug for ExtractIf<'_, T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").finish_non_exhaustive()
    }
}
