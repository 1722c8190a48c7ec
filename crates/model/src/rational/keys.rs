//! The statistics that count keys.
//!
//! Let S_i be the keys whose home is a given bucket or one of the i − 1 before it. That bucket
//! passes on Q = max (S_i − bi) keys, over i from 0 to m, and is tried by H = b + max (S_i − bi)
//! keys, over i from 1 to m.

use dashu_int::UBig;

use super::{RationalDistribution, distribution::tails, sizes::Sizes, walks};

pub(super) fn overflow(sizes: Sizes) -> RationalDistribution {
    let mut at_least = profile_tails(sizes);
    at_least.splice(..=sizes.bucket_size, [sizes.sequences()]);
    RationalDistribution::from_tails(at_least, sizes.sequences())
}

pub(super) fn profile(sizes: Sizes) -> RationalDistribution {
    RationalDistribution::from_tails(profile_tails(sizes), sizes.sequences())
}

pub(super) fn occupancy(sizes: Sizes) -> RationalDistribution {
    let mut at_least = profile_tails(sizes);
    at_least.truncate(sizes.bucket_size + 1);
    RationalDistribution::from_tails(at_least, sizes.sequences())
}

/// The miss passes one bucket for each b keys that try its first.
pub(super) fn robin_hood_miss(sizes: Sizes) -> RationalDistribution {
    let at_least = profile_tails(sizes).into_iter().step_by(sizes.bucket_size).collect();
    RationalDistribution::from_tails(at_least, sizes.sequences())
}

pub(super) fn home_keys(sizes: Sizes) -> RationalDistribution {
    RationalDistribution::from_counts(at_home(sizes), sizes.sequences())
}

/// A bucket has a key of rank v when it is home to more than v.
pub(super) fn home_rank(sizes: Sizes) -> RationalDistribution {
    per_key(sizes, tails(at_home(sizes)).split_off(1))
}

/// The sequences in which a given bucket is home to 0, 1, … keys.
fn at_home(Sizes { buckets, keys, .. }: Sizes) -> Vec<UBig> {
    let choices = walks::binomials(keys).enumerate();
    choices.map(|(count, choices)| choices * walks::power(buckets - 1, keys - count)).collect()
}

pub(super) fn robin_hood_rank(sizes: Sizes) -> RationalDistribution {
    per_key(sizes, robin_hood_ranks(sizes))
}

/// The key of rank c lies ⌊c/b⌋ buckets from home.
pub(super) fn robin_hood_displacement(sizes: Sizes) -> RationalDistribution {
    let ranks = robin_hood_ranks(sizes);
    per_key(sizes, ranks.chunks(sizes.bucket_size).map(|ranks| ranks.iter().sum()).collect())
}

/// The distribution over all keys, from the `counts` of those whose home is one given bucket.
fn per_key(sizes: Sizes, counts: Vec<UBig>) -> RationalDistribution {
    RationalDistribution::from_counts(counts, sizes.sequences() / sizes.buckets * sizes.keys)
}

/// For each c, the sequences in which a given bucket is home to a key of rank c. It is when it is
/// tried by more than c keys, and the bucket before it, which has the same distribution, passes on
/// at most c.
fn robin_hood_ranks(sizes: Sizes) -> Vec<UBig> {
    let at_least = profile_tails(sizes);
    (1..=sizes.keys).map(|tried| &at_least[tried] - &at_least[tried + sizes.bucket_size]).collect()
}

/// The sequences with H ≥ h, for h from 0 to n + b.
///
/// For h > b, some S_i − bi exceeds q = h − b − 1. Split the table at the last such i. Either
/// that is m, or S_i = bi + q + x for an x from 1 to b, and the other m − i buckets keep x slots
/// spare all the way.
fn profile_tails(sizes: Sizes) -> Vec<UBig> {
    let Sizes { bucket_size, buckets, keys } = sizes;
    let sequences = sizes.sequences();
    let certain = bucket_size + keys.saturating_sub(bucket_size * buckets);
    let mut at_least = vec![sequences.clone(); certain + 1];
    at_least.resize(keys + bucket_size + 1, UBig::ZERO);

    for spare in 1..=bucket_size {
        let with_room = walks::with_room(sizes, spare);
        if let Some(ways) = with_room[buckets].get(keys) {
            at_least[bucket_size - spare + 1] -= ways;
        }
        for near in 1..buckets {
            let splits = walks::spreads(keys, near).zip(&with_room[buckets - near]);
            for (far_keys, (near_ways, far_ways)) in splits.enumerate() {
                let Some(q) = (keys - far_keys).checked_sub(bucket_size * near + spare) else {
                    break;
                };
                at_least[q + bucket_size + 1] += near_ways * far_ways;
            }
        }
    }
    at_least
}
