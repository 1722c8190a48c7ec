//! The serde forms are those of the standard types.

use std::collections;

use linprobe_map::{HashMap, HashSet};
use serde::{
    Deserialize,
    de::value::{Error, MapDeserializer, SeqDeserializer},
};

#[test]
fn a_map_passes_through_the_standard_one() {
    let map: HashMap<String, u32> = (0..100).map(|i| (format!("key {i}"), i)).collect();
    let standard: collections::HashMap<String, u32> =
        serde_json::from_str(&serde_json::to_string(&map).unwrap()).unwrap();
    let back: HashMap<String, u32> =
        serde_json::from_str(&serde_json::to_string(&standard).unwrap()).unwrap();
    assert_eq!(back, map);
}

#[test]
fn a_set_is_a_sequence() {
    let set: HashSet<u32> = serde_json::from_str("[7, 7, 7]").unwrap();
    assert_eq!(serde_json::to_string(&set).unwrap(), "[7]");
}

#[test]
fn the_wrong_shape_is_named() {
    let error = serde_json::from_str::<HashMap<u32, u32>>("[1]").unwrap_err();
    assert!(error.to_string().contains("expected a map"), "{error}");
    let error = serde_json::from_str::<HashSet<u32>>("{}").unwrap_err();
    assert!(error.to_string().contains("expected a sequence"), "{error}");
}

/// Memory bomb: a short input claims a huge length.
#[test]
fn a_false_length_reserves_little() {
    struct Boast<T>(Option<T>);

    impl<T> Iterator for Boast<T> {
        type Item = T;

        fn next(&mut self) -> Option<T> {
            self.0.take()
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            if self.0.is_some() { (usize::MAX, Some(usize::MAX)) } else { (0, Some(0)) }
        }
    }

    let entries = MapDeserializer::<_, Error>::new(Boast(Some((1_u64, 2_u64))));
    let map = HashMap::<u64, u64>::deserialize(entries).unwrap();
    let values = SeqDeserializer::<_, Error>::new(Boast(Some(1_u64)));
    let set = HashSet::<u64>::deserialize(values).unwrap();

    assert_eq!((map[&1], set.len()), (2, 1));
    assert!(map.allocation_size().max(set.allocation_size()) < 2 << 20);
}
