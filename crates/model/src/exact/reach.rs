//! The supported range of the exact model, and which method applies to a table within it.

use crate::{Error, Shape};

/// Walks take time in proportion to slots²/√b: about a second for this many at b = 1.
const COUNTED_SLOTS: u64 = 20_000;

/// Up to this many slots, walks take only milliseconds.
const QUICKLY_COUNTED_SLOTS: u64 = 2000;

/// Tables of fewer buckets are counted too. The circle then passes the branch points of the
/// limit model's other roots, which leaves an error of about e^(8 − 4√(2πm)).
pub(super) const FEWEST_AVERAGED_BUCKETS: u64 = 24;

/// In a far tail the circle comes near those branch points sooner: at 24 buckets it errs by 10⁻⁹,
/// and at this many by 10⁻¹⁵.
pub(super) const FEWEST_FAR_BUCKETS: u64 = 40;

/// Far tails may take time in proportion to the bucket size: a second or two at this one.
pub(super) const LARGEST_FAR_BUCKET: u64 = 1 << 14;

/// The work and the tables grow with the bucket size; at this one they take seconds.
pub(super) const LARGEST_BUCKET: u64 = 1 << 20;

/// With fewer than one slot in this many free, the overflow is too long to tabulate.
const SLOTS_PER_FREE_SLOT: u64 = 10_000;

/// With fewer than this many √slots free, a run can take so much of the table that the circle
/// cannot follow.
const FREE_DEVIATIONS: u128 = 4;

/// The runs of a crowded table take time in proportion to b and to √slots: a second or two here.
const LARGEST_CROWDED_BUCKET: u64 = 4096;
const MOST_CROWDED_SLOTS: u64 = 1 << 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    Walks,
    Large,
}

pub(crate) fn is_small(shape: Shape) -> bool {
    shape.slots() <= COUNTED_SLOTS
}

/// Whether the table has the free slots that the circle needs.
pub(crate) fn is_roomy(shape: Shape) -> bool {
    shape.free_slots() >= fewest_free_slots(shape)
}

pub(super) fn fewest_free_slots(shape: Shape) -> u64 {
    (FREE_DEVIATIONS.pow(2) * u128::from(shape.slots()) - 1).isqrt() as u64 + 1
}

/// Whether the circle alone gives the counts of keys, in a table of bearable length.
pub(super) fn has_short_overflow(shape: Shape) -> bool {
    is_roomy(shape) && shape.free_slots() >= shape.slots().div_ceil(SLOTS_PER_FREE_SLOT)
}

/// Whether the distributions of misses, blocks and FCFS are known, given that the bucket size is
/// supported.
pub(crate) fn has_runs(shape: Shape) -> bool {
    is_roomy(shape)
        || shape.buckets().get() < FEWEST_AVERAGED_BUCKETS
        || shape.bucket_size().get() <= LARGEST_CROWDED_BUCKET
            && shape.slots() <= MOST_CROWDED_SLOTS
}

pub(super) fn check_runs(shape: Shape) -> Result<(), Error> {
    if has_runs(shape) {
        return Ok(());
    }
    let (keys, slots) = (shape.keys().get(), shape.slots());
    Err(out_of_reach(
        format!("the distribution of a run of full buckets with {keys} keys in {slots} slots"),
        format!(
            "up to {} keys in these buckets, or any number in up to 2^{} slots with buckets of up \
             to {LARGEST_CROWDED_BUCKET}",
            slots - fewest_free_slots(shape),
            MOST_CROWDED_SLOTS.ilog2()
        ),
    ))
}

/// The most accurate method.
pub(crate) fn route(shape: Shape) -> Result<Route, Error> {
    let is_short = shape.buckets().get() < FEWEST_FAR_BUCKETS
        && shape.bucket_size().get() <= LARGEST_FAR_BUCKET;
    if is_small(shape) || is_short { Ok(Route::Walks) } else { quickest_route(shape) }
}

pub(super) fn quickest_route(shape: Shape) -> Result<Route, Error> {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    if b > LARGEST_BUCKET {
        Err(out_of_reach(format!("bucket size {b}"), format!("up to {LARGEST_BUCKET}")))
    } else if n == 0 || m < FEWEST_AVERAGED_BUCKETS || shape.slots() <= QUICKLY_COUNTED_SLOTS {
        Ok(Route::Walks)
    } else {
        Ok(Route::Large)
    }
}

pub(super) fn out_of_reach(value: String, limit: String) -> Error {
    Error::TableOutOfReach { model: "the exact model", value, limit }
}
