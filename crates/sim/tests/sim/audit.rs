//! The audit: a calibrated p-value, and the right verdict where the truth is known.

use std::hash::{BuildHasherDefault, DefaultHasher};

use crate::common::{shape, table};
use linprobe_model::{ExactModel, Policy, Statistic};
use linprobe_sim::{
    Audit, Auditor, Error, HashFunction, KeySet, KeySetBuilder, Reduction, Simulation, Verdict,
    Wrap, audit_hasher,
};
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};
use rayon::prelude::*;

fn integers(keys: impl IntoIterator<Item = u64>) -> KeySet {
    let mut set = KeySetBuilder::of_integers();
    for key in keys {
        set.push(key.to_string().as_bytes()).unwrap();
    }
    set.finish().unwrap()
}

fn random_keys(count: u64, seed: u64) -> Vec<u64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..count).map(|_| random.next_u64()).collect()
}

fn auditor(keys: &KeySet, b: u64, m: u64, policy: Policy) -> Result<Auditor<'_>, Error> {
    let shape = shape(b, m, 0);
    Auditor::new(keys, shape.bucket_size(), shape.buckets(), policy)
}

fn audit_values(keys: &KeySet, b: u64, m: u64) -> Audit {
    auditor(keys, b, m, Policy::Fcfs)
        .unwrap()
        .audit(HashFunction::Identity, Reduction::Mod)
        .unwrap()
}

/// The p-values of `audits` random key sets, in order.
fn p_values(b: u64, m: u64, n: u64, audits: u64) -> Vec<f64> {
    let p_value = |seed| audit_values(&integers(random_keys(n, seed)), b, m).p_value;
    let mut p_values: Vec<f64> = (0..audits).into_par_iter().map(p_value).collect();
    p_values.sort_by(f64::total_cmp);
    p_values
}

#[test]
fn the_band_holds_nearly_all_random_hashes() {
    let (b, m, n, tables) = (2, 50, 80, 1500);
    let (low, high) =
        auditor(&integers(random_keys(n, 0)), b, m, Policy::Fcfs).unwrap().expected_band();
    let is_outside = |&seed: &u64| {
        let random = Simulation::new(shape(b, m, n)).trials(1).seed(seed).run().unwrap();
        let mean = random.get(Statistic::DisplacementFcfs).unwrap().histogram().mean();
        !(low..=high).contains(&mean)
    };
    let outside = (0..tables).filter(is_outside).count();
    assert!((4..=30).contains(&outside), "{outside} of {tables} outside {low} to {high}");
}

#[test]
fn p_is_at_most_t_with_probability_at_most_t() {
    // Tiny, full, single-bucket and ordinary tables, and some where most displace nothing.
    for (b, m, n) in [
        (1, 5, 3),
        (2, 20, 40),
        (7, 1, 5),
        (1, 1000, 1),
        (4, 100, 300),
        (16, 100, 700),
        (64, 10, 450),
        (1, 1000, 15),
        (1, 40_000, 100),
    ] {
        let p_values = p_values(b, m, n, 2000);
        for t in [0.001, 0.01, 0.05, 0.2, 0.5, 0.9] {
            let (hits, audits) =
                (p_values.partition_point(|&p| p <= t) as f64, p_values.len() as f64);
            let bound = audits * t + 3.0 * (audits * t * (1.0 - t)).sqrt();
            assert!(hits <= bound, "b = {b}, m = {m}, n = {n}: {hits} at or under {t}");
        }
    }
}

#[test]
fn p_is_close_to_uniform_at_ordinary_loads() {
    for (b, m, n) in [(1, 1400, 1000), (4, 280, 1000), (20, 56, 1000), (8, 700, 5000)] {
        let p_values = p_values(b, m, n, 1000);
        let gaps = p_values.iter().enumerate().map(|(rank, p)| (p - rank as f64 / 1000.0).abs());
        let gap = gaps.fold(0.0, f64::max);
        // A uniform sample of this size is further off once in a thousand times.
        assert!(gap < 0.062, "b = {b}, m = {m}, n = {n}: {gap}");
    }
}

