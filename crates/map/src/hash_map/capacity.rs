//! A map's capacity, memory use, load factor and probe statistics.

use core::hash::{BuildHasher, Hash};

use super::{HashMap, hasher};
use crate::raw::Allocator;
use crate::{MaxLoadError, ProbeStats, TryReserveError};

impl<K, V, S, A: Allocator> HashMap<K, V, S, A> {
    /// Returns how many entries the map can hold without growing. Removals never lower it.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<u64, u64>::with_capacity(120).capacity(), 120);
    /// ```
    #[inline]
    pub fn capacity(&self) -> usize {
        self.table.capacity()
    }

    /// Returns the bytes that the map has allocated, not counting what its keys and values own.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let map = HashMap::<u64, u64>::with_capacity(1_000_000);
    /// assert!(map.allocation_size() < 22_000_000);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.table.allocation_size()
    }

    /// Returns the maximum load factor: the share of its slots that the map fills before it grows.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<u64, u64>::new().max_load(), 0.78);
    /// ```
    pub fn max_load(&self) -> f64 {
        self.table.max_load()
    }
}

impl<K: Eq + Hash, V, S: BuildHasher, A: Allocator> HashMap<K, V, S, A> {
    /// Sets the maximum load factor, rounded to six decimals. The map keeps its entries and its
    /// capacity, so an existing allocation is resized.
    ///
    /// A higher load saves memory and costs time, in insertions and misses most of all. Above 0.85 it
    /// suits only maps that seldom miss or change. A map for up to 16 entries fills every slot anyway.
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
        self.table = self.table.with_max_load(load, hasher(&self.hash_builder))?;
        Ok(self)
    }

    /// Makes room for `additional` more entries. Above a capacity of 16, a table that has to grow
    /// grows by at least 50%.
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
        self.table.reserve(additional, hasher(&self.hash_builder));
    }

    /// Like [`reserve`](Self::reserve), but returns an error if it cannot allocate.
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
        self.table.try_reserve(additional, hasher(&self.hash_builder))
    }

    /// Reduces the capacity to the number of entries, unless the saving is too small to be worth it.
    ///
    /// It does nothing if it would save 1/32 of the capacity or less. If it would save less than
    /// half, it waits until the length has doubled or fallen by a quarter since the last shrink. So
    /// calling it after every change takes amortised constant time.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::with_capacity(1000);
    /// map.insert("oak", 3);
    /// map.shrink_to_fit();
    /// assert_eq!(map.capacity(), 1);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0);
    }

    /// Like [`shrink_to_fit`](Self::shrink_to_fit), but keeps room for `min_capacity` entries. It
    /// never grows.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::<u64, u64>::with_capacity(1000);
    /// map.shrink_to(60);
    /// assert_eq!(map.capacity(), 60);
    /// ```
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.table.shrink_to(min_capacity, hasher(&self.hash_builder));
    }

    /// Counts the windows that hits and misses read. It hashes every key.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let map: HashMap<u32, u32> = (0..100_000).map(|key| (key, key)).collect();
    /// assert!(map.probe_stats().reads_per_hit() >= 1.0);
    /// ```
    pub fn probe_stats(&self) -> ProbeStats {
        self.table.probe_stats(hasher(&self.hash_builder))
    }
}
