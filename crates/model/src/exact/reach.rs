//! Which route gives a table's laws, if any does.

use crate::{Error, Shape};

/// Walks take time in proportion to slots²/√b: about a second for this many at b = 1.
const COUNTED_SLOTS: u64 = 20_000;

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
pub(super) enum Route {
    Walks,
    Contour,
}

pub(super) fn route(shape: Shape) -> Result<Route, Error> {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    let slots = shape.slots();
    let out_of_reach =
        |value, limit| Error::TableOutOfReach { model: "the exact model", value, limit };
    if b > LARGEST_BUCKET {
        return Err(out_of_reach(format!("bucket size {b}"), format!("up to {LARGEST_BUCKET}")));
    }
    if slots <= COUNTED_SLOTS || n == 0 {
        return Ok(Route::Walks);
    }
    let spread = (FREE_DEVIATIONS.pow(2) * u128::from(slots) - 1).isqrt() as u64 + 1;
    let most_keys = slots - spread.max(slots.div_ceil(SLOTS_PER_FREE_SLOT));
    if n > most_keys {
        let limit = format!(
            "up to {most_keys} keys in these buckets, or any number in up to {COUNTED_SLOTS} slots"
        );
        return Err(out_of_reach(format!("a table of {n} keys in {slots} slots"), limit));
    }
    Ok(if m < FEWEST_AVERAGED_BUCKETS { Route::Walks } else { Route::Contour })
}
