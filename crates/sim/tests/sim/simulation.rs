//! Simulation: reproducible, in line with the model, and honest about its error.

use std::{num::NonZeroUsize, ops::ControlFlow, sync::Mutex};

use crate::common::shape;
use linprobe_model::{ExactModel, LimitModel, Policy, Statistic};
use linprobe_sim::{Auditor, Error, KeySetBuilder, Reduction, Simulation, Wrap};

#[test]
fn the_seed_decides_the_outcome_and_the_threads_do_not() {
    for (simulation, trials) in [
        (Simulation::new(shape(2, 10, 15)), 20_000),
        (Simulation::new(shape(4, 20_000, 70_000)), 40),
        (Simulation::new(shape(3, 300, 950)).policy(Policy::Lcfs).wrap(Wrap::Never), 300),
    ] {
        let run = |seed, threads| {
            let simulation = simulation.clone().trials(trials).seed(seed);
            format!("{:?}", simulation.threads(NonZeroUsize::new(threads).unwrap()).run().unwrap())
        };
        let on_one_thread = run(5, 1);
        assert!(run(5, 2) == on_one_thread && run(5, 7) == on_one_thread);
        assert!(run(6, 1) != on_one_thread);
    }
}

#[test]
fn large_tables_follow_the_limit_model() {
    for shape in [shape(1, 100_000, 60_000), shape(20, 10_000, 180_000)] {
        let model = LimitModel::for_shape(shape).unwrap();
        let counted = Simulation::new(shape).trials(40).run().unwrap();
        let stored = Simulation::new(shape).trials(10).policy(Policy::Lcfs).run().unwrap();
        for &statistic in Statistic::ALL.iter().filter(|it| !it.is_of_whole_table()) {
            let seen = counted.get(statistic).or(stored.get(statistic)).unwrap();
            let (histogram, (low, high)) = (seen.histogram(), seen.confidence_interval().unwrap());
            // Twice the interval is about four standard errors; occupancy has none.
            let error = (histogram.mean() - model.mean(statistic).unwrap()).abs();
            assert!(error <= high - low + 1e-9, "{statistic} in {shape:?}");
            let law = model.distribution(statistic).unwrap();
            for k in [0.5, 0.9, 0.99].map(|p| law.quantile(p).unwrap()) {
                assert!((histogram.sf(k) - law.sf(k)).abs() < 0.005, "{statistic} at {k}");
            }
        }
    }
}

#[test]
fn the_worst_of_a_table_follows_the_exact_model() {
    for shape in [shape(1, 1000, 700), shape(4, 100, 398), shape(16, 200, 2800)] {
        let (model, outcome) =
            (ExactModel::new(shape), Simulation::new(shape).trials(4000).run().unwrap());
        for &statistic in Statistic::ALL.iter().filter(|it| it.is_maximum()) {
            let (law, seen) =
                (model.distribution(statistic).unwrap(), outcome.get(statistic).unwrap());
            for k in [0.1, 0.5, 0.9].map(|p| law.quantile(p).unwrap()) {
                let deviation = (law.sf(k) * law.cdf(k) / 4000.0).sqrt();
                let error = (seen.histogram().sf(k) - law.sf(k)).abs();
                assert!(error <= 4.0 * deviation, "{statistic} at {k} in {shape:?}");
            }
        }
    }
}

#[test]
fn intervals_cover_the_true_mean_95_times_in_100() {
    // Exact means for b = 1, m = 5, n = 3, from reference/tiny.jsonl. Blocks vary in number
    // only for larger buckets, so b = 2, m = 4, n = 6 checks the ratio's interval.
    for (shape, statistic, mean) in [
        (shape(1, 5, 3), Statistic::DisplacementFcfs, 6.0 / 25.0),
        (shape(2, 4, 6), Statistic::Block, 2048.0 / 835.0),
    ] {
        let covers = |&seed: &u64| {
            let outcome = Simulation::new(shape).trials(200).seed(seed).run().unwrap();
            let (low, high) = outcome.get(statistic).unwrap().confidence_interval().unwrap();
            (low..=high).contains(&mean)
        };
        let covered = (0..1000).filter(covers).count();
        assert!((925..=975).contains(&covered), "{statistic}: {covered}");
    }
}

#[test]
fn progress_ends_at_one() {
    let highest = Mutex::new(0.0_f64);
    let record = |share: f64| {
        let mut highest = highest.lock().unwrap();
        *highest = highest.max(share);
    };
    Simulation::new(shape(8, 20_000, 150_000)).trials(3).run_with_progress(record).unwrap();
    assert_eq!(highest.into_inner().unwrap(), 1.0);
}

#[test]
fn impossible_simulations_are_refused() {
    let refusal = |simulation: Simulation| simulation.run().unwrap_err();
    assert_eq!(refusal(Simulation::new(shape(2, 5, 0))), Error::NoKeys);
    assert_eq!(refusal(Simulation::new(shape(2, 5, 5)).trials(0)), Error::NoTrials);
    assert!(matches!(refusal(Simulation::new(shape(2, 5, 11))), Error::Model(_)));
    for &policy in Policy::ALL {
        let huge = Simulation::new(shape(1, 1 << 60, 5)).policy(policy);
        assert!(matches!(refusal(huge), Error::OutOfMemory { .. }));
    }
}

#[test]
fn a_simulation_can_be_cancelled_within_a_table_and_between_tables() {
    for shape in [shape(8, 50_000, 300_000), shape(2, 10, 15)] {
        for (policy, threads) in [(Policy::Fcfs, 1), (Policy::Lcfs, 2)] {
            let threads = NonZeroUsize::new(threads).unwrap();
            let endless = Simulation::new(shape).policy(policy).threads(threads).trials(1 << 40);
            let error = endless.run_cancellable(|_| ControlFlow::Break(())).unwrap_err();
            assert_eq!(error, Error::Model(linprobe_model::Error::Cancelled));
        }
    }
}

#[test]
fn an_audit_can_be_cancelled() {
    let mut keys = KeySetBuilder::of_u64();
    (0..100).for_each(|key| keys.push_u64(key).unwrap());
    let (keys, shape) = (keys.finish().unwrap(), shape(4, 32, 100));
    let auditor = Auditor::new(&keys, shape.bucket_size(), shape.buckets(), Policy::Fcfs).unwrap();
    let auditor = auditor.cancellable(&|| ControlFlow::Break(()));
    let cancelled = Error::Model(linprobe_model::Error::Cancelled);
    assert_eq!(auditor.rank(Reduction::Mod).unwrap_err(), cancelled);
    assert_eq!(auditor.expected().unwrap_err(), cancelled);
}
