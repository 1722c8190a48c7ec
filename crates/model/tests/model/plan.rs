//! A plan keeps to its budgets, and the next fuller table does not.

use crate::common::{bucket_sizes, exact, seeded};
use linprobe_model::{
    Basis, Binding, BucketCount, BucketSize, Budget, Cap, Error, ExactModel, KeyCount, Plan,
    Planner, Policy, Risk, Statistic,
};
use proptest::prelude::*;

fn hit(cap: &str) -> Budget {
    Budget::Hit(cap.parse().unwrap())
}

fn miss(cap: &str) -> Budget {
    Budget::Miss(cap.parse().unwrap())
}

fn planner(policy: Policy, budgets: &[Budget]) -> Planner {
    budgets.iter().copied().fold(Planner::new(policy), Planner::budget)
}

fn for_keys(policy: Policy, budgets: &[Budget], b: u64, n: u64) -> Result<Plan, Error> {
    planner(policy, budgets).fewest_buckets(BucketSize::new(b).unwrap(), KeyCount::new(n))
}

fn for_buckets(policy: Policy, budgets: &[Budget], b: u64, m: u64) -> Result<Plan, Error> {
    planner(policy, budgets).most_keys(BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap())
}

/// The cost as a multiple of what the budget allows, or `None` outside the model's supported range.
fn usage(model: &ExactModel, policy: Policy, budget: Budget) -> Option<f64> {
    let (statistic, cap) = match budget {
        Budget::Hit(cap) => (policy.displacement(), cap),
        Budget::Miss(_) if model.shape().free_slots() == 0 => return Some(f64::INFINITY),
        Budget::Miss(cap) => (Statistic::Miss, cap),
        other => panic!("{other} has no exact cost"),
    };
    Some(match cap.percent() {
        None => model.mean(statistic).unwrap() / (cap.reads() - 1.0),
        Some(percent) => {
            let law = match model.distribution(statistic) {
                Err(Error::TableOutOfReach { .. }) => return None,
                law => law.unwrap(),
            };
            law.sf(cap.reads() as u64 - 1) * 100.0 / (100.0 - percent)
        }
    })
}

/// `fuller` is the next table, if its keys fit.
fn assert_best(plan: &Plan, fuller: Option<ExactModel>, policy: Policy, budgets: &[Budget]) {
    // The planner's method and this one may differ by their rounding.
    const ROUNDING: f64 = 1e-10;
    let (model, what) = (ExactModel::new(plan.shape()), (plan.shape(), plan.binding()));
    for &budget in budgets {
        assert!(usage(&model, policy, budget).unwrap() <= 1.0 + ROUNDING, "{what:?}: {budget}");
    }
    match (plan.binding(), fuller) {
        (Binding::Capacity, None) => {}
        (Binding::Reach, Some(fuller)) => assert!(fuller.check_reach().is_err(), "{what:?}"),
        (Binding::Budget(budget), Some(fuller)) => {
            assert!(usage(&fuller, policy, budget).unwrap() > 1.0 - ROUNDING, "{what:?}");
        }
        _ => panic!("{what:?} does not fit the next table"),
    }
}

fn budgets() -> impl Strategy<Value = Vec<Budget>> {
    let cap = prop_oneof![
        (-3.0..1.5_f64).prop_map(|zeros| Cap::mean(1.0 + 10_f64.powf(zeros)).unwrap()),
        (prop::sample::select(vec![50.0, 90.0, 99.0, 99.9, 99.999]), 1..12_u64)
            .prop_map(|(percent, reads)| Cap::percentile(percent, reads).unwrap()),
    ];
    let budget = (cap, any::<bool>())
        .prop_map(|(cap, is_hit)| if is_hit { Budget::Hit(cap) } else { Budget::Miss(cap) });
    prop::collection::vec(budget, 1..4)
}

fn policies() -> impl Strategy<Value = Policy> {
    prop_oneof![Just(Policy::Fcfs), Just(Policy::RobinHood)]
}

