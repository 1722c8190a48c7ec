//! Rebuilds a table with a new size or a new hash multiplier.

use core::mem;

use super::{
    ledger::Ledger, no_memory::NoMemory, owned::Spare, scatter::Scatter, untyped::Untyped,
};
use crate::load::MaxLoad;

/// The multipliers that a rebuild gives up on before it puts a pile-up down to the hasher.
const RETRIES: usize = 3;

impl Untyped<'_> {
    #[inline(never)]
    pub(super) fn grow_in_place(&mut self, capacity: usize) -> Result<(), NoMemory> {
        let end = self.storage.tags().len();
        // SAFETY: the storage came from this allocator.
        unsafe { self.storage.extend(capacity, self.allocator) }?;
        if let Some((ledger, _)) = self.storage.ledger_and_counters() {
            ledger.sweep.is_spent = false;
        }
        self.recount(|table| table.spread(end));
        Ok(())
    }

    /// Takes the next multiplier, because hashes are much more alike than chance explains. They are
    /// with a weak hasher, and when keys come in the order of a table that places them as this does.
    pub(super) fn rescatter(&mut self) {
        let (max_load, scatter) = (self.storage.max_load(), self.storage.scatter.next());
        let passes = self.storage.ledger().passes;
        // The insertion was promised room, so it must not fail for want of memory.
        let has_failed = self.rebuild(self.storage.capacity(), max_load, scatter).is_err();
        // No multiplier helps a hasher that collides, so such a table waits twice as long each time.
        if has_failed || self.storage.hashes_collide() {
            self.excuse(passes);
        }
    }

    /// Moves to storage for `capacity` entries, with a later multiplier if they pile up under
    /// `scatter`. On an error, or a panic before they have moved, nothing has changed.
    #[inline(never)]
    pub(super) fn rebuild(
        &mut self,
        capacity: usize,
        max_load: MaxLoad,
        scatter: Scatter,
    ) -> Result<(), NoMemory> {
        let (len, old_scatter, old) =
            (self.storage.len, self.storage.scatter, self.storage.ledger());
        // Until the end this has length 0, so it drops none of the entries copied into it.
        let mut spare = Spare::new(self.storage, capacity, max_load, self.allocator)?;
        let target = &mut spare.raw;
        target.scatter = scatter;
        let load = target.load_with(len);
        let most = old.tolerated(len, load).saturating_add(Ledger::without_hops(len, load));
        let is_cause_known = scatter != old_scatter && self.storage.hashes_collide();
        for retries in (0..=if is_cause_known { 0 } else { RETRIES }).rev() {
            let tolerated = if retries > 0 { most } else { u64::MAX };
            if self.copy_into(target, tolerated) {
                break;
            }
            target.wipe();
            target.scatter = target.scatter.next();
        }
        target.len = mem::take(&mut self.storage.len);
        mem::swap(self.storage, target);
        drop(spare);

        let Some((ledger, _)) = self.storage.ledger_and_counters() else { return Ok(()) };
        (ledger.excused, ledger.fitted) = (old.excused.min(ledger.passes), old.fitted);
        // Insertions with hops would have left next to no entry far. Growth cannot wait for a few.
        let is_roomy = len < capacity - capacity / 4;
        let few = if is_roomy { 4 + len as u64 / 256 } else { 0 };
        let needs_repair = ledger.passes > few && !is_cause_known;
        if needs_repair {
            self.repair();
        }
        let ledger = self.storage.ledger();
        if self.storage.scatter != old_scatter {
            self.excuse(ledger.passes);
        } else if needs_repair && ledger.passes > ledger.tolerated_when_fresh(len, load) {
            // `most` had to allow for passes that a repair removes, so it misses mild clustering.
            self.rescatter();
        }
        Ok(())
    }

    fn excuse(&mut self, passes: u64) {
        if let Some((ledger, _)) = self.storage.ledger_and_counters() {
            ledger.excused = passes.max(ledger.excused);
        }
    }
}
