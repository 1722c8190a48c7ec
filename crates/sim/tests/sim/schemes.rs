//! Simulated schemes, probe limits, repeated keys and churn, against the models.

use std::{num::NonZeroUsize, ops::ControlFlow};

use linprobe_model::{
    DoubleHashingModel, ExactModel, Model, OfferedLoad, ProbeLimitModel, RepeatedKeysModel,
};
use linprobe_sim::{
    Checkpoint, Deletion, Error, Observation, Policy, ProbeLimit, Probing, SchemeSimulation,
    Simulation, Statistic,
};

use crate::common::shape;

/// Twice the 95% interval is about four standard errors.
#[track_caller]
fn assert_agrees(seen: &Observation, expected: f64, what: impl std::fmt::Debug) {
    let (mean, (low, high)) = (seen.histogram().mean(), seen.confidence_interval().unwrap());
    assert!((mean - expected).abs() <= high - low + 1e-9, "{what:?}: {mean} is not {expected}");
    assert!(high - low <= 0.1 * expected + 1e-9, "{what:?}: the check is too weak");
}

#[track_caller]
fn assert_costs_agree(seen: &Checkpoint, model: &dyn Model, policy: Policy) {
    let misses = [(Statistic::Miss, seen.miss()), (Statistic::MissRobinHood, seen.early_miss())];
    assert_eq!(misses.map(|(_, it)| it.is_some()), [true, policy == Policy::RobinHood]);
    for (statistic, seen) in [(policy.displacement(), Some(seen.hit()))].into_iter().chain(misses) {
        let Some(seen) = seen else { continue };
        let expected = model.distribution(statistic).unwrap();
        assert_agrees(seen, expected.mean(), (model, statistic));
        for k in 0..3 {
            assert!(
                (seen.histogram().sf(k) - expected.sf(k)).abs() < 0.006,
                "{model:?}: {statistic} at {k}"
            );
        }
    }
}

#[test]
fn a_probe_limit_drops_and_costs_what_the_model_says() {
    for (b, m, n, limit) in [(8, 5000, 36_000, 2), (1, 30_000, 27_000, 5), (4, 5000, 25_000, 3)] {
        let (shape, limit) = (shape(b, m, n), ProbeLimit::new(limit).unwrap());
        for policy in [Policy::Fcfs, Policy::RobinHood] {
            let load = OfferedLoad::of_shape(shape).unwrap();
            let model = ProbeLimitModel::new(shape.bucket_size(), load, limit, policy).unwrap();
            let simulation = SchemeSimulation::new(shape, Probing::Linear).probe_limit(limit);
            let outcome = simulation.policy(policy).trials(40).run().unwrap();
            assert_agrees(outcome.last().dropped(), model.dropped(), &model);
            assert_costs_agree(outcome.last(), &model, policy);
        }
    }
}

#[test]
fn double_hashing_follows_its_formula_for_any_number_of_buckets() {
    for shape in [shape(16, 4096, 57_344), shape(2, 30_030, 54_054)] {
        let model = DoubleHashingModel::new(shape.bucket_size(), shape.load().unwrap()).unwrap();
        let outcome = SchemeSimulation::new(shape, Probing::Double).trials(30).run().unwrap();
        assert_costs_agree(outcome.last(), &model, Policy::Fcfs);
    }
}

#[test]
fn triangular_probing_costs_what_an_independent_simulation_found() {
    let simulation = SchemeSimulation::new(shape(16, 8192, 114_688), Probing::Triangular);
    let miss = simulation.trials(20).run().unwrap().last().miss().unwrap().histogram().mean();
    assert!((1.0 + miss - 2.12).abs() < 0.02, "{miss}");
}

#[test]
fn deletion_by_shift_leaves_a_table_as_good_as_new() {
    let shape = shape(4, 200, 640);
    for policy in [Policy::Fcfs, Policy::RobinHood] {
        let simulation = SchemeSimulation::new(shape, Probing::Linear).policy(policy).churn(3.0);
        let outcome = simulation.checkpoints(3).trials(1500).run().unwrap();
        assert_eq!(
            Vec::from_iter(outcome.checkpoints().iter().map(Checkpoint::churn)),
            [0.0, 1.0, 2.0, 3.0]
        );
        assert_costs_agree(outcome.last(), &ExactModel::new(shape), policy);
    }
}