/// Small enough to count quickly, or large.
fn sizes() -> impl Strategy<Value = u64> {
    prop_oneof![0.0..3.3, 4.5..9.0].prop_map(|digits: f64| 10_f64.powf(digits) as u64)
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn one_bucket_fewer_fails(budgets in budgets(), policy in policies(), b in bucket_sizes(64), n in sizes()) {
        let plan = for_keys(policy, &budgets, b, n).unwrap();
        let fewer = plan.shape().buckets().get() - 1;
        assert_best(&plan, (b * fewer >= n).then(|| exact(b, fewer, n)), policy, &budgets);
    }

    #[test]
    fn one_key_more_fails(budgets in budgets(), policy in policies(), b in bucket_sizes(64), slots in sizes()) {
        let m = slots.div_ceil(b);
        match for_buckets(policy, &budgets, b, m) {
            Ok(plan) => {
                let more = plan.shape().keys().get() + 1;
                assert_best(&plan, (more <= b * m).then(|| exact(b, m, more)), policy, &budgets);
            }
            Err(Error::BudgetUnmet { budget, .. }) => {
                assert!(usage(&exact(b, m, 1), policy, budget).unwrap() > 1.0);
            }
            Err(error) => panic!("{error}"),
        }
    }

    /// The search takes it that costs only fall as buckets are added.
    #[test]
    fn no_smaller_table_will_do(budgets in budgets(), policy in policies(), b in 1..6_u64, n in 1..40_u64) {
        let fewest = for_keys(policy, &budgets, b, n).unwrap().shape().buckets().get();
        for m in n.div_ceil(b)..fewest.min(100) {
            let model = exact(b, m, n);
            assert!(budgets.iter().any(|&budget| usage(&model, policy, budget).unwrap() > 1.0));
        }
    }
}

#[test]
fn a_table_that_costs_exactly_its_budget_meets_it() {
    // Two keys share a home in one table of m.
    for (budget, m) in [(hit("mean<=1.25"), 2), (hit("p95<=1"), 10), (hit("mean<=1.005"), 100)] {
        let plan = for_keys(Policy::Fcfs, &[budget], 1, 2).unwrap();
        assert_eq!(plan.shape().buckets().get(), m, "{budget}");
    }
}

#[test]
fn a_budget_that_no_table_meets_says_why() {
    let cases = [
        (hit("mean<=0.9"), "at least 1 bucket"),
        (miss("p99<=0"), "at least 1 bucket"),
        (hit("mean<=1"), "the mean is above 1"),
        (Budget::MaxReads(0, Risk::new(0.5).unwrap()), "at least 1 bucket"),
    ];
    for (budget, words) in cases {
        let error = for_keys(Policy::Fcfs, &[hit("mean<=2"), budget], 64, 1000).unwrap_err();
        assert!(matches!(error, Error::BudgetUnmet { budget: unmet, .. } if unmet == budget));
        assert!(error.to_string().contains(words), "{error}");
    }
    let perfect = Budget::MaxReads(1, Risk::new(1e-9).unwrap());
    let error = for_keys(Policy::RobinHood, &[perfect], 1, 1 << 30).unwrap_err();
    assert!(error.to_string().contains("64 bits"), "{error}");

    assert_eq!(
        for_buckets(Policy::Fcfs, &[hit("mean<=1")], 64, 9).unwrap().shape().keys().get(),
        64
    );
    assert_eq!(for_keys(Policy::Lcfs, &[hit("p99<=2")], 4, 99).unwrap_err(), Error::OnlyMeanKnown);
}

#[test]
fn a_loose_percentile_fills_the_table() {
    for policy in [Policy::Fcfs, Policy::RobinHood] {
        let plan = for_buckets(policy, &[hit("p99.9999<=1000")], 100, 1000).unwrap();
        assert_eq!((plan.binding(), plan.shape().free_slots()), (Binding::Capacity, 0));
    }
}

#[test]
fn a_miss_that_stops_early_is_held_to_its_own_law() {
    let (b, n) = (BucketSize::new(40).unwrap(), KeyCount::new(1_000_000));
    let buckets = |planner: Planner| planner.fewest_buckets(b, n).unwrap().shape().buckets().get();
    let [robin_hood, fcfs] =
        [Policy::RobinHood, Policy::Fcfs].map(|it| planner(it, &[miss("p99<=4")]));
    let early = buckets(robin_hood.clone().stop_early());
    let over = |m| exact(40, m, 1_000_000).distribution(Statistic::MissRobinHood).unwrap().sf(3);
    assert!(over(early) <= 0.01 && over(early - 1) > 0.01);
    assert_eq!([buckets(robin_hood), buckets(fcfs.stop_early())], [29_796; 2]);
}

#[test]
fn a_loose_percentile_stops_at_the_reach_and_a_loose_mean_does_not() {
    let plan = |budget| for_buckets(Policy::Fcfs, &[budget], 10_000, 100).unwrap();
    let (tail, mean) = (plan(hit("p50<=1")), plan(hit("mean<=1000")));
    assert_eq!((tail.binding(), tail.shape().free_slots()), (Binding::Reach, 4000));
    assert_eq!((mean.binding(), mean.shape().free_slots()), (Binding::Capacity, 0));

    // Past the gap in the reach there are tables of few buckets again.
    let across = for_keys(Policy::Fcfs, &[hit("p50<=1")], 5000, 114_990).unwrap();
    assert_eq!((across.binding(), across.shape().buckets().get()), (Binding::Capacity, 23));
}

