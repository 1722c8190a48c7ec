//! Each method of the quick estimates, on tables where the model has the answer.

use linprobe_model::{BucketSize, ExactModel, LimitModel, Model, Statistic};
use linprobe_sim::{
    Simulation,
    estimates::{self, Estimate, LEVELS, Method, Subject},
};

use crate::common::shape;

fn estimate(subject: &Subject, statistic: Statistic) -> Estimate {
    estimates::of(subject, &[statistic]).unwrap()[0].1
}

/// Within 10% or one unit, at each level.
#[track_caller]
fn assert_near(found: Estimate, expected: [u64; 4], what: impl std::fmt::Debug) {
    let is_near = |(found, expected): (Option<u64>, u64)| {
        found.unwrap().abs_diff(expected) <= (expected / 10).max(1)
    };
    assert!(
        found.quantiles.into_iter().zip(expected).all(is_near),
        "{what:?}: {found:?} against {expected:?}"
    );
}

fn quantiles(model: &dyn Model, statistic: Statistic) -> [u64; 4] {
    let distribution = model.distribution(statistic).unwrap();
    LEVELS.map(|level| distribution.quantile(level).unwrap())
}

#[test]
fn the_maxima_match_the_exact_model() {
    for (shape, method) in [
        (shape(16, 64, 768), Method::Tables),
        (shape(1, 1 << 20, 700_000), Method::Blocks),
        (shape(16, 1024, 14_000), Method::Blocks),
        (shape(8, 1 << 30, 6 << 30), Method::Blocks),
        (shape(64, 1 << 20, 32 << 20), Method::Blocks),
    ] {
        let model = ExactModel::new(shape);
        for &statistic in Statistic::ALL.iter().filter(|it| it.is_maximum()) {
            let found = estimate(&Subject::finite(shape), statistic);
            assert_eq!(found.method, method);
            assert_near(found, quantiles(&model, statistic), (shape, statistic));
        }
    }
}

#[test]
fn the_worst_key_of_very_long_blocks_matches_whole_tables() {
    let (shape, statistic) = (shape(2, 100_000, 192_000), Statistic::MaxDisplacementFcfs);
    let outcome = Simulation::new(shape).trials(300).run().unwrap();
    let (found, seen) =
        (estimate(&Subject::finite(shape), statistic), outcome.get(statistic).unwrap());
    assert_eq!(found.method, Method::Blocks);
    assert!((found.mean / seen.histogram().mean() - 1.0).abs() < 0.1, "{found:?}");
}

#[test]
fn a_smaller_table_stands_in_for_an_infinite_one() {
    for (b, load) in [(1, "0.6"), (16, "0.9")] {
        let model = LimitModel::new(BucketSize::new(b).unwrap(), load.parse().unwrap()).unwrap();
        let subject = Subject::infinite(model.bucket_size(), model.load().get(), None);
        for statistic in [Statistic::DisplacementLcfs, Statistic::DisplacementFcfs, Statistic::Miss]
        {
            let found = estimate(&subject, statistic);
            assert_eq!(found.method, Method::SmallerTables);
            assert_near(found, quantiles(&model, statistic), (b, statistic));
        }
    }
}

#[test]
fn the_total_displacement_matches_whole_tables() {
    let statistic = Statistic::TotalDisplacement;
    for (shape, method) in [
        (shape(20, 500, 9000), Method::Tables),
        (shape(4, 5000, 4000), Method::Blocks),
        (shape(2, 5000, 6000), Method::SmallerTables),
        (shape(1, 5000, 4900), Method::SmallerTables),
    ] {
        let outcome = Simulation::new(shape)
            .policy(linprobe_sim::Policy::RobinHood)
            .trials(10_000)
            .run()
            .unwrap();
        let seen = outcome.get(statistic).unwrap().histogram();
        let (found, model) = (estimate(&Subject::finite(shape), statistic), ExactModel::new(shape));
        assert_eq!(found.method, method);
        assert_near(found, LEVELS.map(|level| seen.quantile(level).unwrap()), shape);
        assert!(
            (seen.variance() / model.variance(statistic).unwrap() - 1.0).abs() < 0.1,
            "{shape:?}"
        );
    }
}

#[test]
fn too_little_evidence_gives_no_figure() {
    let few_tables = estimate(&Subject::finite(shape(1, 100_000, 99_990)), Statistic::LongestBlock);
    assert_eq!(few_tables.quantiles.map(|it| it.is_some()), [true, true, false, false]);
    assert!(few_tables.largest.is_some());
    let huge_and_full = Subject::finite(shape(1, 1 << 40, (1 << 40) - 9));
    assert!(
        estimates::of(&huge_and_full, &[Statistic::LongestBlock, Statistic::DisplacementLcfs])
            .unwrap()
            .is_empty()
    );
}
