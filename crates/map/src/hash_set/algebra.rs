//! Operations on two sets.

use core::{
    fmt,
    hash::{BuildHasher, Hash},
    iter::{Chain, FusedIterator},
    ops::{BitAnd, BitOr, BitXor, Sub},
};

use super::{HashSet, Iter};
use crate::raw::{Allocator, Global};
use crate::{HashMap, HashTable, forward::forward_trait};

impl<T: Eq + Hash, S: BuildHasher, A: Allocator> HashSet<T, S, A> {
    /// Iterates over the values of `self` that are not in `other`. `&a - &b` collects them.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::from([1, 2]).difference(&HashSet::from([2, 3])).eq(&[1]));
    /// ```
    pub fn difference<'a>(&'a self, other: &'a Self) -> Difference<'a, T, S, A> {
        Difference { inner: Sieve { values: self.iter(), other } }
    }

    /// Iterates over the values that are in exactly one of the sets. `&a ^ &b` collects them.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let (a, b) = (HashSet::from([1, 2]), HashSet::from([2, 3]));
    /// assert_eq!(a.symmetric_difference(&b).sum::<u32>(), 1 + 3);
    /// ```
    pub fn symmetric_difference<'a>(&'a self, other: &'a Self) -> SymmetricDifference<'a, T, S, A> {
        SymmetricDifference { inner: self.difference(other).chain(other.difference(self)) }
    }

    /// Iterates over the values that are in both sets, taken from either. `&a & &b` collects them.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::from([1, 2]).intersection(&HashSet::from([2, 3])).eq(&[2]));
    /// ```
    pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, T, S, A> {
        let (smaller, larger) = self.by_length(other);
        Intersection { inner: Sieve { values: smaller.iter(), other: larger } }
    }

    /// Iterates over the values that are in either set, once each. `&a | &b` collects them.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::from([1, 2]).union(&HashSet::from([2, 3])).count(), 3);
    /// ```
    pub fn union<'a>(&'a self, other: &'a Self) -> Union<'a, T, S, A> {
        let (smaller, larger) = other.by_length(self);
        Union { inner: larger.iter().chain(smaller.difference(larger)) }
    }

    /// Returns true if the sets have no value in common.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::from([1, 2]).is_disjoint(&HashSet::from([3])));
    /// ```
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).next().is_none()
    }

    /// Returns true if `other` contains every value of `self`.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::from([1]).is_subset(&HashSet::from([1, 2])));
    /// ```
    pub fn is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && self.difference(other).next().is_none()
    }

    /// Returns true if `self` contains every value of `other`.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::from([1, 2]).is_superset(&HashSet::from([1])));
    /// ```
    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }

    /// Returns the smaller set and then the larger. In a tie, `self` counts as the smaller.
    pub(super) fn by_length<'a>(&'a self, other: &'a Self) -> (&'a Self, &'a Self) {
        if self.len() <= other.len() { (self, other) } else { (other, self) }
    }
}

/// The values whose presence in `other` is `PRESENT`.
struct Sieve<'a, T, S, A: Allocator, const PRESENT: bool> {
    values: Iter<'a, T>,
    other: &'a HashSet<T, S, A>,
}

impl<T, S, A: Allocator, const PRESENT: bool> Clone for Sieve<'_, T, S, A, PRESENT> {
    fn clone(&self) -> Self {
        Self { values: self.values.clone(), other: self.other }
    }
}

impl<'a, T: Eq + Hash, S: BuildHasher, A: Allocator, const PRESENT: bool> Iterator
    for Sieve<'a, T, S, A, PRESENT>
{
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.values.find(|&value| self.other.contains(value) == PRESENT)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.values.len()))
    }
}

/// The iterator returned by [`HashSet::difference`].
#[must_use = "this is lazy, and changes neither set"]
pub struct Difference<'a, T, S, A: Allocator = Global> {
    inner: Sieve<'a, T, S, A, false>,
}

/// The iterator returned by [`HashSet::intersection`].
#[must_use = "this is lazy, and changes neither set"]
pub struct Intersection<'a, T, S, A: Allocator = Global> {
    inner: Sieve<'a, T, S, A, true>,
}

/// The iterator returned by [`HashSet::symmetric_difference`].
#[must_use = "this is lazy, and changes neither set"]
pub struct SymmetricDifference<'a, T, S, A: Allocator = Global> {
    inner: Chain<Difference<'a, T, S, A>, Difference<'a, T, S, A>>,
}

/// The iterator returned by [`HashSet::union`].
#[must_use = "this is lazy, and changes neither set"]
pub struct Union<'a, T, S, A: Allocator = Global> {
    inner: Chain<Iter<'a, T>, Difference<'a, T, S, A>>,
}

/// Implements the traits of an operation's iterator, and the operator that collects it.
macro_rules! operation {
    ($name:ident, $method:ident, $operator:ident::$operate:ident) => {
        forward_trait!(Clone for $name<'a, T, S; A>);

        impl<'a, T: Eq + Hash, S: BuildHasher, A: Allocator> Iterator
            for $name<'a, T, S, A> {
            type Item = &'a T;

            #[inline]
            fn next(&mut self) -> Option<&'a T> {
                self.inner.next()
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }
        }

        impl<T: Eq + Hash, S: BuildHasher, A: Allocator> FusedIterator
            for $name<'_, T, S, A> {}

        impl<T: fmt::Debug + Eq + Hash, S: BuildHasher, A: Allocator> fmt::Debug
            for $name<'_, T, S, A> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }

        impl<T, S, A> $operator<&HashSet<T, S, A>> for &HashSet<T, S, A>
        where
            T: Eq + Hash + Clone,
            S: BuildHasher + Default,
            A: Allocator + Default,
        {
            type Output = HashSet<T, S, A>;

            fn $operate(self, other: &HashSet<T, S, A>) -> HashSet<T, S, A> {
                let (table, hash_builder) = (HashTable::empty(A::default()), S::default());
                let mut set = HashSet { map: HashMap { table, hash_builder } };
                set.extend(self.$method(other).cloned());
                set
            }
        }
    };
}

operation!(Difference, difference, Sub::sub);
operation!(Intersection, intersection, BitAnd::bitand);
operation!(SymmetricDifference, symmetric_difference, BitXor::bitxor);
operation!(Union, union, BitOr::bitor);
