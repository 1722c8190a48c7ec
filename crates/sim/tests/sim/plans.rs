//! Random tables of a planned size keep to the plan's budgets.

use linprobe_model::{BucketSize, Budget, KeyCount, Plan, Planner, Policy, Risk, Statistic};
use linprobe_sim::{Outcome, Simulation, Wrap};

fn plan(policy: Policy, budget: Budget, b: u64, n: u64) -> Plan {
    let planner = Planner::new(policy).budget(budget);
    planner.fewest_buckets(BucketSize::new(b).unwrap(), KeyCount::new(n)).unwrap()
}

fn tables(plan: &Plan, policy: Policy, wrap: Wrap, trials: u64) -> Outcome {
    Simulation::new(plan.shape()).policy(policy).wrap(wrap).trials(trials).run().unwrap()
}

#[test]
fn means_and_percentiles_are_met_with_little_to_spare() {
    for policy in [Policy::Fcfs, Policy::RobinHood] {
        for (cap, is_hit) in
            [("mean<=1.1", true), ("p99<=2", true), ("mean<=2", false), ("p90<=4", false)]
        {
            let cap = cap.parse().unwrap();
            let (budget, statistic) = if is_hit {
                (Budget::Hit(cap), policy.displacement())
            } else {
                (Budget::Miss(cap), Statistic::Miss)
            };
            let outcome = tables(&plan(policy, budget, 8, 100_000), policy, Wrap::Around, 100);
            let (seen, passed) = (outcome.get(statistic).unwrap().histogram(), cap.reads() - 1.0);
            let usage = match cap.percent() {
                None => seen.mean() / passed,
                Some(percent) => seen.sf(passed as u64) / (1.0 - percent / 100.0),
            };
            // Ten million keys leave a standard error of under 1%.
            assert!((usage - 1.0).abs() < 0.03, "{policy}, {budget}: {usage}");
        }
    }
}

#[test]
fn few_tables_have_a_key_past_the_most_reads() {
    const TABLES: u64 = 2000;
    for &policy in Policy::ALL {
        let plan = plan(policy, Budget::MaxReads(4, Risk::new(0.05).unwrap()), 4, 1000);
        let is_over = |&seed: &u64| {
            let table =
                Simulation::new(plan.shape()).policy(policy).trials(1).seed(seed).run().unwrap();
            table.get(policy.displacement()).unwrap().histogram().max() + 1 > 4
        };
        let over = (0..TABLES).filter(is_over).count();
        // The risk allows 100. The bound for LCFS holds for any policy, and so is far from tight.
        let fewest = if policy == Policy::Lcfs { 0 } else { 20 };
        assert!((fewest..=100).contains(&over), "{policy}: {over}");
    }
}

#[test]
fn few_tables_lose_a_key_past_their_spare_buckets() {
    let plan = plan(Policy::RobinHood, Budget::Hit("mean<=2".parse().unwrap()), 2, 2000);
    let spare = plan.spare_buckets(Risk::new(0.02).unwrap());
    let outcome = tables(&plan, Policy::RobinHood, Wrap::Never, 5000);
    let lost = outcome.get(Statistic::Overflow).unwrap().histogram();
    assert!(lost.sf(2 * spare) <= 0.02 && lost.sf(2 * spare - 2) > 0.015);
}
