//! Random operations against the standard map and set, with every drop counted.

use std::collections::BTreeSet;

use crate::common::script::{self, Abuse};
use linprobe_map::HashSet;
use proptest::{prelude::*, test_runner::RngSeed};

fn scripts() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 0..600)
}

fn ordered<'a>(values: impl IntoIterator<Item = &'a u8>) -> Vec<u8> {
    let mut values: Vec<u8> = values.into_iter().copied().collect();
    values.sort_unstable();
    values
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn a_map_answers_as_the_standard_one(bytes in scripts()) {
        script::run(&bytes, Abuse::None);
    }

    /// Double drop after a panic in `Hash`, `Eq`, `Clone` or `Drop`.
    #[test]
    fn a_panic_leaves_the_map_in_order(bytes in scripts()) {
        script::run(&bytes, Abuse::Panics);
    }

    /// Double drop, or a walk without end, when a key's hash changes.
    #[test]
    fn an_inconsistent_hash_is_only_wrong(bytes in scripts()) {
        script::run(&bytes, Abuse::InconsistentHash);
    }

    #[test]
    fn a_set_answers_as_the_standard_one(steps: Vec<(u8, u8)>) {
        let mut set = HashSet::with_hasher(foldhash::fast::FixedState::default());
        let mut model = BTreeSet::new();
        for (operation, value) in steps {
            let value = value % 64;
            match operation % 16 {
                0..=6 => prop_assert_eq!(set.insert(value), model.insert(value)),
                7..=9 => prop_assert_eq!(set.replace(value), model.replace(value)),
                10 => prop_assert_eq!(set.remove(&value), model.remove(&value)),
                11 => prop_assert_eq!(set.take(&value), model.take(&value)),
                12 => prop_assert_eq!(set.get(&value), model.get(&value)),
                13 => {
                    set.retain(|other| other % 16 != value);
                    model.retain(|other| other % 16 != value);
                }
                _ => {
                    let taken: BTreeSet<_> = set.extract_if(|other| other % 16 == value).collect();
                    prop_assert!(model.iter().filter(|&other| other % 16 == value).eq(&taken));
                    model = &model - &taken;
                }
            }
            prop_assert_eq!(ordered(&set), ordered(&model));
        }
    }

    #[test]
    fn set_operations_are_the_standard_ones(
        x in prop::collection::btree_set(0..40_u8, 0..40),
        y in prop::collection::btree_set(0..40_u8, 0..8),
    ) {
        for (x, y) in [(&x, &y), (&y, &x), (&x, &x)] {
            let [a, b]: [HashSet<u8>; 2] = [x, y].map(|set| set.iter().copied().collect());
            let lazy = [
                ordered(a.union(&b)),
                ordered(a.intersection(&b)),
                ordered(a.difference(&b)),
                ordered(a.symmetric_difference(&b)),
            ];
            prop_assert_eq!(&lazy, &[x | y, x & y, x - y, x ^ y].map(|set| ordered(&set)));
            prop_assert_eq!(lazy, [&a | &b, &a & &b, &a - &b, &a ^ &b].map(|set| ordered(&set)));
            prop_assert_eq!(
                [a.is_subset(&b), a.is_superset(&b), a.is_disjoint(&b), a == b],
                [x.is_subset(y), x.is_superset(y), x.is_disjoint(y), x == y]
            );
        }
    }
}
