//! Odd types, odd sizes and calls cut short.

use std::{fmt::Debug, hash::Hash, mem};

use crate::common::{
    HashBy, Seeded,
    tracked::{self, Call, Tracked, panic_in},
};
use linprobe_map::{HashMap, HashSet, HashTable};

type Map = HashMap<Tracked, Tracked, HashBy>;

fn full_map(hasher: HashBy, len: u64) -> Map {
    let mut map = Map::with_hasher(hasher);
    map.extend((0..len).map(|key| (Tracked::new(key), Tracked::new(!key))));
    map
}

fn assert_in_order(map: &Map) {
    assert_eq!(map.iter().filter(|&(key, value)| map[key].get() == value.get()).count(), map.len());
}

/// Lost entries: a panic in the middle of growth leaves them half moved.
#[test]
fn a_panic_in_hash_during_growth_changes_nothing() {
    let mut map = full_map(HashBy::GOOD, 60);
    for spared in 0..=60 {
        let insert = || drop(map.insert(Tracked::new(60), Tracked::new(0)));
        assert!(panic_in(Call::Hash, spared, insert));
        assert_eq!((map.len(), map.capacity(), tracked::alive()), (60, 60, 120));
        assert_in_order(&map);
    }
}

/// The same where a table is large enough to grow within its allocation, and so cannot go back.
#[test]
fn a_panic_in_hash_during_growth_in_place_loses_nothing() {
    for spared in (1..=400).step_by(21) {
        let mut map = full_map(HashBy::GOOD, 400);
        assert!(panic_in(Call::Hash, spared, || drop(
            map.insert(Tracked::new(400), Tracked::new(0))
        )));
        assert_eq!((map.len(), tracked::alive()), (400, 800));
        assert_in_order(&map);

        map.insert(Tracked::new(400), Tracked::new(0));
        assert!(map.probe_stats().reads_per_miss() < 1.1);
        assert_in_order(&map);
    }
}

/// Double drop: a panic in the middle of a hop leaves an entry in two slots, or its count undone.
#[test]
fn a_panic_in_hash_while_room_is_made_loses_only_the_new_entry() {
    for hasher in [HashBy::GOOD, HashBy::FEW, HashBy::CONSTANT] {
        let (mut map, mut panics) = (full_map(hasher, 240), 0);
        for key in 240..1200 {
            map.retain(|other, _| other.get() != key - 240);
            let mut insert = || drop(map.insert(Tracked::new(key), Tracked::new(0)));
            if panic_in(Call::Hash, 1 + key as usize % 7 * (key as usize % 3).pow(4), &mut insert) {
                panics += 1;
                assert_eq!((map.len(), tracked::alive()), (239, 2 * 239));
                assert_in_order(&map);
                map.insert(Tracked::new(key), Tracked::new(0));
            }
        }
        assert!(panics > 0);
    }
}

/// Use after free: `Hash` may change a key behind `&`, so the change must be to the bits that stay.
#[test]
fn a_rebuild_hashes_no_copy_of_an_entry() {
    use std::cell::RefCell;

    #[derive(PartialEq, Eq)]
    struct Renewed(RefCell<Tracked>);

    impl Hash for Renewed {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            self.0.replace_with(|old| Tracked::new(old.get()));
            self.0.borrow().hash(state);
        }
    }

    for spared in (0..600).step_by(13) {
        let mut set = HashSet::with_capacity_and_hasher(400, HashBy::FEW);
        set.extend((0..150).map(|key| Renewed(Tracked::new(key).into())));
        panic_in(Call::Hash, spared, || set.shrink_to_fit());
        assert_eq!(set.iter().map(|key| key.0.borrow().get()).sum::<u64>(), (0..150).sum::<u64>());
    }
    assert_eq!(tracked::close_ledger(), 0);
}

#[test]
fn a_panic_in_clone_drops_just_the_clones_made() {
    let map = full_map(HashBy::FEW, 50);
    for spared in 0..100 {
        assert!(panic_in(Call::Clone, spared, || drop(map.clone())));
        let mut target = full_map(HashBy::GOOD, 50);
        assert!(panic_in(Call::Clone, spared, || target.clone_from(&map)));
        assert_eq!((target.len(), tracked::alive()), (0, 100));
    }
}

