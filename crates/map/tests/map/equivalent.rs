//! Lookups by `Equivalent`, which must not change what the other lookups accept.

use linprobe_map::{Equivalent, HashMap, HashSet, hash_map::EntryRef};

#[derive(Hash)]
struct Pair<'a>(&'a str, u8);

impl Equivalent<(String, u8)> for Pair<'_> {
    fn equivalent(&self, key: &(String, u8)) -> bool {
        (self.0, self.1) == (&key.0, key.1)
    }
}

#[test]
fn a_key_is_found_by_one_that_it_cannot_lend() {
    let (mut map, key) = (HashMap::new(), |number| (String::from("oak"), number));
    for number in (0..200).map(|step| step % 100) {
        match map.entry_ref_equivalent(&Pair("oak", number)) {
            EntryRef::Occupied(entry) => *entry.into_mut() += 1,
            EntryRef::Vacant(entry) => _ = entry.insert_with_equivalent_key(key(number), 1),
        }
    }
    *map.get_mut_equivalent(&Pair("oak", 7)).unwrap() += 1;
    assert_eq!(map.get_key_value_equivalent(&Pair("oak", 7)), Some((&key(7), &3)));
    assert_eq!(map.remove_equivalent(&Pair("oak", 8)), Some(2));
    assert!(!map.contains_key_equivalent(&Pair("oak", 8)) && map.len() == 99);

    let mut set: HashSet<_> = map.into_keys().collect();
    assert_eq!(set.get_equivalent(&Pair("oak", 9)), Some(&key(9)));
    assert!(set.remove_equivalent(&Pair("oak", 9)) && !set.contains_equivalent(&Pair("oak", 9)));
}

#[test]
#[should_panic = "the new key is not equivalent to the key that was looked up"]
fn a_made_key_must_be_equivalent_to_the_one_asked_for() {
    if let EntryRef::Vacant(entry) = HashMap::new().entry_ref_equivalent(&Pair("oak", 1)) {
        entry.insert_with_equivalent_key((String::from("oak"), 2), ());
    }
}
