//! Probe limits, repeated keys and double hashing, against independent values and direct sums.

use linprobe_model::{
    BucketSize, Budget, Copies, DoubleHashingModel, Error, KeyCount, LimitPlanner, Model,
    OfferedLoad, Policy, ProbeLimit, ProbeLimitModel, RepeatedKeysModel, Statistic,
    poisson_probabilities,
};
use proptest::prelude::*;
use serde_json::Value;

use crate::common::{assert_close, exact, fractions, model, seeded};

const POLICIES: [Policy; 2] = [Policy::Fcfs, Policy::RobinHood];

fn size(b: u64) -> BucketSize {
    BucketSize::new(b).unwrap()
}

fn limited(b: u64, load: f64, limit: u64, policy: Policy) -> ProbeLimitModel {
    let (load, limit) = (OfferedLoad::new(load).unwrap(), ProbeLimit::new(limit).unwrap());
    ProbeLimitModel::new(size(b), load, limit, policy).unwrap()
}

fn repeated(b: u64, load: f64, copies: &Copies) -> RepeatedKeysModel {
    RepeatedKeysModel::new(size(b), load.to_string().parse().unwrap(), copies).unwrap()
}

#[test]
fn every_reference_value_is_met() {
    let lines = include_str!("../reference/variants.jsonl").lines();
    assert_eq!(lines.clone().count(), 14);
    for line in lines {
        let case: Value = serde_json::from_str(line).unwrap();
        let (count, real) =
            (|name| case[name].as_u64().unwrap(), |name| case[name].as_f64().unwrap());
        let check_means = |model: &dyn Model| {
            assert_close(
                model.mean(Statistic::DisplacementFcfs).unwrap(),
                real("displacement"),
                line,
            );
            assert_close(model.mean(Statistic::Miss).unwrap(), real("miss"), line);
        };
        let total = Statistic::TotalDisplacement;
        match (case["kind"].as_str().unwrap(), case["pmf"].as_array()) {
            ("probe-limit", _) => POLICIES.into_iter().for_each(|policy| {
                let dropped =
                    limited(count("b"), real("load"), count("probe_limit"), policy).dropped();
                assert_close(dropped, case["dropped"][policy.name()].as_f64().unwrap(), line);
            }),
            ("repeated-keys", _) => {
                let shares = case["copies"].as_object().unwrap().iter();
                let shares: Vec<_> = shares
                    .map(|(it, share)| (it.parse().unwrap(), share.as_f64().unwrap()))
                    .collect();
                check_means(&repeated(count("b"), real("load"), &Copies::new(&shares).unwrap()));
            }
            ("double-hashing", _) => {
                let load = real("load").to_string().parse().unwrap();
                check_means(&DoubleHashingModel::new(size(count("b")), load).unwrap());
            }
            ("total-displacement", Some(pmf)) => {
                let found = fractions(count("b"), count("m"), count("n"), total);
                assert_eq!(
                    &Vec::from_iter(
                        (0..=found.max()).map(|k| Value::from(found.pmf(k).to_string()))
                    ),
                    pmf
                );
            }
            ("total-displacement", None) => {
                let model = exact(count("b"), count("m"), count("n"));
                assert_close(model.mean(total).unwrap(), real("mean"), line);
                assert_close(model.variance(total).unwrap(), real("variance"), line);
            }
            (kind, _) => panic!("unknown kind {kind}"),
        }
    }
}

#[test]
fn single_slots_with_two_probes_have_a_closed_form() {
    for load in [0.1_f64, 0.5, 1.0, 1.7, 8.0, 300.0] {
        let expected = 1.0 + (1.0 - 2.0 * load - (-load).exp()).exp_m1() / load;
        assert_close(limited(1, load, 2, Policy::Fcfs).dropped(), expected, load);
    }
}

