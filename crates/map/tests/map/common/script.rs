//! Reads bytes as operations on a map, and checks each against the standard map. The property
//! tests and the fuzzer both run this.

use std::{cell::Cell, collections, hash::BuildHasherDefault, hash::DefaultHasher};

use linprobe_map::{
    HashMap,
    hash_map::{Entry, EntryRef},
};

use super::{
    HashBy,
    tracked::{self, Call, Tracked},
};

type Map = HashMap<Tracked, Tracked, HashBy>;
type Model = collections::HashMap<u64, u64, BuildHasherDefault<DefaultHasher>>;

/// What the script does to the map besides using it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Abuse {
    /// Every answer is checked, and nothing may leak.
    None,
    /// Calls panic. The map must stay in order, though it may lose and leak entries.
    Panics,
    /// Hashes change from call to call. Answers mean nothing, but each value is dropped once.
    InconsistentHash,
}

thread_local!(static HASHES: Cell<u64> = const { Cell::new(0) });

/// Mostly [`HashBy::FEW`], so that there are long blocks to be wrong about.
const FICKLE: HashBy = HashBy(|key| {
    let calls = HASHES.replace(HASHES.get() + 1);
    if calls % 5 == 0 { HashBy::GOOD.0(calls) } else { HashBy::FEW.0(key) }
});

/// The first byte picks a hasher and a load, and each four after it an operation.
pub fn run(bytes: &[u8], abuse: Abuse) {
    let Some((&setup, steps)) = bytes.split_first() else { return };
    HASHES.set(0);
    let hashers = [HashBy::GOOD, HashBy::IDENTITY, HashBy::FEW, HashBy::CONSTANT];
    let hasher = match abuse {
        Abuse::InconsistentHash => FICKLE,
        _ => hashers[usize::from(setup % 4)],
    };
    let load = [0.78, 0.99, 0.93, 0.3][usize::from(setup / 4 % 4)];
    let map = Map::with_hasher(hasher).with_max_load(load).unwrap();
    let mut pair = Pair { map, model: Model::default(), abuse };

    for step in steps.chunks_exact(4) {
        let [operation, key, extra, fuse] = step.try_into().unwrap();
        let key = u64::from(key) + 256 * u64::from(operation >> 7);
        let mut step = || pair.step(operation % 32, key, extra);
        if abuse == Abuse::Panics && fuse >= 128 {
            let call = [Call::Hash, Call::Eq, Call::Clone, Call::Drop][usize::from(fuse % 4)];
            if tracked::panic_in(call, usize::from(fuse / 4 % 32).pow(2) / 8, step) {
                pair.model = pair.map.iter().map(numbers).collect();
                pair.check_all();
            }
        } else {
            step();
        }
        pair.check(pair.map.len(), pair.model.len());
        assert!(pair.map.len() <= pair.map.capacity());
    }
    pair.check_all();
    if abuse != Abuse::Panics {
        assert_eq!(tracked::alive(), 2 * pair.map.len());
    }
    let len = pair.map.len();
    let before = tracked::alive();
    drop(pair);
    assert_eq!(tracked::close_ledger(), before - 2 * len);
}

fn numbers((key, value): (&Tracked, &Tracked)) -> (u64, u64) {
    (key.get(), value.get())
}

fn sorted(entries: impl Iterator<Item = (u64, u64)>) -> Vec<(u64, u64)> {
    let mut entries: Vec<_> = entries.collect();
    entries.sort_unstable();
    entries
}

struct Pair {
    map: Map,
    model: Model,
    abuse: Abuse,
}

impl Pair {
    #[track_caller]
    fn check<T: PartialEq + std::fmt::Debug>(&self, ours: T, standard: T) {
        if self.abuse != Abuse::InconsistentHash {
            assert_eq!(ours, standard);
        }
    }

    fn check_all(&self) {
        let entries = sorted(self.map.iter().map(numbers));
        assert_eq!(entries.len(), self.map.len());
        let keys: Vec<_> = entries.iter().map(|&(key, _)| Tracked::new(key)).collect();
        for (found, &(_, value)) in self.map.get_batch(&keys).zip(&entries) {
            self.check(found.map(Tracked::get), Some(value));
        }
        self.check(entries, sorted(self.model.clone().into_iter()));
        assert_eq!(self.map.probe_stats().hits().iter().sum::<u64>(), self.map.len() as u64);
    }

