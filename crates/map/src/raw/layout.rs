//! The memory layout of a table's allocation: slots, ledger, tags and counters, in that order.

use core::alloc::Layout;

use super::{ledger::Ledger, scan::STRIDE};
use crate::load::WINDOW;

/// The tags and the counter of a tiny table.
pub const TINY_METADATA: usize = WINDOW + 1;

/// The layout of an allocation, and the bytes of its slots. Only a tiny table's `limit` counts.
#[inline]
pub fn allocation(entry: Layout, homes: usize, limit: u16) -> Option<(Layout, usize)> {
    // No sum of the homes and a fraction of them can overflow after this.
    Layout::array::<u8>(homes).ok()?;
    let slots = if homes == 1 { limit.into() } else { homes + WINDOW - 1 };
    let slot_bytes = slots.checked_mul(entry.size())?;
    let bytes = slot_bytes.checked_add(ledger_bytes(homes) + metadata_bytes(homes))?;
    Some((Layout::from_size_align(bytes, entry.align()).ok()?, slot_bytes))
}

#[inline]
pub fn ledger_bytes(homes: usize) -> usize {
    if homes == 1 { 0 } else { size_of::<Ledger>() }
}

/// The tags and the counters, which are padded to what a scan may read past the tags.
#[inline]
pub fn metadata_bytes(homes: usize) -> usize {
    if homes == 1 { TINY_METADATA } else { homes + WINDOW - 1 + homes.div_ceil(WINDOW).max(STRIDE) }
}
