//! A hash set and its iterators, named as in `std::collections::hash_set`.

mod access;
mod algebra;
mod capacity;
mod iter;
#[cfg(feature = "rayon")]
pub mod rayon;
mod traits;

pub use self::{
    algebra::{Difference, Intersection, SymmetricDifference, Union},
    iter::{Drain, ExtractIf, IntoIter, Iter},
};
use crate::hash_map::{HashMap, RandomState};
use crate::raw::{Allocator, Global};

/// A hash set with the API of the standard one: a [`HashMap`] whose value type is `()`.
///
/// ```
/// use linprobe_map::HashSet;
///
/// let trees = HashSet::from(["oak", "elm", "ash"]);
/// let remains = HashSet::from(["ash", "soot"]);
/// assert_eq!(&trees & &remains, HashSet::from(["ash"]));
/// ```
pub struct HashSet<T, S = RandomState, A: Allocator = Global> {
    pub(crate) map: HashMap<T, (), S, A>,
}

impl<T> HashSet<T> {
    /// Creates an empty set, which allocates nothing until a value is inserted.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::<u64>::new().allocation_size(), 0);
    /// ```
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        Self { map: HashMap::new() }
    }

    /// Creates an empty set with room for `capacity` values; see [`HashMap::with_capacity`].
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::<u64>::with_capacity(1000).capacity(), 1000);
    /// ```
    #[inline]
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self { map: HashMap::with_capacity(capacity) }
    }
}

impl<T, S> HashSet<T, S> {
    /// Like [`new`](HashSet::new), with another hasher.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::with_hasher(std::hash::RandomState::new()).insert("oak"));
    /// ```
    #[inline]
    #[must_use]
    pub const fn with_hasher(hasher: S) -> Self {
        Self { map: HashMap::with_hasher(hasher) }
    }

    /// Like [`with_capacity`](HashSet::with_capacity), with another hasher.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let set = HashSet::<u64, _>::with_capacity_and_hasher(24, std::hash::RandomState::new());
    /// assert_eq!(set.capacity(), 24);
    /// ```
    #[inline]
    #[must_use]
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        Self { map: HashMap::with_capacity_and_hasher(capacity, hasher) }
    }
}

impl<T, S, A: Allocator> HashSet<T, S, A> {
    /// Returns the set's `BuildHasher`.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let set = HashSet::from(["oak"]);
    /// assert!(HashSet::with_hasher(set.hasher().clone()).insert("elm"));
    /// ```
    #[inline]
    pub fn hasher(&self) -> &S {
        self.map.hasher()
    }

    /// Returns the number of values.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::from(["oak", "elm", "oak"]).len(), 2);
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.map.len()
    }

    /// Returns true if there are no values.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::<u64>::new().is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.map.is_empty()
    }

    /// Removes all values, and keeps the allocation for reuse.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::from(["oak"]);
    /// set.clear();
    /// assert_eq!((set.len(), set.capacity()), (0, 3));
    /// ```
    pub fn clear(&mut self) {
        self.map.clear();
    }

    /// Removes the values for which `keep` returns false. It visits each once, in arbitrary order.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::from([1, 2, 3]);
    /// set.retain(|number| number % 2 == 1);
    /// assert_eq!(set, HashSet::from([1, 3]));
    /// ```
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut keep: F) {
        self.map.retain(|value, ()| keep(value));
    }
}
