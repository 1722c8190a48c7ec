//! Counts the ways to hash labelled keys to a row of buckets, with a bound on the running total.
//!
//! Each array here is indexed by the buckets in the row and then by its keys.

use dashu_int::UBig;

use super::sizes::Sizes;

/// The ways in which, for every i ≥ 1, the last i buckets are home to at most b·i − `spare` keys.
///
/// For `spare` from 1 to b, these are the ways to leave that many slots of the last bucket free,
/// or more. A row ends where its counts become 0.
pub(super) fn with_room(sizes: Sizes, spare: usize) -> Vec<Vec<UBig>> {
    let mut table = vec![vec![UBig::ONE]];
    for buckets in 1..=sizes.buckets {
        let most_keys = sizes.keys.min(sizes.bucket_size * buckets - spare);
        table.push(add_bucket(&table[buckets - 1], most_keys));
    }
    table
}

/// The ways to form one block: every bucket is full but the last.
pub(super) fn blocks(sizes: Sizes) -> Vec<Vec<UBig>> {
    let mut table = vec![vec![]];
    let mut all_full = vec![UBig::ONE];
    for buckets in 1..=sizes.buckets {
        all_full = add_bucket(&all_full, sizes.keys);
        let too_few = all_full.iter_mut().take(sizes.bucket_size * buckets);
        table.push(too_few.map(std::mem::take).collect());
    }
    table
}

/// The ways once one more bucket may take any of the keys: Σ_i C(j, i)·`ways[i]` for each j up
/// to `most_keys`. Pascal's rule makes that sum with additions alone.
fn add_bucket(ways: &[UBig], most_keys: usize) -> Vec<UBig> {
    let mut sums = ways.to_vec();
    sums.resize(most_keys + 1, UBig::ZERO);
    for settled in 0..most_keys {
        for j in (settled..most_keys).rev() {
            let (lower, upper) = sums.split_at_mut(j + 1);
            upper[0] += &lower[j];
        }
    }
    sums
}

/// C(`n`, k) for k from 0 to `n`.
pub(super) fn binomials(n: usize) -> impl Iterator<Item = UBig> {
    spreads(n, 1)
}

/// For k from 0 to `keys`, the ways to set k of the keys aside and send the others to `buckets`
/// buckets, of which there is at least one: C(keys, k)·buckets^(keys − k).
pub(super) fn spreads(keys: usize, buckets: usize) -> impl Iterator<Item = UBig> {
    (0..=keys).scan(power(buckets, keys), move |ways, k| {
        let next = &*ways * (keys - k) / ((k + 1) * buckets);
        Some(std::mem::replace(ways, next))
    })
}

pub(super) fn power(base: usize, exponent: usize) -> UBig {
    UBig::from(base).pow(exponent)
}
