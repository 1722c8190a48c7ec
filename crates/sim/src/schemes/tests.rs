//! Each scheme against a naive version, and the Swiss table against the real hashbrown.

use std::collections::BTreeSet;

use linprobe_model::{
    BucketCount, BucketSize, KeyCount, Policy, ProbeLimit, Shape, index::ToIndex,
};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use rand_xoshiro::rand_core::Rng;

use super::{
    Deletion, Design, Probing, Scheme,
    buckets::Buckets,
    sequences::{DoubleHashing, Sequence},
    swiss::Swiss,
    two_choice::TwoChoice,
};
use crate::{Statistic, Table, Wrap, random};

fn design(b: usize, m: usize, probing: Probing) -> Design {
    let (b, m) = (BucketSize::new(b as u64).unwrap(), BucketCount::new(m as u64).unwrap());
    Design::new(Shape::new(b, m, KeyCount::new(1)).unwrap(), probing)
}

fn contents(table: &dyn Scheme) -> BTreeSet<(u64, usize)> {
    let mut all = BTreeSet::new();
    table.for_each(&mut |key, passed| assert!(all.insert((key, passed))));
    assert_eq!(all.len(), table.stored());
    all
}

/// Inserts `n` keys and replaces `replaced` random ones. `step` is told whether it is an insertion.
fn churn(n: usize, replaced: usize, seed: u64, mut step: impl FnMut(bool, u64)) {
    let mut random = random::stream(seed, 0);
    let mut keys: Vec<u64> = (0..n).map(|_| random.next_u64()).collect();
    keys.iter().for_each(|&key| step(true, key));
    for _ in 0..replaced {
        let key = &mut keys[random::below(&mut random, n as u64).to_index()];
        step(false, *key);
        *key = random.next_u64();
        step(true, *key);
    }
}

fn apply(table: &mut dyn Scheme, is_insertion: bool, key: u64) {
    if is_insertion { table.insert(key) } else { table.remove(key) }
}

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Empty,
    Tombstone,
    Key(u64),
}

/// An array of slots, with no counts or cached costs.
struct Naive {
    b: usize,
    m: usize,
    design: Design,
    slots: Vec<Slot>,
}

impl Naive {
    /// The slots of each bucket or window that `key` tries.
    fn groups(&self, key: u64) -> Vec<Vec<usize>> {
        let Self { b, m, .. } = *self;
        let home = (key % m as u64).to_index();
        let start = |i: usize| match self.design.probing {
            Probing::Linear => b * (home + i),
            Probing::Triangular => b * (home + i * (i + 1) / 2),
            Probing::Double => b * (home + i * DoubleHashing::new(m).steps(key).0),
            Probing::Swiss => (key % (b * m) as u64).to_index() + b * i * (i + 1) / 2,
            Probing::TwoChoice => b * TwoChoice(Buckets::new(b, m, None)).choices(key)[i],
        };
        let most = match self.design.probing {
            Probing::TwoChoice => 2,
            _ => self.design.limit.map_or(m, |limit| limit.get().to_index()),
        };
        (0..most.min(m)).map(|i| (0..b).map(|j| (start(i) + j) % (b * m)).collect()).collect()
    }

    fn has(&self, group: &[usize], slot: Slot) -> bool {
        group.iter().any(|&it| self.slots[it] == slot)
    }

    fn insert(&mut self, key: u64) {
        let is_free = |&it: &usize| !matches!(self.slots[it], Slot::Key(_));
        let mut groups = self.groups(key);
        if self.design.probing == Probing::TwoChoice {
            groups.sort_by_key(|group| group.iter().filter(|it| !is_free(it)).count());
        }
        if let Some(slot) = groups.concat().into_iter().find(is_free) {
            self.slots[slot] = Slot::Key(key);
        }
    }

    fn remove(&mut self, key: u64) {
        let Some(slot) = self.slots.iter().position(|&it| it == Slot::Key(key)) else { return };
        let (b, all) = (self.b, self.slots.len());
        let starts = match self.design.probing {
            Probing::Swiss => (0..b).map(|back| slot + all - back).collect(),
            _ => vec![slot - slot % b],
        };
        let is_passed = |start| (start..start + b).all(|it| self.slots[it % all] != Slot::Empty);
        let is_marked = self.design.deletion() == Some(Deletion::Tombstone)
            && starts.into_iter().any(is_passed);
        self.slots[slot] = if is_marked { Slot::Tombstone } else { Slot::Empty };
    }

    fn contents(&self) -> BTreeSet<(u64, usize)> {
        let found = |&slot: &Slot| match slot {
            Slot::Key(key) => {
                Some((key, self.groups(key).iter().position(|it| self.has(it, slot))?))
            }
            _ => None,
        };
        self.slots.iter().filter_map(found).collect()
    }

    fn miss(&self, key: u64) -> Option<usize> {
        let overflowed = |(key, passed)| self.groups(key).into_iter().take(passed);
        let overflowed: BTreeSet<_> = self.contents().into_iter().flat_map(overflowed).collect();
        let stops = |group: &Vec<usize>| match self.design.deletion() {
            Some(Deletion::Counter) => !overflowed.contains(group),
            Some(_) => self.has(group, Slot::Empty),
            None => false,
        };
        let groups = self.groups(key);
        let is_bounded = self.design.limit.is_some() || self.design.probing == Probing::TwoChoice;
        groups.iter().position(stops).or(is_bounded.then_some(groups.len() - 1))
    }
}

