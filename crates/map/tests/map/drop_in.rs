//! One body of code, compiled against the standard types and against ours.

#![allow(clippy::incompatible_msrv, reason = "the standard half is left out of the oldest Rust")]

macro_rules! written_for {
    ($name:ident: $($path:ident)::+) => {
        mod $name {
            use std::{
                cell::Cell,
                fmt::Debug,
                iter::FusedIterator,
                marker::PhantomPinned,
                panic::{RefUnwindSafe, UnwindSafe},
            };

            use $($path)::+::{HashMap, HashSet, TryReserveError, hash_map, hash_set};

            /// These need neither `Hash` nor `Eq`, nor a hasher.
            fn without_bounds<K, V, S>(map: &mut HashMap<K, V, S>, set: &mut HashSet<K, S>) -> usize {
                map.retain(|_, _| true);
                set.retain(|_| true);
                map.extract_if(|_, _| true).count() + set.extract_if(|_| true).count()
            }

            fn shorten<'a>(
                map: HashMap<&'static str, &'static str>,
                iter: hash_map::Iter<'static, &'static str, &'static str>,
                iter_mut: hash_map::IterMut<'a, &'static str, u8>,
                into_iter: hash_map::IntoIter<&'static str, &'static str>,
                drain: hash_set::Drain<'a, &'static str>,
            ) -> usize {
                let map: HashMap<&'a str, &'a str> = map;
                let iter: hash_map::Iter<'a, &'a str, &'a str> = iter;
                let iter_mut: hash_map::IterMut<'a, &'a str, u8> = iter_mut;
                let into_iter: hash_map::IntoIter<&'a str, &'a str> = into_iter;
                let drain: hash_set::Drain<'a, &'a str> = drain;
                map.len() + iter.len() + iter_mut.len() + into_iter.len() + drain.len()
            }

            #[test]
            fn bounds_and_variance() {
                let (mut map, mut set) = (HashMap::from([("a", "b")]), HashSet::from(["c"]));
                let (iter, iter_mut, into_iter) = Default::default();
                assert_eq!(shorten(map.clone(), iter, iter_mut, into_iter, set.drain()), 2);
                assert_eq!(without_bounds(&mut map, &mut set), 1);
            }

            #[test]
            fn a_map_may_be_dropped_after_what_it_borrows() {
                let mut map = HashMap::new();
                let mut rest;
                let text = String::from("oak");
                map.insert(text.as_str(), vec![&text]);
                rest = map.clone().into_iter();
                assert_eq!(rest.next(), Some(("oak", vec![&text])));
            }

            #[test]
            fn auto_traits_and_constants() {
                fn send<T: Send>(_: T) {}
                fn plain<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: T) {}
                fn unpin<T: Unpin>(_: T) {}
                const EMPTY: HashMap<u8, u8, ()> = HashMap::with_hasher(());

                let mut map = HashMap::<u8, Cell<u8>>::new();
                send(map.entry(1));
                send(map.iter_mut());
                send(map.drain());
                send(map.extract_if(|_, _| true));
                let error: Result<(), TryReserveError> = map.try_reserve(usize::MAX);
                send(map.into_iter());
                plain((HashSet::<u8>::new().iter(), HashMap::<u8, u8>::new()));
                plain(HashMap::<u8, u8>::new().drain());
                plain(HashSet::<u8>::new().drain());
                unpin(HashMap::<PhantomPinned, PhantomPinned>::new().drain());
                unpin(HashSet::<PhantomPinned>::new().drain());
                assert!(EMPTY.is_empty() && error.is_err());
            }

            #[test]
            fn iterators_count_and_show_what_is_left() {
                fn check(mut iter: impl ExactSizeIterator + FusedIterator + Debug, shown: &str) {
                    assert_eq!((iter.len(), format!("{iter:?}").as_str()), (1, shown));
                    assert!(iter.next().is_some() && iter.next().is_none());
                    assert_eq!((iter.len(), format!("{iter:?}").as_str()), (0, "[]"));
                }
                let (mut map, mut set) = (HashMap::from([(1, 2)]), HashSet::from([1]));
                check(map.iter().clone(), "[(1, 2)]");
                check(map.iter_mut(), "[(1, 2)]");
                check(map.clone().into_iter(), "[(1, 2)]");
                check(map.keys().clone(), "[1]");
                check(map.clone().into_keys(), "[1]");
                check(map.values().clone(), "[2]");
                check(map.values_mut(), "[2]");
                check(map.clone().into_values(), "[2]");
                check(map.drain(), "[(1, 2)]");
                check(set.iter().clone(), "[1]");
                check(set.clone().into_iter(), "[1]");
                check(set.drain(), "[1]");
            }

            #[test]
            fn debug_forms() {
                let (mut map, set) = (HashMap::from([(1, 2)]), HashSet::from([1]));
                assert_eq!(format!("{map:?} {set:?} {:?}", set.union(&set)), "{1: 2} {1} [1]");
                assert_eq!(format!("{:?}", map.entry(3)), "Entry(VacantEntry(3))");
                let occupied = "Entry(OccupiedEntry { key: 1, value: 2, .. })";
                assert_eq!(format!("{:?}", map.entry(1)), occupied);
            }

            #[test]
            fn a_stored_key_is_kept_unless_it_is_replaced() {
                let roomy = || String::with_capacity(100);
                let mut map = HashMap::from([(roomy(), 1)]);
                map.insert(String::new(), 2);
                assert!(map.entry(String::new()).insert_entry(3).key().capacity() >= 100);

                let mut set = HashSet::from([roomy()]);
                set.insert(String::new());
                assert!(set.replace(String::new()).unwrap().capacity() >= 100);
                assert_eq!(set.take("").unwrap().capacity(), 0);
            }
        }
    };
}

#[cfg(not(oldest_rust))]
written_for!(standard: std::collections);
written_for!(ours: linprobe_map);

/// A bound of `Equivalent`, or an allocator that is left to inference, would break these.
#[test]
#[expect(clippy::needless_borrow, reason = "the coercions are what is tested")]
fn coercions_and_inference_work_with_every_feature() {
    let mut map = linprobe_map::HashMap::from([(1_u64, 2)]);
    assert_eq!([map.get(&&1), map.get(&Box::new(1))], [Some(&2); 2]);
    assert_eq!(map.remove(&std::rc::Rc::new(1)), Some(2));

    let mut table = linprobe_map::HashTable::default();
    assert_eq!(table.insert_unique(7, 7, |&key| key).get(), &7);
}
