//! A set's capacity, memory use, load factor and probe statistics.

use core::hash::{BuildHasher, Hash};

use super::HashSet;
#[cfg(doc)]
use crate::HashMap;
use crate::raw::Allocator;
use crate::{MaxLoadError, ProbeStats, TryReserveError};

impl<T, S, A: Allocator> HashSet<T, S, A> {
    /// Returns how many values the set can hold without growing. Removals never lower it.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::<u64>::with_capacity(120).capacity(), 120);
    /// ```
    #[inline]
    pub fn capacity(&self) -> usize {
        self.map.capacity()
    }

    /// Returns the bytes that the set has allocated, not counting what its values own.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::<u64>::with_capacity(1_000_000).allocation_size() < 12_000_000);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.map.allocation_size()
    }

    /// Returns the maximum load factor: the share of its slots that the set fills before it grows.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::<u64>::new().max_load(), 0.78);
    /// ```
    pub fn max_load(&self) -> f64 {
        self.map.max_load()
    }
}

impl<T: Eq + Hash, S: BuildHasher, A: Allocator> HashSet<T, S, A> {
    /// Sets the maximum load factor; see [`HashMap::with_max_load`].
    ///
    /// # Errors
    ///
    /// If `load` is not from 0.1 to 0.99.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::<u64>::new().with_max_load(0.875)?.max_load(), 0.875);
    /// # Ok::<(), linprobe_map::MaxLoadError>(())
    /// ```
    pub fn with_max_load(self, load: f64) -> Result<Self, MaxLoadError> {
        Ok(Self { map: self.map.with_max_load(load)? })
    }

    /// Makes room for `additional` more values; see [`HashMap::reserve`].
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::from(["oak"]);
    /// set.reserve(100);
    /// assert!(set.capacity() >= 101);
    /// ```
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        self.map.reserve(additional);
    }

    /// Like [`reserve`](Self::reserve), but returns an error if it cannot allocate.
    ///
    /// # Errors
    ///
    /// If the size overflows or the allocator refuses. The set is then unchanged.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::<u64>::new().try_reserve(usize::MAX).is_err());
    /// ```
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.map.try_reserve(additional)
    }

    /// Frees unused capacity; see [`HashMap::shrink_to_fit`].
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::<u64>::with_capacity(1000);
    /// set.shrink_to_fit();
    /// assert_eq!(set.allocation_size(), 0);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.map.shrink_to_fit();
    }

    /// Shrinks the table, but not below its length or `min_capacity`. It never grows.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::<u64>::with_capacity(1000);
    /// set.shrink_to(60);
    /// assert_eq!(set.capacity(), 60);
    /// ```
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.map.shrink_to(min_capacity);
    }

    /// Counts the windows that hits and misses read. It hashes every value.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::from(["oak", "elm"]).probe_stats().hits(), [0, 2]);
    /// ```
    pub fn probe_stats(&self) -> ProbeStats {
        self.map.probe_stats()
    }
}
