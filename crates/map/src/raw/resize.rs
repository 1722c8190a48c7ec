//! When a table takes new storage: to grow, to shrink, or to change its multiplier.

use alloc::collections::TryReserveError;
use core::mem;

use super::{ledger::Ledger, no_memory::NoMemory, scatter::Scatter, table::HashTable};
use crate::load::{MaxLoad, MaxLoadError, WINDOW};

/// The capacities that a tiny table grows through. None takes more bytes than hashbrown would.
const TINY_STEPS: [usize; 4] = [3, 7, 14, WINDOW];

/// Tables for fewer entries double, since allocating costs them more than the slack does.
const DOUBLING: usize = 512;

/// From this capacity on a table grows within its allocation, which the allocator can often extend.
/// Fresh pages cost more than moving the entries does.
const IN_PLACE: usize = 256;

/// The multipliers that a rebuild gives up on before it puts a pile-up down to the hasher.
const RETRIES: usize = 3;

impl<T> HashTable<T> {
    /// Makes room for `additional` more entries. A table that has to grow does so by half at least,
    /// once it holds more than 16.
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
        self.grow_for(additional, &hasher).unwrap_or_else(NoMemory::raise);
    }

    /// Like [`reserve`](Self::reserve), but returns its failure.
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
        Ok(self.grow_for(additional, &hasher)?)
    }

    /// Shrinks the table to its entries; see [`HashMap::shrink_to_fit`](crate::HashMap::shrink_to_fit).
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
        let (wanted, capacity) = (min_capacity.max(self.len()), self.capacity());
        let fitted = self.storage.ledger().fitted;
        // So that shrinking after each change takes linear time, enough changes must come between.
        let has_changed = wanted <= fitted - fitted / 4 || wanted / 2 >= fitted;
        if wanted < capacity - capacity / 32 && (has_changed || wanted <= capacity / 2) {
            self.rebuild(wanted, self.storage.max_load(), self.storage.scatter, &hasher)
                .unwrap_or_else(NoMemory::raise);
            if let Some((ledger, _)) = self.storage.accounts() {
                ledger.fitted = wanted;
            }
        }
    }

    /// Sets the share of its slots that the table fills; see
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
            self.rebuild(self.capacity(), max_load, self.storage.scatter, &hasher)
                .unwrap_or_else(NoMemory::raise);
        }
        Ok(self)
    }

    #[inline]
    pub(super) fn grow_for(
        &mut self,
        additional: usize,
        hasher: &impl Fn(&T) -> u64,
    ) -> Result<(), NoMemory> {
        let wanted = self.len().checked_add(additional).ok_or(NoMemory::CapacityOverflow)?;
        let capacity = self.capacity();
        if wanted <= capacity {
            return Ok(());
        }
        let step = if capacity < DOUBLING { capacity } else { capacity / 2 };
        let grown = TINY_STEPS.into_iter().find(|&tiny| tiny > capacity).unwrap_or(capacity + step);
        match wanted.max(grown) {
            grown if grown <= WINDOW => self.grow_tiny(grown),
            grown if capacity >= IN_PLACE => self.grow_in_place(grown, hasher),
            grown => self.rebuild(grown, self.storage.max_load(), self.storage.scatter, hasher),
        }
    }

    /// With one home before and after, each entry keeps its slot and none is hashed.
    #[inline(never)]
    fn grow_tiny(&mut self, capacity: usize) -> Result<(), NoMemory> {
        let mut target = self.storage.sized_for(capacity, self.storage.max_load())?;
        if self.storage.is_allocated() {
            // SAFETY: both are tiny and the target is the larger. The entries go with the length.
            unsafe {
                target.copy_metadata(&self.storage);
                self.slot(0).copy_to_nonoverlapping(target.first_slot(), self.capacity());
            }
            target.len = mem::take(&mut self.storage.len);
        }
        self.storage = target;
        Ok(())
    }

    #[inline(never)]
    fn grow_in_place(
        &mut self,
        capacity: usize,
        hasher: &impl Fn(&T) -> u64,
    ) -> Result<(), NoMemory> {
        let end = self.storage.tags().len();
        self.storage.extend(capacity)?;
        if let Some((ledger, _)) = self.storage.accounts() {
            ledger.sweep.is_spent = false;
        }
        self.count_afresh(|table| table.spread(end, hasher));
        Ok(())
    }

    /// Takes the next multiplier, because hashes are much more alike than chance explains. They are
    /// with a weak hasher, and when keys come in the order of a table that places them as this does.
    pub(super) fn rescatter(&mut self, hasher: &impl Fn(&T) -> u64) {
        let (max_load, scatter) = (self.storage.max_load(), self.storage.scatter.next());
        let passes = self.storage.ledger().passes;
        // The insertion was promised room, so it must not fail for want of memory.
        let has_failed = self.rebuild(self.capacity(), max_load, scatter, hasher).is_err();
        // No multiplier helps a hasher that collides, so such a table waits twice as long each time.
        if has_failed || self.storage.hashes_collide() {
            self.excuse(passes);
        }
    }

    /// Moves to storage for `capacity` entries, with a later multiplier if they pile up under
    /// `scatter`. On an error, or a panic before they have moved, nothing has changed.
    #[inline(never)]
    fn rebuild(
        &mut self,
        capacity: usize,
        max_load: MaxLoad,
        scatter: Scatter,
        hasher: &impl Fn(&T) -> u64,
    ) -> Result<(), NoMemory> {
        let (len, old_scatter, old) = (self.len(), self.storage.scatter, self.storage.ledger());
        // Until the end this has length 0, so it drops none of the entries copied into it.
        let mut target = self.storage.sized_for(capacity, max_load)?;
        target.scatter = scatter;
        let load = target.load_with(len);
        let by_chance = old.tolerated(len, load).saturating_add(Ledger::without_hops(len, load));
        let is_cause_known = scatter != old_scatter && self.storage.hashes_collide();
        for retries in (0..=if is_cause_known { 0 } else { RETRIES }).rev() {
            let tolerated = if retries > 0 { by_chance } else { u64::MAX };
            if self.copy_into(&mut target, tolerated, hasher) {
                break;
            }
            target.wipe();
            target.scatter = target.scatter.next();
        }
        target.len = mem::take(&mut self.storage.len);
        self.storage = target;

        let Some((ledger, _)) = self.storage.accounts() else { return Ok(()) };
        (ledger.excused, ledger.fitted) = (old.excused.min(ledger.passes), old.fitted);
        // Insertions with hops would have left next to no entry far.
        if ledger.passes > 4 + len as u64 / 256 && !is_cause_known {
            self.mend(hasher);
        }
        if self.storage.scatter != old_scatter {
            self.excuse(self.storage.ledger().passes);
        }
        Ok(())
    }

    fn excuse(&mut self, passes: u64) {
        if let Some((ledger, _)) = self.storage.accounts() {
            ledger.excused = passes.max(ledger.excused);
        }
    }
}
