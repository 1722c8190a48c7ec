//! Decides when a table grows or shrinks, and to what capacity.

use alloc::collections::TryReserveError;

use super::allocator::Allocator;
use super::{no_memory::NoMemory, table::HashTable, untyped::Untyped};
use crate::load::{MaxLoad, MaxLoadError, WINDOW};

/// The capacities that a tiny table grows through. None takes more bytes than hashbrown would.
const TINY_STEPS: [usize; 4] = [3, 7, 14, WINDOW];

/// Tables for fewer entries double, since allocating costs them more than the slack does.
const DOUBLING: usize = 512;

/// From this many bytes of entries on, a table grows within its allocation, which the allocator can often extend.
/// Fresh pages cost more than moving the entries does.
const IN_PLACE_BYTES: usize = 32 << 10;

impl<T, A: Allocator> HashTable<T, A> {
    /// Makes room for `additional` more entries. Above a capacity of 16, a table that has to grow
    /// grows by at least 50%.
    ///
    /// # Panics
    ///
    /// If the table would exceed `isize::MAX` bytes.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.reserve(100, |&key: &u64| key);
    /// assert_eq!(table.capacity(), 100);
    /// ```
    #[inline]
    pub fn reserve(&mut self, additional: usize, hasher: impl Fn(&T) -> u64) {
        self.untyped(hasher, |it| it.grow_for(additional)).unwrap_or_else(NoMemory::raise);
    }

    /// Like [`reserve`](Self::reserve), but returns an error if it cannot allocate.
    ///
    /// # Errors
    ///
    /// If the size overflows or the allocator refuses. The table is then unchanged.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert!(HashTable::new().try_reserve(usize::MAX, |&key: &u64| key).is_err());
    /// ```
    pub fn try_reserve(
        &mut self,
        additional: usize,
        hasher: impl Fn(&T) -> u64,
    ) -> Result<(), TryReserveError> {
        Ok(self.untyped(hasher, |it| it.grow_for(additional))?)
    }

    /// Frees unused capacity; see [`HashMap::shrink_to_fit`](crate::HashMap::shrink_to_fit).
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::with_capacity(100);
    /// table.shrink_to_fit(|&key: &u64| key);
    /// assert_eq!(table.allocation_size(), 0);
    /// ```
    pub fn shrink_to_fit(&mut self, hasher: impl Fn(&T) -> u64) {
        self.shrink_to(0, hasher);
    }

    /// Like [`shrink_to_fit`](Self::shrink_to_fit), but keeps room for `min_capacity` entries.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::with_capacity(1000);
    /// table.shrink_to(60, |&key: &u64| key);
    /// assert_eq!(table.capacity(), 60);
    /// ```
    pub fn shrink_to(&mut self, min_capacity: usize, hasher: impl Fn(&T) -> u64) {
        self.untyped(hasher, |it| it.shrink_to(min_capacity));
    }

    /// Sets the maximum load factor; see
    /// [`HashMap::with_max_load`](crate::HashMap::with_max_load).
    ///
    /// # Errors
    ///
    /// If `load` is not from 0.1 to 0.99.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert_eq!(HashTable::new().with_max_load(0.875, |&key: &u64| key)?.max_load(), 0.875);
    /// # Ok::<(), linprobe_map::MaxLoadError>(())
    /// ```
    pub fn with_max_load(
        mut self,
        load: f64,
        hasher: impl Fn(&T) -> u64,
    ) -> Result<Self, MaxLoadError> {
        let max_load = MaxLoad::new(load)?;
        if max_load != self.storage.max_load() {
            let (capacity, scatter) = (self.capacity(), self.storage.scatter);
            self.untyped(hasher, |it| it.rebuild(capacity, max_load, scatter))
                .unwrap_or_else(NoMemory::raise);
        }
        Ok(self)
    }
}

impl Untyped<'_> {
    fn shrink_to(&mut self, min_capacity: usize) {
        let (wanted, capacity) = (min_capacity.max(self.storage.len), self.storage.capacity());
        let fitted = self.storage.ledger().fitted;
        // So that shrinking after each change takes linear time, enough changes must come between.
        let has_changed = wanted <= fitted - fitted / 4 || wanted / 2 >= fitted;
        if wanted < capacity - capacity / 32 && (has_changed || wanted <= capacity / 2) {
            self.rebuild(wanted, self.storage.max_load(), self.storage.scatter)
                .unwrap_or_else(NoMemory::raise);
            if let Some((ledger, _)) = self.storage.ledger_and_counters() {
                ledger.fitted = wanted;
            }
        }
    }

    pub(super) fn grow_for(&mut self, additional: usize) -> Result<(), NoMemory> {
        let wanted = self.storage.len.checked_add(additional).ok_or(NoMemory::CapacityOverflow)?;
        let capacity = self.storage.capacity();
        if wanted <= capacity {
            return Ok(());
        }
        let step = if capacity < DOUBLING { capacity } else { capacity / 2 };
        let grown = TINY_STEPS.into_iter().find(|&tiny| tiny > capacity).unwrap_or(capacity + step);
        match wanted.max(grown) {
            // SAFETY: the storage came from this allocator.
            grown if grown <= WINDOW => unsafe { self.storage.extend_tiny(grown, self.allocator) },
            grown if capacity > WINDOW && capacity * self.storage.slot_size() >= IN_PLACE_BYTES => {
                self.grow_in_place(grown)
            }
            grown => self.rebuild(grown, self.storage.max_load(), self.storage.scatter),
        }
    }
}
