//! Which route gives a table's laws, if any does.

use crate::{Error, Shape};

/// Walks take time in proportion to slots²/√b: about a second for this many at b = 1.
const COUNTED_SLOTS: u64 = 20_000;

/// Up to this many slots, walks take only milliseconds.
const QUICKLY_COUNTED_SLOTS: u64 = 2000;

/// Tables of fewer buckets are counted too. The circle then passes the branch points of the
/// limit model's other roots, which leaves an error of about e^(8 − 4√(2πm)).
pub(super) const FEWEST_AVERAGED_BUCKETS: u64 = 24;

/// The work and the tables grow with the bucket size; at this one they take seconds.
const LARGEST_BUCKET: u64 = 1 << 20;

/// At least one slot in this many must be free; the overflow's table grows in proportion.
const SLOTS_PER_FREE_SLOT: u64 = 10_000;

/// And this many √slots, or a run can take so much of the table that the circle cannot follow.
const FREE_DEVIATIONS: u128 = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    Walks,
    Contour,
}

pub(crate) fn is_small(shape: Shape) -> bool {
    shape.slots() <= COUNTED_SLOTS
}

/// Whether the table has the free slots that a large one needs.
pub(crate) fn is_roomy(shape: Shape) -> bool {
    shape.free_slots() >= fewest_free_slots(shape.slots())
}

fn fewest_free_slots(slots: u64) -> u64 {
    let spread = (FREE_DEVIATIONS.pow(2) * u128::from(slots) - 1).isqrt() as u64 + 1;
    spread.max(slots.div_ceil(SLOTS_PER_FREE_SLOT))
}

/// The most accurate route.
pub(crate) fn route(shape: Shape) -> Result<Route, Error> {
    if is_small(shape) { Ok(Route::Walks) } else { quickest_route(shape) }
}

pub(super) fn quickest_route(shape: Shape) -> Result<Route, Error> {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    let out_of_reach =
        |value, limit| Error::TableOutOfReach { model: "the exact model", value, limit };
    if b > LARGEST_BUCKET {
        Err(out_of_reach(format!("bucket size {b}"), format!("up to {LARGEST_BUCKET}")))
    } else if is_roomy(shape)
        && n > 0
        && m >= FEWEST_AVERAGED_BUCKETS
        && shape.slots() > QUICKLY_COUNTED_SLOTS
    {
        Ok(Route::Contour)
    } else if is_roomy(shape) || is_small(shape) {
        Ok(Route::Walks)
    } else {
        let slots = shape.slots();
        let limit = format!(
            "up to {} keys in these buckets, or any number in up to {COUNTED_SLOTS} slots",
            slots - fewest_free_slots(slots)
        );
        Err(out_of_reach(format!("a table of {n} keys in {slots} slots"), limit))
    }
}