#[test]
fn a_panic_in_drop_leaves_a_map_that_works() {
    let ways: [fn(&mut Map); 5] = [
        |map| map.clear(),
        |map| drop(map.drain()),
        |map| map.retain(|_, _| false),
        |map| *map = Map::with_hasher(HashBy::GOOD),
        |map| drop(mem::replace(map, Map::with_hasher(HashBy::GOOD)).into_iter()),
    ];
    for way in ways {
        for spared in [0, 1, 30, 99] {
            let mut map = full_map(HashBy::FEW, 50);
            assert!(panic_in(Call::Drop, spared, || way(&mut map)));
            map.insert(Tracked::new(99), Tracked::new(0));
            assert_in_order(&map);
        }
    }
}

/// Use after free: an iterator's destructor was needed to put the map right.
#[test]
fn a_forgotten_iterator_only_leaks() {
    let mut map = full_map(HashBy::FEW, 200);
    let mut extract = map.extract_if(|key, _| key.get() % 2 == 0);
    assert_eq!(extract.by_ref().take(30).count(), 30);
    #[expect(clippy::forget_non_drop, reason = "it must stay safe if it gains a destructor")]
    mem::forget(extract);
    assert_eq!((map.len(), tracked::alive()), (170, 340));
    assert_in_order(&map);

    let mut drain = map.drain();
    drain.nth(9);
    mem::forget(drain);
    assert!(map.is_empty());
    map.insert(Tracked::new(1), Tracked::new(1));
    assert_in_order(&map);

    let mut owner = map.into_iter();
    owner.next();
    mem::forget(owner);
    assert_eq!(tracked::close_ledger(), 320);
}

fn exercise<K: Hash + Eq + Clone + Debug, V: PartialEq + Clone + Debug>(entries: &[(K, V)]) {
    let mut map = Seeded::default();
    for (key, value) in entries {
        assert_eq!(map.insert(key.clone(), value.clone()), None);
    }
    for (key, value) in &map.clone() {
        assert!(std::ptr::from_ref(key).is_aligned() && std::ptr::from_ref(value).is_aligned());
        assert_eq!(map.remove(key).as_ref(), Some(value));
    }
    assert!(map.is_empty());
    map.extend(entries.iter().cloned());
    assert_eq!(map.extract_if(|_, _| true).take(1).count(), 1);
    map.shrink_to_fit();
    assert_eq!(map.into_iter().fold(1, |count, _| count + 1), entries.len());
}

#[test]
fn zero_sized_and_over_aligned_types_work() {
    #[derive(Clone, Debug, Hash, PartialEq, Eq)]
    #[repr(align(256))]
    struct Aligned<T>(T);

    exercise(&[((), ())]);
    exercise(&[(Aligned(()), Aligned(()))]);
    exercise(&[((), String::from("one"))]);
    exercise(&Vec::from_iter((0..=u8::MAX).map(|key| (key, ()))));
    exercise(&Vec::from_iter((0..400).map(|key| (Aligned(key), key.to_string()))));
    exercise(&Vec::from_iter((0..100).map(|key| ([key; 3], Aligned(())))));
}

/// With no size and never equal, many such keys share one address.
#[test]
fn many_zero_sized_keys_are_each_dropped_once() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static DROPS: AtomicUsize = AtomicUsize::new(0);

    #[derive(Eq)]
    struct Unequal;

    impl Hash for Unequal {
        fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
    }

    impl PartialEq for Unequal {
        fn eq(&self, _: &Self) -> bool {
            false
        }
    }

    impl Drop for Unequal {
        fn drop(&mut self) {
            DROPS.fetch_add(1, Relaxed);
        }
    }

    let set: HashSet<Unequal> = (0..400).filter(|_| true).map(|_| Unequal).collect();
    assert_eq!((set.len(), DROPS.load(Relaxed)), (400, 0));
    drop(set);
    assert_eq!(DROPS.load(Relaxed), 400);
}

