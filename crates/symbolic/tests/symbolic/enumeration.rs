//! Every generating function against the reference table, filled in every possible way.

// Its `main` runs as the example.
#[allow(dead_code)]
#[path = "../../examples/total_displacement.rs"]
mod total_displacement;

use crate::common::{SMALL, Sequence, enumerate, expand, order, total};
use linprobe_model::Policy;
use linprobe_symbolic::{GeneratingFunction as Gf, fcfs};

/// Compares the terms of 1 bucket or more for each small shape, and for each index if it has one.
fn assert_counts<K: IntoIterator<Item = u64>>(family: Gf, observe: impl Fn(&Sequence, u64) -> K) {
    for (b, buckets, keys) in SMALL {
        for d in 0..if family.index().is_some() { b } else { 1 } {
            let (function, order) = (family.with_index(d).unwrap_or(family), order(buckets, keys));
            // Robin Hood's terms for keys that do not fit are formal: no table has them.
            let is_formal = |m, n| matches!(family, Gf::C | Gf::Rh) && n > b * m;
            let series = expand(function, b, order).filter(|m, n| m > 0 && !is_formal(m, n));
            assert_eq!(
                series,
                enumerate(b, order, |table| observe(table, d)),
                "{function}, b = {b}"
            );
        }
    }
}

fn once_if(holds: bool) -> Option<u64> {
    holds.then_some(0)
}

#[test]
fn f_counts_almost_full_tables_by_their_last_bucket() {
    for (b, buckets, keys) in SMALL {
        let order = order(buckets, keys);
        let almost_full = enumerate(b, order, |table| table.free_if_almost_full().map(|_| 0));
        for d in 0..b {
            let f = expand(Gf::F(d), b, order);
            for n in 0..=keys.min(b * buckets - 1) {
                let expected =
                    if n % b == d { total(&almost_full, n / b + 1, n) } else { 0.into() };
                assert_eq!(total(&f, 0, n), expected, "F_{d}, b = {b}, n = {n}");
            }
            assert_eq!(f, f.filter(|m, _| m == 0));
        }
    }
}

#[test]
fn n_counts_almost_full_tables_by_their_free_slots() {
    assert_counts(Gf::N(0), |table, d| once_if(table.free_if_almost_full() > Some(d)));
}

#[test]
fn lambda_counts_tables_with_room_in_the_last_bucket() {
    assert_counts(Gf::Lambda(0), |table, d| {
        once_if(table.last_block().is_some_and(|(keys, _)| table.bucket_size - keys > d))
    });
}

#[test]
fn o_counts_tables_by_the_keys_in_the_last_bucket() {
    assert_counts(Gf::O(0), |table, d| once_if(table.last_block().is_some_and(|(n, _)| n == d)));
}

#[test]
fn omega_counts_the_keys_that_are_lost() {
    assert_counts(Gf::Omega, |table, _| [table.len() - table.parking().len()]);
}

#[test]
fn c_counts_the_keys_ahead_under_robin_hood() {
    assert_counts(Gf::C, |sequence, _| {
        let Some(table) = sequence.table(Policy::RobinHood) else {
            return vec![];
        };
        // A key of bucket 0 cannot wrap, so its slot is the number of keys ahead of it.
        let slots = (0..).zip(table.buckets()).flat_map(|(i, keys)| {
            (i * sequence.bucket_size..).zip(keys).filter(|&(_, &key)| table.home(key) == 0)
        });
        slots.map(|(slot, _)| slot).collect()
    });
}

#[test]
fn rh_counts_robin_hood_displacements() {
    assert_counts(Gf::Rh, |table, _| table.displacements(Policy::RobinHood, |home| home == 0));
}

#[test]
fn b_counts_the_length_of_the_last_block() {
    assert_counts(Gf::B, |table, _| table.last_block().map(|(_, length)| length));
}

#[test]
fn u_counts_the_full_buckets_that_a_miss_passes() {
    assert_counts(Gf::U, |sequence, _| {
        let table = sequence.table(Policy::Fcfs).filter(|_| sequence.len() < sequence.slots())?;
        Some(table.search(sequence.len() * sequence.buckets).buckets_read - 1)
    });
}

#[test]
fn fcfs_counts_displacements_in_all_tables() {
    assert_counts(Gf::Fcfs, |table, _| table.displacements(Policy::Fcfs, |home| home == 0));
}

#[test]
fn fc_counts_displacements_in_almost_full_tables() {
    assert_counts(Gf::Fc, |table, _| {
        table.displacements(Policy::Fcfs, |_| table.free_if_almost_full().is_some())
    });
}

#[test]
fn fc_0_counts_displacements_in_full_tables() {
    assert_counts(Gf::Fc0, |sequence, _| {
        let full = sequence.table(Policy::Fcfs).filter(|_| sequence.len() == sequence.slots());
        let last_bucket = full.and_then(|table| table.search(*sequence.keys.last()?).bucket);
        sequence.displacements(Policy::Fcfs, |_| last_bucket == Some(sequence.buckets - 1))
    });
}

#[test]
fn the_fcfs_system_counts_displacements_by_free_slots() {
    for (b, buckets, keys) in SMALL {
        let order = order(buckets, keys);
        let displacements = |free: u64| {
            enumerate(b, order, |table| {
                table.displacements(Policy::Fcfs, |_| table.free_if_almost_full() == Some(free))
            })
        };
        let expected: Vec<_> = (1..=b).map(displacements).collect();
        assert_eq!(fcfs::solve_specification(b, order).unwrap(), expected, "b = {b}");
    }
}

#[test]
fn the_example_counts_total_displacement() {
    let order = order(4, 7);
    let expected = enumerate(2, order, |table| {
        let all = table.displacements(Policy::Fcfs, |_| true);
        (table.len() < table.slots()).then(|| all.iter().sum())
    });
    assert_eq!(total_displacement::tables(order).unwrap(), expected);
}