#[test]
fn one_probe_drops_what_a_bucket_cannot_hold() {
    for (b, load) in [(1, 0.01), (8, 0.9), (128, 0.5), (128, 1.0), (16, 3.0)] {
        let keys = b as f64 * load;
        let counts = poisson_probabilities(keys).unwrap().into_iter();
        let excess: f64 = counts.map(|(count, p)| count.saturating_sub(b) as f64 * p).sum();
        for policy in POLICIES {
            assert_close(limited(b, load, 1, policy).dropped(), excess / keys, (b, load, policy));
        }
    }
}

#[test]
fn a_limit_that_is_never_reached_changes_nothing() {
    for (b, load, limit) in [(1, 0.3, 128), (8, 0.6, 64), (64, 0.85, 64)] {
        for (policy, statistic) in [
            (Policy::Fcfs, Statistic::DisplacementFcfs),
            (Policy::Fcfs, Statistic::Miss),
            (Policy::RobinHood, Statistic::DisplacementRobinHood),
            (Policy::RobinHood, Statistic::Miss),
            (Policy::RobinHood, Statistic::MissRobinHood),
        ] {
            let found = limited(b, load, limit, policy).distribution(statistic).unwrap();
            let expected = model(b, load).distribution(statistic).unwrap();
            (0..4).for_each(|k| {
                assert_close(found.pmf(k), expected.pmf(k), (b, policy, statistic, k))
            });
        }
    }
}

/// The mean displacement and the mean miss by Spitzer's sums, with Panjer's recurrence for the
/// keys that hash to k buckets.
fn by_spitzer(b: u64, load: f64, copies: &Copies) -> (f64, f64) {
    let (keys, mut displacement, mut miss) = (b as f64 * load, 0.0, 0.0);
    for buckets in 1.. {
        let (distinct, slots) = (buckets as f64 * keys / copies.mean(), buckets * b);
        let mut pmf = vec![(-distinct).exp()];
        for total in 1..2 * slots + 400 {
            let terms = copies.shares().iter().filter(|it| it.0 <= total);
            let sum: f64 = terms
                .map(|&(size, share)| size as f64 * share * pmf[(total - size) as usize])
                .sum();
            pmf.push(distinct * sum / total as f64);
        }
        let beyond = &pmf[slots as usize..];
        displacement +=
            beyond.iter().zip(0..).map(|(p, excess)| p * f64::from(excess)).sum::<f64>()
                / (buckets as f64 * keys);
        miss += beyond.iter().sum::<f64>();
        if beyond.iter().sum::<f64>() < 1e-14 * miss {
            break;
        }
    }
    (displacement, miss)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn repeated_keys_follow_spitzers_sums(
        b in 1..24_u64,
        load in 0.05..0.6_f64,
        weights in proptest::collection::vec((1..10_u64, 0.1..1.0_f64), 1..4),
    ) {
        let copies = Copies::new(&weights).unwrap();
        let (model, (displacement, miss)) = (repeated(b, load, &copies), by_spitzer(b, load, &copies));
        assert_close(model.mean(Statistic::DisplacementFcfs).unwrap(), displacement, &copies);
        assert_close(model.distribution(Statistic::DisplacementRobinHood).unwrap().mean(), displacement, &copies);
        assert_close(model.distribution(Statistic::Overflow).unwrap().mean(), displacement * b as f64 * load, &copies);
        assert_close(model.mean(Statistic::Miss).unwrap(), miss, &copies);
    }

    #[test]
    fn keys_with_one_copy_are_ordinary_keys(b in 1..200_u64, load in 0.2..0.999_f64) {
        let (found, expected) = (repeated(b, load, &"1".parse().unwrap()), model(b, load));
        for &statistic in Statistic::ALL {
            if let Ok(mean) = found.mean(statistic) {
                assert_close(mean, expected.mean(statistic).unwrap(), statistic);
            }
        }
        let [found, expected] = [&found as &dyn Model, &expected].map(|it| it.distribution(Statistic::Overflow).unwrap());
        [0, 1, b, 10 * b].into_iter().for_each(|k| assert_close(found.sf(k), expected.sf(k), k));
    }

    #[test]
    fn robin_hood_and_a_longer_limit_drop_fewer_keys(b in 1..40_u64, load in 0.3..1.3_f64, limit in 2..9_u64) {
        let [fcfs, robin_hood] = POLICIES.map(|policy| limited(b, load, limit, policy).dropped());
        prop_assert!(1.0 - 1.0 / load <= robin_hood + 1e-15 && robin_hood < fcfs + 1e-15);
        prop_assert!(fcfs < limited(b, load, limit - 1, Policy::Fcfs).dropped());
    }

    #[test]
    fn double_hashing_fills_its_buckets_and_counts_its_probes(b in 1..300_u64, load in 0.6..0.9999_f64) {
        let model = DoubleHashingModel::new(size(b), load.to_string().parse().unwrap()).unwrap();
        let occupancy = model.distribution(Statistic::Occupancy).unwrap();
        assert_close(occupancy.mean(), b as f64 * load, b);
        let probes = b as f64 * load * (1.0 + model.mean(Statistic::DisplacementFcfs).unwrap());
        let open: f64 = poisson_probabilities(probes).unwrap().iter().filter(|it| it.0 < b).map(|it| it.1).sum();
        assert_close(1.0 + model.mean(Statistic::Miss).unwrap(), 1.0 / open, b);
    }
}

