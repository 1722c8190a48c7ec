//! Uses one type of map, or 17 with the feature `many`. The difference is the code for each type.

use std::{env, hash::Hash, hint::black_box};

use foldhash::fast::FixedState;
use hashbrown::HashMap;

#[inline(never)]
fn use_map<K: Hash + Eq + Clone, const WORDS: usize>(keys: &[K]) {
    let mut map = HashMap::with_hasher(FixedState::default());
    for key in keys {
        map.insert(key.clone(), [1_u64; WORDS]);
    }
    for key in black_box(keys) {
        black_box(map.get(key));
    }
    for key in black_box(keys) {
        black_box(map.remove(key));
    }
    for key in black_box(keys) {
        black_box(map.entry(key.clone()).or_insert([2; WORDS]));
    }
    black_box(map.values().map(|value| value[0]).sum::<u64>());
}

fn main() {
    let words = Vec::from_iter(env::args());
    use_map::<String, 9>(&words);
    #[cfg(feature = "many")]
    {
        let numbers = Vec::from_iter(words.iter().map(|word| word.len() as u64));
        macro_rules! with_values_of {
            ($($words:literal)+) => {$(
                use_map::<u64, $words>(&numbers);
                use_map::<String, $words>(&words);
            )+};
        }
        with_values_of!(1 2 3 4 5 6 7 8);
    }
}
