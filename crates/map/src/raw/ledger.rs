//! Running totals that decide when to recompute the counters or to rebuild the table.

use super::sweep::Sweep;
use crate::load::{MaxLoad, WINDOW};

/// It is stored in the allocation right after the slots, unaligned. A tiny table has none.
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
pub struct Ledger {
    /// The total number of windows that far entries have passed. Each counts as one *pass*.
    pub passes: u64,
    /// The passes that remained after a change of multiplier. They are blamed on equal hashes.
    pub excused: u64,
    /// Changes since the last repair that may have left a counter too high, or an entry far.
    pub doubtful: usize,
    /// The capacity that the last shrinking gave.
    pub fitted: usize,
    pub sweep: Sweep,
}

impl Ledger {
    /// The most passes that are allowed before a repair or a rebuild, in a table of `len` entries at this `load`.
    #[inline]
    pub fn tolerated(self, len: usize, load: f64) -> u64 {
        Self::by_chance(len, load).saturating_add(self.excused.saturating_mul(2))
    }

    /// The same for a table that has just been rebuilt and repaired. Churn has not yet added to its
    /// passes, so chance explains fewer of them.
    pub fn tolerated_when_fresh(self, len: usize, load: f64) -> u64 {
        (Self::by_chance(len, load) / 4).saturating_add(self.excused.saturating_mul(2))
    }

    /// Whether more passes have been excused than chance explains.
    #[inline]
    pub fn collides(self, len: usize, load: f64) -> bool {
        self.excused > 0 && self.excused > Self::by_chance(len, load)
    }

    /// The most passes that chance can explain, with `len` entries at this `load`.
    ///
    /// At the default load, long churn gives a pass for 400 entries, and this allows one for 64. It
    /// allows 256 more for an unlucky cluster, of which 3 × 10⁶ steps gave at most 110. Both grow
    /// with the load no faster than `crowding` does.
    #[inline]
    fn by_chance(len: usize, load: f64) -> u64 {
        let tightness = (1.0 - MaxLoad::DEFAULT.get()) / (1.0 - load);
        let square = tightness * tightness;
        let crowding = square * square * square;
        let cluster = 4.0 + (len / 2).min(256) as f64 * crowding;
        // An emptier table may have been full before.
        (cluster + (len / 64) as f64 * crowding.max(1.0)) as u64
    }

    /// A bound on the mean passes of `len` entries that are placed in random order and not moved.
    /// Their mean displacement is under 1 / (2 (1 − load)) slots.
    pub fn without_hops(len: usize, load: f64) -> u64 {
        (len as f64 / (2.0 * (1.0 - load) * WINDOW as f64)) as u64
    }
}
