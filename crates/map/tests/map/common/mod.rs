//! Hashers and keys that the tests share.

#![allow(dead_code, reason = "the memory tests and the fuzz target use only a part")]

pub mod script;
pub mod tracked;

use std::hash::{BuildHasher, Hasher};

use foldhash::quality::FixedState;
use linprobe_map::HashMap;

/// A map whose hasher has a fixed seed.
pub type Seeded<K = u64, V = u64> = HashMap<K, V, FixedState>;

/// Hashes a `u64` by a function of the test's choice.
#[derive(Clone, Copy)]
pub struct HashBy(pub fn(u64) -> u64);

impl HashBy {
    pub const IDENTITY: Self = Self(|key| key);
    pub const CONSTANT: Self = Self(|_| 7);
    /// SplitMix64 (Steele, Lea and Flood, 2014). Unlike foldhash it is the same on every platform, so
    /// bounds on one table's work are tested on the same table.
    pub const GOOD: Self = Self(|key| {
        let mix = |bits: u64, shift: u32, factor: u64| (bits ^ bits >> shift).wrapping_mul(factor);
        let state = key.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mix(mix(mix(state, 30, 0xbf58_476d_1ce4_e5b9), 27, 0x94d0_49bb_1331_11eb), 31, 1)
    });
    /// Makes long blocks that overlap, with entries of many homes and tags.
    pub const FEW: Self = Self(|key| Self::GOOD.0(key % 9));
}

pub struct Pending(HashBy, u64);

impl BuildHasher for HashBy {
    type Hasher = Pending;

    fn build_hasher(&self) -> Pending {
        Pending(*self, 0)
    }
}

impl Hasher for Pending {
    fn write(&mut self, _: &[u8]) {
        unreachable!("the keys are integers");
    }

    fn write_u64(&mut self, key: u64) {
        self.1 = key;
    }

    fn finish(&self) -> u64 {
        self.0.0(self.1)
    }
}

/// Inserts the keys one by one, so that the map cannot reserve for them.
pub fn fill<S: BuildHasher>(
    mut map: HashMap<u64, u64, S>,
    keys: impl IntoIterator<Item = u64>,
) -> HashMap<u64, u64, S> {
    for key in keys {
        map.insert(key, !key);
    }
    map
}

/// An empty map with room for `capacity` entries at `load`.
pub fn presized(capacity: usize, load: f64, seed: u64) -> Seeded {
    let mut map = Seeded::with_hasher(FixedState::with_seed(seed)).with_max_load(load).unwrap();
    map.reserve(capacity);
    map
}