const UNMOVING: &[(Probing, Option<Deletion>)] = &[
    (Probing::Linear, Some(Deletion::Tombstone)),
    (Probing::Linear, Some(Deletion::Counter)),
    (Probing::Triangular, Some(Deletion::Tombstone)),
    (Probing::Triangular, Some(Deletion::Counter)),
    (Probing::Double, Some(Deletion::Tombstone)),
    (Probing::Double, Some(Deletion::Counter)),
    (Probing::Swiss, None),
    (Probing::TwoChoice, None),
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..ProptestConfig::with_cases(600) })]

    #[test]
    fn tables_whose_keys_never_move_match_a_naive_one(
        (probing, deletion) in select(UNMOVING),
        b in 1..6_usize,
        m in 1..20_usize,
        limit in proptest::option::of(1..5_u64),
        load in 0.3..1.3_f64,
        replaced in 0..150_usize,
        seed: u64,
    ) {
        let needs_power = matches!(probing, Probing::Triangular | Probing::Swiss);
        let m = if needs_power { m.next_power_of_two() } else { m };
        let limit = limit.filter(|_| probing != Probing::TwoChoice).map(|it| ProbeLimit::new(it).unwrap());
        let design = Design { deletion, limit, ..design(b, m, probing) };
        design.check().unwrap();
        let can_drop = limit.is_some() || probing == Probing::TwoChoice;
        let n = ((b * m) as f64 * if can_drop { load } else { load.min(1.0) }).ceil().to_index();

        let (mut table, mut naive) = (design.table(), Naive { b, m, design, slots: vec![Slot::Empty; b * m] });
        churn(n, replaced, seed, |is_insertion, key| {
            apply(&mut *table, is_insertion, key);
            if is_insertion { naive.insert(key) } else { naive.remove(key) }
        });
        prop_assert!(can_drop || table.stored() == n);
        prop_assert_eq!(contents(&*table), naive.contents());
        prop_assert_eq!(table.tombstones(), naive.slots.iter().filter(|&&it| it == Slot::Tombstone).count());
        for key in 0..12 {
            prop_assert_eq!(table.miss(key), naive.miss(key));
        }
    }

    #[test]
    fn shifting_matches_the_reference_table(
        policy in select(Policy::ALL),
        b in 1..6_usize,
        m in 1..20_usize,
        load in 0.3..1.1_f64,
        replaced in 0..150_usize,
        seed: u64,
    ) {
        let design = Design { policy, ..design(b, m, Probing::Linear) };
        let mut reference = Table::new(design.shape.bucket_size(), design.shape.buckets(), policy, Wrap::Around).unwrap();
        let (mut table, n) = (design.table(), ((b * m) as f64 * load.min(1.0)).ceil().to_index());
        churn(n, replaced, seed, |is_insertion, key| {
            apply(&mut *table, is_insertion, key);
            assert!(if is_insertion { reference.insert(key).is_ok() } else { reference.remove(key) });
        });
        let cost = |key: u64| reference.search(key).buckets_read.to_index() - 1;
        let expected = reference.buckets().flatten().map(|&key| (key, cost(key)));
        prop_assert_eq!(contents(&*table), expected.collect());
        for key in 0..m as u64 {
            prop_assert_eq!(table.miss(key), (n < b * m).then(|| cost(key)));
        }
        if policy == Policy::RobinHood {
            let passed: usize = (0..m as u64).map(|key| table.early_miss(key).unwrap()).sum();
            prop_assert_eq!(passed as u128, reference.measure().get(Statistic::MissRobinHood).unwrap().sum());
        }
    }

    #[test]
    fn a_key_within_a_probe_limit_is_found_after_any_deletions(
        policy in select(Policy::ALL),
        b in 1..4_usize,
        m in 1..20_usize,
        limit in 1..5_usize,
        seed: u64,
    ) {
        let mut table = Design { policy, limit: ProbeLimit::new(limit as u64).ok(), ..design(b, m, Probing::Linear) }.table();
        churn(b * m + 2, 100, seed, |is_insertion, key| apply(&mut *table, is_insertion, key));
        for (key, passed) in contents(&*table) {
            let stop = table.early_miss(key).or(table.miss(key)).unwrap();
            prop_assert!(passed <= stop && stop < limit);
        }
    }
}

#[test]
fn swiss_puts_every_key_where_hashbrown_does() {
    // hashbrown reads 16 control bytes at once with SSE2 or LSX, and otherwise one word of them.
    let has_wide_groups = cfg!(any(target_feature = "sse2", target_feature = "lsx"));
    let width = if has_wide_groups { 16 } else { size_of::<usize>() };
    // The second table stays emptier, since hashbrown rebuilds when tombstones use up its capacity.
    for (n, replaced) in [(7168, 0), (6000, 3000)] {
        let mut real = hashbrown::HashTable::<u64>::with_capacity(7168);
        let slots = real.num_buckets();
        let mut ours = Swiss::new(width, slots / width, None);
        churn(n, replaced, 5, |is_insertion, key| {
            apply(&mut ours, is_insertion, key);
            if is_insertion {
                real.insert_unique(key, key, |_| unreachable!("the table is never rebuilt"));
            } else {
                real.find_entry(key, |&it| it == key).unwrap().remove();
            }
        });

        let groups_passed = |&key: &u64| {
            let index = real.find_bucket_index(key, |&it| it == key).unwrap();
            assert_eq!(ours.slot_of(key), Some(index));
            let start =
                |i: usize| ((key % slots as u64).to_index() + width * i * (i + 1) / 2) % slots;
            (key, (0..slots).find(|&i| (index + slots - start(i)) % slots < width).unwrap())
        };
        let expected: BTreeSet<_> = real.iter().map(groups_passed).collect();
        assert!(expected.iter().any(|&(_, passed)| passed >= 2));
        assert_eq!(contents(&ours), expected);
        assert_eq!(ours.tombstones(), 7168 - real.capacity());
        assert_eq!(ours.tombstones() > 0, replaced > 0);
    }
}
