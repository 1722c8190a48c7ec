//! Reproducible randomness.

use linprobe_model::index::ToIndex;
use rand_xoshiro::{
    SplitMix64, Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

pub(crate) type Random = Xoshiro256PlusPlus;

/// A bijection under which near values end up far apart.
pub(crate) fn scramble(value: u64) -> u64 {
    SplitMix64::seed_from_u64(value).next_u64()
}

/// The generator for task number `index`, whichever thread runs it.
pub(crate) fn stream(seed: u64, index: u64) -> Random {
    Random::seed_from_u64(scramble(seed).wrapping_add(index))
}

/// A number under `bound`, uniform to within `bound` / 2⁶⁴.
pub(crate) fn below(random: &mut Random, bound: u64) -> u64 {
    ((u128::from(random.next_u64()) * u128::from(bound)) >> 64) as u64
}

pub(crate) fn shuffle<T>(random: &mut Random, items: &mut [T]) {
    for last in (1..items.len()).rev() {
        items.swap(last, below(random, last as u64 + 1).to_index());
    }
}