#[test]
fn the_most_reads_rest_on_the_law_of_the_worst_key() {
    let cases = [
        (Policy::Fcfs, 4, 1500, 30),
        (Policy::RobinHood, 1, 3000, 32),
        (Policy::Fcfs, 4, 10_000_000, 12),
        (Policy::RobinHood, 64, 1 << 40, 3),
    ];
    for (policy, b, n, reads) in cases {
        for risk in [1e-3, 1e-30] {
            let budget = Budget::MaxReads(reads, Risk::new(risk).unwrap());
            let plan = for_keys(policy, &[budget], b, n).unwrap();
            let worst =
                |m| exact(b, m, n).distribution(policy.max_displacement().unwrap()).unwrap();
            let m = plan.shape().buckets().get();
            assert!(worst(m).sf(reads - 1) <= risk && worst(m - 1).sf(reads - 1) > risk);
            assert_eq!(plan.risk_basis(), Some(Basis::Exact));
        }
    }
}

#[test]
fn past_that_law_the_most_reads_rest_on_a_bound_and_say_so() {
    let plan = |policy, reads, risk, m| {
        for_buckets(policy, &[Budget::MaxReads(reads, Risk::new(risk).unwrap())], 1, m).unwrap()
    };
    let fcfs = plan(Policy::Fcfs, 30_000, 1e-3, 1 << 24);
    let tail = fcfs.model().distribution(Statistic::DisplacementFcfs).unwrap().sf(29_999);
    let union = fcfs.shape().keys().get() as f64 * tail;
    assert!(fcfs.risk_basis() == Some(Basis::KeyBound) && (0.9e-3..1e-3).contains(&union));

    let lcfs = plan(Policy::Lcfs, 16, 0.1, 4096);
    assert_eq!(lcfs.risk_basis(), Some(Basis::KeyBound));
    assert!((0.60..0.65).contains(&lcfs.shape().load().unwrap().get()));
    assert_eq!(plan(Policy::Lcfs, 5000, 0.1, 1 << 20).risk_basis(), Some(Basis::RunBound));
}

#[test]
fn spare_buckets_are_the_fewest_where_the_tail_is_known_and_enough_elsewhere() {
    let spare = |plan: &Plan, risk| plan.spare_buckets(Risk::new(risk).unwrap());
    for n in [900, 90_000] {
        let plan = for_keys(Policy::RobinHood, &[hit("mean<=2")], 4, n).unwrap();
        let overflow = ExactModel::new(plan.shape()).distribution(Statistic::Overflow).unwrap();
        let fewest = spare(&plan, 1e-9);
        assert!(overflow.sf(4 * fewest) <= 1e-9 && overflow.sf(4 * (fewest - 1)) > 1e-9);
        let bounded = spare(&plan, 1e-13);
        assert!(overflow.sf(4 * bounded) <= 1e-13 && bounded < 2 * fewest);
    }
    // A full table of n keys loses more than x√n with a probability that tends to e^(−2x²).
    let full = for_keys(Policy::Fcfs, &[], 1, 100_000_000).unwrap();
    let needed = (1e8 * 1e9_f64.ln() / 2.0).sqrt();
    assert!((needed - 2.0..needed + 2.0).contains(&(spare(&full, 1e-9) as f64)));
}

#[test]
fn bad_budgets_name_their_cause() {
    let cases: [(&[&str], _); 6] = [
        (&["", "mean", "max<=3", "p<=2", "pX<=2"], "is not like"),
        (&["mean<1.1", "mean=1", "p99>=2"], "at most, with <="),
        (&["mean<=", "mean<=NaN", "mean<=inf", "p99<=-1", "mean<=1,5"], "number of buckets"),
        (&["p99<=1.5"], "whole number"),
        (&["p100<=2", "p99.99999999999<=2"], "most reads"),
        (&["p999<=2"], "above 100"),
    ];
    for (texts, words) in cases {
        for text in texts {
            let error = text.parse::<Cap>().unwrap_err().to_string();
            assert!(error.contains(words) && error.contains(text), "{error}");
        }
    }
}

#[test]
fn planning_can_be_cancelled() {
    let planner = planner(Policy::Fcfs, &[Budget::Hit("mean<=1.1".parse().unwrap())]);
    let (b, keys) = (BucketSize::new(4).unwrap(), KeyCount::new(1000));
    let plan = planner.fewest_buckets_cancellable(b, keys, &|| std::ops::ControlFlow::Break(()));
    assert_eq!(plan.unwrap_err(), Error::Cancelled);
}