#[test]
fn a_plan_with_one_bucket_fewer_drops_too_many_keys() {
    let keys = 1_000_000;
    for (b, limit, rate) in [(8, 2, 0.01), (1, 64, 1e-9), (16, 4, 0.3), (128, 1, 1e-4)] {
        for policy in POLICIES {
            let planner = LimitPlanner::with_probe_limit(policy, ProbeLimit::new(limit).unwrap());
            let planner = planner.budget(Budget::Dropped(rate.to_string().parse().unwrap()));
            let buckets = planner
                .fewest_buckets(size(b), KeyCount::new(keys))
                .unwrap()
                .shape()
                .buckets()
                .get();
            let dropped =
                |buckets| limited(b, keys as f64 / (b * buckets) as f64, limit, policy).dropped();
            assert!(
                dropped(buckets) <= rate && rate < dropped(buckets - 1),
                "{b} {limit} {policy}"
            );
        }
    }
}

#[test]
fn a_plan_for_repeated_keys_is_the_smallest_that_meets_its_budget() {
    let (copies, keys): (Copies, _) = ("1:0.5,2:0.3,8:0.2".parse().unwrap(), 100_000);
    let planner = |cap: &str| {
        LimitPlanner::with_copies(Policy::Fcfs, copies.clone())
            .budget(Budget::Hit(cap.parse().unwrap()))
    };
    let plan = |cap| planner(cap).fewest_buckets(size(16), KeyCount::new(keys));
    let buckets = plan("mean<=1.2").unwrap().shape().buckets().get();
    let passed = |buckets| {
        repeated(16, keys as f64 / (16 * buckets) as f64, &copies).mean(Statistic::DisplacementFcfs)
    };
    assert!(passed(buckets).unwrap() <= 0.2 && passed(buckets - 1).unwrap() > 0.2);
    assert!(matches!(plan("p99<=2"), Err(Error::Unsupported { .. })));
}

#[test]
fn simplified_copies_keep_their_mean_and_can_be_read_back() {
    let copies =
        Copies::new(&Vec::from_iter((1..500).map(|it| (it, 1.0 / (it * it) as f64)))).unwrap();
    let simple = copies.simplified();
    assert!(simple.shares().len() < 20);
    assert_close(simple.mean(), copies.mean(), "the mean");
    assert!(
        (simple.to_string().parse::<Copies>().unwrap().mean() / copies.mean() - 1.0).abs() < 1e-5
    );
    for text in ["0", "1:0.5", "1:0.5,2", "1.5", "1:-1,2:2", ""] {
        assert!(text.parse::<Copies>().is_err(), "{text}");
    }
}