#[test]
fn verdicts_on_even_random_and_crowded_keys() {
    // One shape for each way in which random tables are drawn.
    for (b, m, n) in [(4, 1024, 3000), (1, 65_536, 64_000), (1, 65_536, 4000), (8, 65_536, 400_000)]
    {
        let verdict = |keys: KeySet| audit_values(&keys, b, m).verdict;
        assert_eq!(verdict(integers(0..n)), Verdict::Better);
        assert_eq!(verdict(integers(random_keys(n, 1))), Verdict::RandomLike);
        assert_eq!(verdict(integers((0..n).map(|key| key * m))), Verdict::Worse);
    }
}

#[test]
fn observed_costs_are_those_of_the_reference_table() {
    let keys = random_keys(1900, 2);
    let set = integers(keys.iter().copied());
    for &policy in Policy::ALL {
        let auditor = auditor(&set, 4, 500, policy).unwrap();
        let observed = auditor.audit(HashFunction::Identity, Reduction::Mod).unwrap().observed;
        let measured = table(4, 500, policy, Wrap::Around, &keys).measure();
        let of = |statistic| measured.get(statistic).unwrap();
        assert_eq!(observed.mean_displacement, of(policy.displacement()).mean());
        assert_eq!(Ok(observed.p99_displacement), of(policy.displacement()).quantile(0.99));
        assert_eq!(observed.max_displacement, of(policy.displacement()).max() as f64);
        assert_eq!(observed.mean_miss, Some(of(Statistic::Miss).mean()));
        assert_eq!(observed.longest_block, Some(of(Statistic::Block).max() as f64));
    }
}

#[test]
fn repeats_near_and_far_apart_change_nothing() {
    let keys = random_keys(5000, 5);
    let with_repeats = (0..5000).flat_map(|i| [keys[i], keys[i / 2], keys[i]]);
    let (once, thrice) = (integers(keys.iter().copied()), integers(with_repeats));
    assert_eq!((thrice.len(), thrice.duplicates()), (5000, 10_000));
    for hash in [HashFunction::Identity, HashFunction::Crc32] {
        let audit = |keys| auditor(keys, 2, 3000, Policy::Fcfs)?.audit(hash, Reduction::Mod);
        assert_eq!(audit(&thrice).unwrap(), audit(&once).unwrap());
    }
}

#[test]
fn the_p_value_depends_on_neither_order_nor_policy() {
    let keys = random_keys(1500, 3);
    let reversed = integers(keys.iter().rev().copied());
    let auditor = auditor(&reversed, 2, 900, Policy::Lcfs).unwrap();
    let audit = auditor.audit(HashFunction::Identity, Reduction::Mod).unwrap();
    assert_eq!(audit.p_value, audit_values(&integers(keys), 2, 900).p_value);
}

#[test]
fn expected_costs_come_from_the_model_while_it_reaches() {
    let keys = integers(0..2000);
    let expected = |m| auditor(&keys, 1, m, Policy::Fcfs).unwrap().expected().unwrap();
    let model = ExactModel::new(shape(1, 2500, 2000));
    assert_eq!(Ok(expected(2500).mean_displacement), model.mean(Statistic::DisplacementFcfs));

    // A full table of n slots displaces a key by about √(2πn)/4 − 2/3.
    let full = expected(2000);
    assert!((full.mean_displacement - 27.36).abs() < 0.01);
    assert_eq!((full.mean_miss, full.longest_block), (None, None));
}

