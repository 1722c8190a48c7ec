//! The distribution of LCFS, against its fractions and the mean that all policies share.

use crate::common::{assert_within, exact, law, model};
use linprobe_model::{Error, Statistic::*};

const ACCURACY: f64 = 1e-9;

#[test]
fn the_limit_has_the_common_mean_and_a_variance_between_the_others() {
    for (b, load) in [(1, 1e-20), (1, 0.05), (1, 0.716), (2, 0.6), (5, 0.3), (16, 0.9), (128, 0.85)]
    {
        let model = model(b, load);
        let [lcfs, robin_hood, fcfs] =
            [DisplacementLcfs, DisplacementRobinHood, DisplacementFcfs].map(|it| law(&model, it));
        assert_eq!(lcfs.smallest_accurate(), ACCURACY);
        assert_within(lcfs.mean(), fcfs.mean(), ACCURACY / 10.0, (b, load));
        assert!(robin_hood.variance() < lcfs.variance() + ACCURACY);
        assert!(lcfs.variance() < fcfs.variance() + ACCURACY);
    }
}

#[test]
fn a_large_table_has_the_common_mean_and_nears_the_limit() {
    for (b, m, n) in [(1, 1000, 500), (1, 1 << 30, 65), (4, 500, 1400), (40, 100, 3000)] {
        let model = exact(b, m, n);
        let mean = model.distribution(DisplacementLcfs).unwrap().mean();
        assert_within(mean, model.mean(DisplacementFcfs).unwrap(), ACCURACY / 10.0, (b, m, n));
    }
    let large = exact(2, 1 << 50, 1 << 50).distribution(DisplacementLcfs).unwrap();
    let limit = law(&model(2, 0.5), DisplacementLcfs);
    (0..20).for_each(|k| assert_within(large.pmf(k), limit.pmf(k), ACCURACY / 10.0, k));
}

#[test]
fn what_would_take_too_long_is_refused_with_the_nearest_that_does_not() {
    let in_the_limit = model(1, 0.99).distribution(DisplacementLcfs).unwrap_err();
    let in_a_table = exact(1, 100, 90).distribution(DisplacementLcfs).unwrap_err();
    for (error, words) in [(in_the_limit, "a load of up to 0."), (in_a_table, "up to 64 keys")] {
        assert!(matches!(error, Error::TableOutOfReach { .. }));
        assert!(error.to_string().contains(words), "{error}");
    }
}