#[test]
fn repeated_keys_follow_their_model_in_both_simulators() {
    let (shape, copies) = (shape(16, 20_000, 240_000), "1:0.5,2:0.3,8:0.2".parse().unwrap());
    let model =
        RepeatedKeysModel::new(shape.bucket_size(), shape.load().unwrap(), &copies).unwrap();
    let counted = Simulation::new(shape).copies(&copies).trials(30).run().unwrap();
    let known =
        Statistic::ALL.iter().filter_map(|&it| Some((it, counted.get(it)?, model.mean(it).ok()?)));
    assert_eq!(
        known.inspect(|&(statistic, seen, mean)| assert_agrees(seen, mean, statistic)).count(),
        12
    );

    let stored =
        SchemeSimulation::new(shape, Probing::Linear).copies(&copies).trials(20).run().unwrap();
    assert_agrees(stored.last().hit(), model.mean(Statistic::DisplacementFcfs).unwrap(), "hit");
}

#[test]
fn tombstones_make_misses_endless_unless_the_table_is_rebuilt() {
    let simulation =
        SchemeSimulation::new(shape(1, 256, 128), Probing::Triangular).churn(40.0).trials(20);
    let worn = simulation.run().unwrap();
    assert_eq!((worn.fresh().endless_misses(), worn.last().endless_misses()), (0.0, 1.0));
    assert!(
        worn.last().miss().is_none() && worn.last().tombstones() == 0.5 && worn.rebuilds() == 0.0
    );

    let rebuilt = simulation.rebuild_at("3/4".parse().unwrap()).run().unwrap();
    assert!(rebuilt.checkpoints().iter().all(|it| it.miss().is_some() && it.tombstones() <= 0.25));
    let before = rebuilt.before_rebuild().unwrap();
    assert_eq!(before.tombstones(), 65.0 / 256.0);
    assert!((rebuilt.rebuilds() * before.churn() / 40.0 - 1.0).abs() < 0.1);
}

#[test]
fn the_seed_decides_the_outcome_and_the_threads_do_not() {
    let simulation =
        SchemeSimulation::new(shape(8, 64, 400), Probing::Swiss).churn(2.0).trials(300);
    let run = |seed, threads| {
        let simulation = simulation.clone().rebuild_at("0.9".parse().unwrap()).seed(seed);
        format!("{:?}", simulation.threads(NonZeroUsize::new(threads).unwrap()).run().unwrap())
    };
    assert!(run(1, 1) == run(1, 3) && run(1, 1) != run(2, 1));
    let cancelled = simulation.run_cancellable(|_| ControlFlow::Break(()));
    assert_eq!(cancelled.unwrap_err(), Error::Model(linprobe_model::Error::Cancelled));
}

#[test]
fn settings_that_conflict_are_named() {
    let new = |probing| SchemeSimulation::new(shape(4, 16, 48), probing);
    for (simulation, name) in [
        (SchemeSimulation::new(shape(4, 12, 9), Probing::Swiss), "buckets"),
        (new(Probing::Double).deletion(Deletion::Shift), "deletion"),
        (new(Probing::Swiss).deletion(Deletion::Counter), "deletion"),
        (new(Probing::TwoChoice).deletion(Deletion::Tombstone), "deletion"),
        (new(Probing::TwoChoice).probe_limit(ProbeLimit::new(2).unwrap()), "probe_limit"),
        (new(Probing::Linear).deletion(Deletion::Counter).policy(Policy::RobinHood), "policy"),
        (new(Probing::Linear).rebuild_at("0.9".parse().unwrap()), "rebuild_at"),
        (new(Probing::Swiss).rebuild_at("0.75".parse().unwrap()), "rebuild_at"),
        (new(Probing::Linear).churn(f64::NAN), "churn"),
        (new(Probing::Linear).churn(1.0).copies(&"2".parse().unwrap()), "copies"),
    ] {
        assert!(
            matches!(simulation.run(), Err(Error::InvalidDesign { setting, .. }) if setting == name),
            "{name}"
        );
    }
    assert!(matches!(
        SchemeSimulation::new(shape(4, 16, 65), Probing::Swiss).run(),
        Err(Error::Model(_))
    ));
}
