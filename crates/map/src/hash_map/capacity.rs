//! The size of a map's table, and what that size costs.

use core::hash::{BuildHasher, Hash};

use super::HashMap;
use crate::{MaxLoadError, ProbeStats, TryReserveError, load::MaxLoad, raw::NoMemory};

impl<K, V, S> HashMap<K, V, S> {
    /// The entries that the map can hold without growing. Removals never lower it.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<u64, u64>::with_capacity(120).capacity(), 120);
    /// ```
    #[inline]
    pub fn capacity(&self) -> usize {
        self.table.capacity()
    }

    /// The bytes that the map has allocated, not counting what its keys and values own.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let map = HashMap::<u64, u64>::with_capacity(1_000_000);
    /// assert!(map.allocation_size() < 22_000_000);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.table.allocation_size()
    }

    /// The share of its slots that the map fills before it grows.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<u64, u64>::new().max_load(), 0.8);
    /// ```
    pub fn max_load(&self) -> f64 {
        self.table.max_load().get()
    }
}

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// Sets the share of its slots that the map fills before it grows, to six decimals. The entries
    /// and the capacity are kept, so a table that has been allocated is resized.
    ///
    /// A higher load saves memory and costs time: the work of a removal or an insertion in a full
    /// map grows as 1 / (1 − load)². Above 0.9 it suits only maps that are mostly read.
    ///
    /// # Errors
    ///
    /// If `load` is not from 0.1 to 0.99.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let roomy = HashMap::<u64, u64>::with_capacity(9000);
    /// let tight = roomy.clone().with_max_load(0.9)?;
    ///
    /// assert!(tight.capacity() >= 9000);
    /// assert!(tight.allocation_size() < roomy.allocation_size());
    /// # Ok::<(), linprobe_map::MaxLoadError>(())
    /// ```
    pub fn with_max_load(mut self, load: f64) -> Result<Self, MaxLoadError> {
        self.table.set_max_load(MaxLoad::new(load)?, |key| self.hash_builder.hash_one(key));
        Ok(self)
    }

    /// Makes room for `additional` more entries. A table that has to grow does so by half at least.
    ///
    /// # Panics
    ///
    /// If the table would exceed `isize::MAX` bytes.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// map.reserve(100);
    /// assert!(map.capacity() >= 101);
    /// ```
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        let hasher = |key: &K| self.hash_builder.hash_one(key);
        self.table.reserve(additional, hasher).unwrap_or_else(NoMemory::raise);
    }

    /// Like [`reserve`](Self::reserve), but returns its failure.
    ///
    /// # Errors
    ///
    /// If the size overflows or the allocator refuses. The map is then unchanged.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// assert!(map.try_reserve(100).is_ok());
    /// assert!(map.try_reserve(usize::MAX).is_err());
    /// ```
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        Ok(self.table.reserve(additional, |key| self.hash_builder.hash_one(key))?)
    }

    /// Shrinks the table to the fewest buckets that hold its entries.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::with_capacity(1000);
    /// map.insert("oak", 3);
    /// map.shrink_to_fit();
    /// assert_eq!(map.capacity(), 12);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0);
    }

    /// Shrinks the table, but not below its length or `min_capacity`. It never grows.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::<u64, u64>::with_capacity(1000);
    /// map.shrink_to(60);
    /// assert_eq!(map.capacity(), 60);
    /// ```
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.table.shrink_to(min_capacity, |key| self.hash_builder.hash_one(key));
    }

    /// Counts the buckets that hits and misses read, in one pass over the table's tags.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let map: HashMap<u32, u32> = (0..100_000).map(|key| (key, key)).collect();
    /// assert!(map.probe_stats().reads_per_hit() >= 1.0);
    /// ```
    pub fn probe_stats(&self) -> ProbeStats {
        self.table.probe_stats(|key| self.hash_builder.hash_one(key))
    }
}
