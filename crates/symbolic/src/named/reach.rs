//! Which orders a generating function can be expanded to, from an estimate of the work.
//!
//! The unit is a machine word of a count: to multiply and add one takes about 9 ns, and to keep
//! one, with its copies along the way, about 14 bytes.

use super::GeneratingFunction;
use crate::{Error, Order};

/// About 15 s, which leaves as much again for a slower machine.
const MOST_WORK: f64 = 1.6e9;
/// About 400 MB, which leaves as much again for the counts in decimal.
const MOST_STORAGE: f64 = 2.8e7;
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
    // Both shrink by the same share, so that the load of the largest table stays.
    let scale = |size: u64, share: u64| (size.min(Order::MAX) * share).div_ceil(Order::MAX);
    let scaled = |share| (scale(buckets, share), scale(keys, share));
    let shares: Vec<u64> = (1..=Order::MAX).collect();
    let largest = shares.partition_point(|&share| exceeded(scaled(share)).is_none());
    let (nearest_buckets, nearest_keys) = scaled(largest as u64);
    let name = function.to_string();
    Err(Error::OutOfReach { name, buckets, keys, limit, nearest_buckets, nearest_keys })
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
    match function {
        T | F(_) | N(_) => (0, 0),
        Omega => (splits * splits / 3, splits),
        C | Rh => (splits * splits, splits),
        _ if n > b.saturating_mul(m) => (0, 0),
        Lambda(_) | O(_) => (splits, 1),
        B | U | Fcfs => (2 * splits, longest_block),
        Fc | Fc0 => (splits * (longest_block / 2 + 3), longest_block),
    }
}