#[test]
fn too_much_is_an_error_from_try_reserve() {
    let overflow = Vec::<u64>::new().try_reserve(usize::MAX).unwrap_err();
    let mut map = HashMap::from([(1_u64, 2_u64)]);
    for additional in [usize::MAX, usize::MAX - 1, usize::MAX / 2, usize::MAX / 20] {
        assert_eq!(map.try_reserve(additional), Err(overflow.clone()));
        assert_eq!(HashSet::<u64>::new().try_reserve(additional), Err(overflow.clone()));
    }
    assert_eq!(HashSet::<()>::new().try_reserve(usize::MAX), Err(overflow.clone()));
    if usize::BITS == 64 {
        // This fits in a `usize`, but in no address space.
        assert_ne!(map.try_reserve(usize::MAX / 64).unwrap_err(), overflow);
    }
    assert_eq!((map[&1], map.capacity()), (2, 3));
}

#[test]
#[should_panic = "capacity overflow"]
fn too_much_is_a_panic_from_with_capacity() {
    let _ = HashMap::<u64, u64>::with_capacity(usize::MAX);
}

#[test]
#[should_panic = "two of the keys find the same entry"]
fn one_value_is_never_borrowed_twice() {
    let _ = HashMap::from([(1, 1), (2, 2)]).get_disjoint_mut([&1, &2, &1]);
}

/// Type confusion: a destructor chosen when the map was made is wrong once the map has been
/// coerced to a supertype, and would pass a short borrow to a function that keeps it.
#[test]
fn a_value_is_never_dropped_as_a_subtype() {
    use std::{any::TypeId, cell::Cell};
    thread_local!(static DROPPED_AS: Cell<Option<TypeId>> = const { Cell::new(None) });

    #[derive(Clone)]
    struct Witness<T: 'static>(Option<T>);

    impl<T> Drop for Witness<T> {
        fn drop(&mut self) {
            DROPPED_AS.set(Some(TypeId::of::<T>()));
        }
    }

    type Keeps = fn(&'static u8);
    type Map = HashMap<u8, Witness<Keeps>>;
    let ways: [fn(&mut Map); 8] = [
        |map| drop(map.entry_ref(&0).insert(Witness(None)).get().clone()),
        |map| drop(map.insert(0, Witness(None))),
        |map| drop(map.entry(0).insert_entry(Witness(None)).get().clone()),
        |map| *map.get_mut(&0).unwrap() = Witness(None),
        |map| map.get_disjoint_mut([&0]).into_iter().flatten().for_each(|value| value.0 = None),
        |map| map.values_mut().for_each(|value| value.0 = None),
        |map| map.retain(|_, value| value.0.take().is_none()),
        |map| map.clone_from(&Map::from([(0, Witness(None))])),
    ];
    for store in ways {
        let borrows: HashMap<u8, Witness<fn(&u8)>> = HashMap::from([(0, Witness(None))]);
        let mut map: Map = borrows;
        store(&mut map);
        drop(map);
        assert_eq!(DROPPED_AS.get(), Some(TypeId::of::<Keeps>()));
    }

    type Table = HashTable<Witness<Keeps>>;
    let ways: [fn(&mut Table); 7] = [
        |table| table.get_bucket_mut(0).unwrap().0 = None,
        |table| _ = table.insert_unique(0, Witness(None), |_| 0),
        |table| table.find_mut(0, |_| true).unwrap().0 = None,
        |table| table.find_entry(0, |_| true).ok().unwrap().get_mut().0 = None,
        |table| table.iter_mut().for_each(|entry| entry.0 = None),
        |table| table.iter_hash_mut(0).for_each(|entry| entry.0 = None),
        |table| table.extract_if(|entry| entry.0.take().is_some()).for_each(drop),
    ];
    for store in ways {
        let mut borrows = HashTable::<Witness<fn(&u8)>>::new();
        borrows.insert_unique(0, Witness(None), |_| 0);
        let mut table: Table = borrows;
        store(&mut table);
        drop(table);
        assert_eq!(DROPPED_AS.get(), Some(TypeId::of::<Keeps>()));
    }
}