    fn step(&mut self, operation: u8, key: u64, extra: u8) {
        let (value, amount) = (u64::from(extra), usize::from(extra));
        let run = key..key + value % 64;
        match operation {
            0..=3 => self.insert(key, value),
            4..=8 => run.for_each(|key| self.insert(key, value)),
            9 | 10 => self.remove(key),
            11 => run.for_each(|key| self.look_in(key, value)),
            12 | 13 => run.for_each(|key| self.remove(key)),
            14 | 15 => run.for_each(|key| self.toggle(key, value)),
            16 => run.for_each(|key| self.replace_or_add(key, value)),
            17 => {
                self.map.extend(run.clone().map(|key| (Tracked::new(key), Tracked::new(value))));
                self.model.extend(run.map(|key| (key, value)));
            }
            18 | 19 => {
                let found = self.map.get_key_value(&Tracked::new(key)).map(numbers);
                self.check(found, self.model.get(&key).map(|&value| (key, value)));
            }
            20 => {
                let found = self.map.get_mut(&Tracked::new(key));
                let old = found.map(|old| std::mem::replace(old, Tracked::new(value)).get());
                let expected = self.model.get_mut(&key).map(|old| std::mem::replace(old, value));
                self.check(old, expected);
            }
            21 => self.swap_values(key, key + value + 1),
            22 | 23 => self.extract(|other| (other + key) % (value % 7 + 2) == 0, amount),
            24 => {
                let mut visits = self.map.len();
                self.map.retain(|other, _| {
                    visits -= 1;
                    other.get() % 8 != key % 8
                });
                assert_eq!(visits, 0);
                self.model.retain(|other, _| other % 8 != key % 8);
            }
            25 => self.map.reserve(amount),
            26 | 27 => self.map.shrink_to(amount),
            28 => self.map = self.map.clone(),
            29 => {
                let mut copy = Map::with_capacity_and_hasher(self.map.len(), HashBy::GOOD);
                copy.insert(Tracked::new(key), Tracked::new(value));
                copy.clone_from(&self.map);
                self.check(copy == self.map, true);
                self.map = copy;
            }
            30 => {
                for (key, old) in &mut self.map {
                    *old = Tracked::new(key.get() ^ value);
                }
                self.model.iter_mut().for_each(|(key, old)| *old = key ^ value);
                self.check_all();
            }
            _ => self.empty(key % 8, amount),
        }
    }

    fn insert(&mut self, key: u64, value: u64) {
        let old = self.map.insert(Tracked::new(key), Tracked::new(value));
        let expected = self.model.insert(key, value);
        self.check(old.map(|old| old.get()), expected);
    }

    fn remove(&mut self, key: u64) {
        let old = self.map.remove_entry(&Tracked::new(key));
        let expected = self.model.remove_entry(&key);
        self.check(old.map(|(key, value)| (key.get(), value.get())), expected);
    }

    /// Removes the key or inserts it, through its entry.
    fn toggle(&mut self, key: u64, value: u64) {
        let old = match self.map.entry(Tracked::new(key)) {
            Entry::Occupied(entry) => Some(entry.remove().get()),
            Entry::Vacant(entry) => {
                assert_eq!(entry.insert(Tracked::new(value)).get(), value);
                None
            }
        };
        let expected = self.model.remove(&key).or_else(|| self.model.insert(key, value));
        self.check(old, expected);
    }

    /// Adds to the key's value, or removes it if that gives an odd number. An absent key is inserted.
    fn replace_or_add(&mut self, key: u64, value: u64) {
        let sum = |old: u64| Some(old.wrapping_add(value)).filter(|sum| sum % 2 == 0);
        let found = match self.map.try_insert(Tracked::new(key), Tracked::new(value)) {
            Ok(_) => None,
            Err(error) => {
                let (old, entry) = (error.entry.get().get(), Entry::Occupied(error.entry));
                entry.and_replace_entry_with(|_, old| {
                    sum(old.get()).map(|it| Tracked::new(it).clone())
                });
                Some(old)
            }
        };
        let expected = self.model.remove(&key);
        self.model.extend(expected.map_or(Some(value), sum).map(|new| (key, new)));
        self.check(found, expected);
    }

    /// Finds the key by reference, and if it is absent takes the room made for it or leaves that.
    fn look_in(&mut self, key: u64, value: u64) {
        let borrowed = Tracked::new(key);
        let found = match self.map.entry_ref(&borrowed) {
            EntryRef::Occupied(entry) => Some(entry.get().get()),
            EntryRef::Vacant(_) if value % 2 == 0 => None,
            EntryRef::Vacant(entry) => {
                entry.insert(Tracked::new(value));
                None
            }
        };
        self.check(found, self.model.get(&key).copied());
        if value % 2 == 1 {
            self.model.entry(key).or_insert(value);
        }
    }

    fn swap_values(&mut self, first: u64, second: u64) {
        if let [Some(a), Some(b)] =
            self.map.get_disjoint_mut([first, second].map(Tracked::new).each_ref())
        {
            std::mem::swap(a, b);
        }
        if let (Some(&a), Some(&b)) = (self.model.get(&first), self.model.get(&second)) {
            self.model.extend([(first, b), (second, a)]);
        }
    }

    /// Stops after `most` entries, which may be before the end.
    fn extract(&mut self, wanted: impl Fn(u64) -> bool, most: usize) {
        let taken: Vec<_> = self.map.extract_if(|key, _| wanted(key.get())).take(most).collect();
        self.check(taken.len(), most.min(self.model.keys().filter(|&&key| wanted(key)).count()));
        for (key, value) in taken {
            assert!(wanted(key.get()));
            let expected = self.model.remove(&key.get());
            self.check(Some(value.get()), expected);
        }
    }

    /// Empties the map, or a clone of it, with an iterator that stops after `most` entries.
    fn empty(&mut self, way: u64, most: usize) {
        let len = self.map.len();
        let taken: Vec<_> = match way {
            0 => {
                self.map.clear();
                return self.model.clear();
            }
            1 => self.map.drain().take(most).collect(),
            _ => self.map.clone().into_iter().take(most).collect(),
        };
        assert_eq!(taken.len(), most.min(len));
        for (key, value) in taken {
            self.check(Some(&value.get()), self.model.get(&key.get()));
        }
        if way == 1 {
            self.model.clear();
        }
    }
}
