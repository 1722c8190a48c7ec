//! Estimates the work of expanding a generating function, to decide which orders are supported.
//!
//! The unit of work is one machine word of a count. Multiplying and adding a word takes about 9 ns,
//! and storing it, with its temporary copies, takes about 14 bytes.

use super::GeneratingFunction;
use crate::{Error, Order};

/// About 15 s, which leaves as much again for a slower machine.
const MOST_WORK: f64 = 1.6e9;
/// About 350 MB, which leaves more than as much again for the counts in decimal.
const MOST_STORAGE: f64 = 2.5e7;
/// What a count costs before its first word.
const OVERHEAD_WORDS: f64 = 8.0;

pub(super) fn check(
    function: GeneratingFunction,
    bucket_size: u64,
    buckets: u64,
    keys: u64,
) -> Result<(), Error> {
    let exceeded = |(buckets, keys)| exceeded_limit(function, bucket_size, buckets, keys);
    let Some(limit) = exceeded((buckets, keys)) else {
        return Ok(());
    };
    let (nearest_buckets, nearest_keys) =
        nearest(bucket_size, buckets, keys, |order| exceeded(order).is_none());
    let name = function.to_string();
    Err(Error::OutOfReach { name, buckets, keys, limit, nearest_buckets, nearest_keys })
}

/// The largest order that `works` with the same keys per bucket. Buckets far beyond the keys, or
/// keys far beyond the slots, are given up first.
fn nearest(b: u64, buckets: u64, keys: u64, works: impl Fn((u64, u64)) -> bool) -> (u64, u64) {
    let buckets = buckets.min(keys.max(Order::MAX));
    let keys = keys.min(b.saturating_mul(buckets).max(Order::MAX));
    let larger = buckets.max(keys);
    let scale = |size: u64, to: u64| (u128::from(size) * u128::from(to)).div_ceil(larger.into());
    let scaled = |to| (scale(buckets, to) as u64, scale(keys, to) as u64);
    let candidates: Vec<u64> = (1..=larger.min(Order::MAX)).collect();
    scaled(candidates.partition_point(|&to| works(scaled(to))) as u64)
}

fn exceeded_limit(function: GeneratingFunction, b: u64, buckets: u64, keys: u64) -> Option<String> {
    if buckets.max(keys) > Order::MAX {
        return Some(format!("{0} buckets and {0} keys", Order::MAX));
    }
    let (mut work, mut storage) = (0.0, 0.0);
    for m in 1..=buckets {
        // Counts are below about mⁿ, and the binomial weights below 2ⁿ.
        let words_per_key = ((m + 1) as f64).log2() / 64.0;
        for n in 0..=keys {
            let (products, counts) = cost_of_term(function, b, m, n);
            let words = OVERHEAD_WORDS + n as f64 * words_per_key;
            work += products as f64 * words;
            storage += counts as f64 * words;
        }
    }
    if storage > MOST_STORAGE {
        Some("1 GiB of memory".to_owned())
    } else {
        (work > MOST_WORK).then(|| "half a minute of work".to_owned())
    }
}

/// Roughly how many products the term of `m` buckets and `n` keys takes, and its number of counts.
fn cost_of_term(function: GeneratingFunction, b: u64, m: u64, n: u64) -> (u64, u64) {
    use GeneratingFunction::{B, C, F, Fc, Fc0, Fcfs, Lambda, N, O, Omega, Rh, T, U};
    // A term is a sum over the keys of its last cluster or bucket.
    let splits = n + 1;
    let longest_block = n / b + 1;
    // The values that the overflow can have, and their mean number over 0 to n keys.
    let overflows = n.saturating_sub(b).min(b.saturating_mul(m - 1)) + 1;
    let mean_overflows = overflows - overflows * overflows / (2 * splits);
    // Zeros are cheaper. Ω lists them below its least overflow, and its numerator up to q^b.
    let zeros = splits + b.min(2 * n);
    match function {
        T | F(_) | N(_) => (0, 0),
        Omega => (splits * (2 * mean_overflows / 3 + 2), overflows + zeros / 4),
        C | Rh => (splits * (2 * mean_overflows + 4), splits),
        _ if n > b.saturating_mul(m) => (0, 0),
        Lambda(_) | O(_) => (splits, 1),
        B | U | Fcfs => (2 * splits, longest_block),
        Fc | Fc0 => (splits * (longest_block / 2 + 3), longest_block),
    }
}
