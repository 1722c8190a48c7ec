//! Recomputes the counters, and moves far entries closer to their homes where there is room.

use core::mem;

use super::{path::SATURATED, scatter::Scatter, storage::Storage, tag::VACANT, untyped::Untyped};
use crate::load::WINDOW;

/// More than any table tolerates, with room to count on.
const UNKNOWN_PASSES: u64 = 1 << 62;

impl Storage {
    /// The load that `len` entries would give.
    #[inline]
    pub fn load_with(&self, len: usize) -> f64 {
        self.max_load().get() * len as f64 / self.capacity().max(1) as f64
    }

    /// Whether no multiplier has helped. Then rehashing entries to move them would be wasted work.
    #[inline]
    pub fn hashes_collide(&self) -> bool {
        self.scatter != Scatter::NONE && self.ledger().collides(self.len, self.max_load().get())
    }
}

impl Untyped<'_> {
    /// Recomputes stale counters, and changes the multiplier if entries cluster. Each step waits for
    /// enough removals or passes to amortise its cost.
    pub(super) fn maintain(&mut self) {
        let ledger = self.storage.ledger();
        let len = self.storage.len;
        // This spares nearly every call the arithmetic below, which tolerates at least as much.
        if ledger.passes <= len as u64 / 64 && ledger.doubtful <= len / 2 {
            return;
        }
        let mut tolerated = ledger.tolerated(len, self.storage.load_with(len));
        // Colliding hashes would soon undo a repair, whereas a rescattering excuses their passes.
        let may_be_stale =
            ledger.doubtful > 0 && ledger.passes > tolerated && !self.storage.hashes_collide();
        let is_due = may_be_stale || ledger.doubtful > self.storage.capacity() / 2;
        if is_due && ledger.passes < UNKNOWN_PASSES / 2 {
            self.repair();
            // Otherwise a table that is just within its bound would be repaired over and over.
            tolerated -= tolerated / 4;
        }
        if self.storage.ledger().passes > tolerated {
            self.rescatter();
        }
    }

    /// Hashes every entry, and allocates nothing.
    pub(super) fn repair(&mut self) {
        self.recount(|table| {
            for index in 0..table.storage.tags().len() {
                if table.storage.tags()[index] == VACANT {
                    continue;
                }
                let home = table.home_of(index);
                if index.wrapping_sub(home) >= WINDOW {
                    table.bring_nearer(home, index);
                }
            }
        });
    }

    /// Moves a far entry to its window, or else as near as there is room, and counts it there.
    #[cold]
    fn bring_nearer(&mut self, home: usize, index: usize) {
        // A counter means that hops have failed here already.
        let is_full = self.storage.window(home).vacant().is_empty();
        let may_hop = is_full && self.storage.counters()[home / WINDOW] == 0;
        let near = may_hop.then(|| self.make_vacancy(home).ok()).flatten();
        let vacancy = near.unwrap_or_else(|| self.storage.first_vacancy(home));
        // Hops may have moved this very entry forward, where its turn comes again.
        if may_hop && (self.storage.tags()[index] == VACANT || self.home_of(index) != home) {
            return;
        }
        if self.storage.passes(home, vacancy) < self.storage.passes(home, index) {
            self.shift(index, vacancy);
            self.storage.count_in(home, vacancy);
        } else {
            self.storage.count_in(home, index);
        }
    }

    /// Clears the counters for `count` to set. If that panics, every search goes all the way round,
    /// and so finds its entry wherever it lies, until the next insertion rebuilds the table.
    #[inline]
    pub(super) fn recount(&mut self, count: impl FnOnce(&mut Self)) {
        struct Uncounted<'a, 'b>(&'a mut Untyped<'b>);

        impl Drop for Uncounted<'_, '_> {
            fn drop(&mut self) {
                if let Some((ledger, counters)) = self.0.storage.ledger_and_counters() {
                    (ledger.passes, ledger.excused, ledger.doubtful) = (UNKNOWN_PASSES, 0, 0);
                    counters.fill(SATURATED);
                }
            }
        }

        let Some((ledger, counters)) = self.storage.ledger_and_counters() else { return };
        (ledger.passes, ledger.doubtful) = (0, 0);
        counters.fill(0);
        let guard = Uncounted(self);
        count(guard.0);
        mem::forget(guard);
    }
}