#[test]
fn a_remedy_changes_the_reduction_before_the_hash() {
    let remedy = |keys: KeySet| {
        let auditor = auditor(&keys, 4, 512, Policy::Fcfs).unwrap();
        let audit = auditor.audit(HashFunction::Identity, Reduction::Mask).unwrap();
        let remedy = auditor.remedy(&audit).unwrap().unwrap();
        (remedy.hash, remedy.reduction)
    };
    let good_high_bits = integers(random_keys(1500, 4).into_iter().map(|key| key << 8));
    assert_eq!(remedy(good_high_bits), (HashFunction::Identity, Reduction::MultiplyShift));
    assert_eq!(
        remedy(integers((0..1500).map(|key| key << 8))),
        (HashFunction::Xxh3, Reduction::Mask)
    );
}

#[test]
fn repeated_texts_of_any_length_are_dropped_or_counted() {
    let key = |index: usize| format!("{index:0width$}", width = index % 200);
    let gather = |mut keys: KeySetBuilder, indices: &mut dyn Iterator<Item = usize>| {
        indices.for_each(|index| keys.push(key(index).as_bytes()).unwrap());
        keys.finish().unwrap()
    };
    let repeats = || (0..5000).flat_map(|index| [index, index / 2, index]);
    let once = gather(KeySetBuilder::of_text(), &mut (0..5000));
    let thrice = gather(KeySetBuilder::of_text(), &mut repeats());
    assert_eq!((thrice.len(), thrice.duplicates(), thrice.collisions()), (5000, 10_000, 0));
    let audit =
        |keys| auditor(keys, 2, 3000, Policy::Fcfs)?.audit(HashFunction::Fx, Reduction::Mod);
    assert_eq!(audit(&thrice).unwrap(), audit(&once).unwrap());

    let all = gather(KeySetBuilder::of_text().distinct(), &mut repeats());
    assert_eq!((all.len(), all.duplicates(), all.collisions()), (15_000, 0, 10_000));
}

#[test]
fn fibonacci_takes_the_high_bits_of_the_golden_multiple() {
    let keys = random_keys(900, 6);
    let multiples = integers(keys.iter().map(|key| key.wrapping_mul(11_400_714_819_323_198_485)));
    for m in [1000, 1024] {
        let observed = |keys: &KeySet, reduction| {
            let auditor = auditor(keys, 1, m, Policy::Fcfs).unwrap();
            auditor.audit(HashFunction::Identity, reduction).unwrap().observed
        };
        let fibonacci = observed(&integers(keys.iter().copied()), Reduction::Fibonacci);
        assert_eq!(fibonacci, observed(&multiples, Reduction::MultiplyShift));
    }
}

#[test]
fn a_hasher_is_blamed_for_keys_that_it_cannot_tell_apart() {
    let (table, hasher) = (shape(4, 1024, 3000), BuildHasherDefault::<DefaultHasher>::default());
    let audit = |kinds| {
        let keys = (0..3000).map(|key| key % kinds);
        audit_hasher(&hasher, keys, table.bucket_size(), table.buckets(), Reduction::Mask).unwrap()
    };
    let (sound, blind) = (audit(3000), audit(300));
    assert_eq!((sound.verdict, sound.collisions), (Verdict::RandomLike, 0));
    assert_eq!((blind.verdict, blind.collisions), (Verdict::Worse, 2700));
    let mean = ExactModel::new(table).mean(Statistic::DisplacementFcfs);
    assert_eq!(Ok(blind.expected_mean_displacement), mean);
}

#[test]
fn impossible_audits_are_refused() {
    assert_eq!(auditor(&integers([]), 2, 6, Policy::Fcfs).unwrap_err(), Error::NoKeys);
    let mut text = KeySetBuilder::of_text();
    text.push(b"key").unwrap();
    let text = text.finish().unwrap();
    let of_text = auditor(&text, 2, 6, Policy::Fcfs).unwrap();
    assert_eq!(of_text.audit(HashFunction::Identity, Reduction::Mod), Err(Error::TextKeys));
    let masked = of_text.audit(HashFunction::Java, Reduction::Mask);
    assert!(matches!(masked, Err(Error::NotAPowerOfTwo { buckets: 6, .. })));
    assert!(auditor(&integers(0..13), 2, 6, Policy::Fcfs).is_err());
}
