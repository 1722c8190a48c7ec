//! What the model's tests share, the one tolerance included.

pub mod complex;
pub mod paper;

use linprobe_model::{
    BucketCount, BucketSize, Distribution, ExactModel, KeyCount, LimitModel, Rational,
    RationalDistribution, RationalModel, Shape, Statistic,
};
use proptest::{prelude::*, test_runner::RngSeed};

/// The promised relative accuracy.
pub const TOLERANCE: f64 = 1e-9;

/// A true value under this need only come out under ten times this.
pub const FLOOR: f64 = 1e-100;

/// For a real table of over 20,000 slots, an absolute error this small will do too.
pub const LARGE_TABLE_ERROR: f64 = 1e-14;

pub fn shape(b: u64, m: u64, n: u64) -> Shape {
    Shape::new(BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap(), KeyCount::new(n)).unwrap()
}

pub fn fractions(b: u64, m: u64, n: u64, statistic: Statistic) -> RationalDistribution {
    RationalModel::new(shape(b, m, n)).unwrap().distribution(statistic).unwrap()
}

pub fn ratio(numerator: u64, denominator: u64) -> Rational {
    Rational::from(numerator) / Rational::from(denominator)
}

pub fn exact(b: u64, m: u64, n: u64) -> ExactModel {
    ExactModel::new(shape(b, m, n))
}

pub fn model(bucket_size: u64, load: impl ToString) -> LimitModel {
    LimitModel::new(BucketSize::new(bucket_size).unwrap(), load.to_string().parse().unwrap())
        .unwrap()
}

pub fn law(model: &LimitModel, statistic: Statistic) -> Distribution {
    model.distribution(statistic).unwrap()
}

/// Those that every model has to nine digits. LCFS and a table's worst have tests of their own.
pub fn ordinary_statistics() -> impl Iterator<Item = Statistic> {
    let all = Statistic::ALL.iter().copied();
    all.filter(|&it| it != Statistic::DisplacementLcfs && !it.is_of_whole_table())
}

/// The relative error, or 0 where both values are under the floor.
pub fn error(actual: f64, expected: f64) -> f64 {
    if expected.abs() < FLOOR && actual.abs() < 10.0 * FLOOR {
        return 0.0;
    }
    (actual / expected - 1.0).abs()
}

/// The relative error, but of no less a value than one that `absolute` is the tolerance of.
pub fn error_within(actual: f64, expected: f64, absolute: f64) -> f64 {
    if expected.abs() * TOLERANCE < absolute {
        return (actual - expected).abs() * TOLERANCE / absolute;
    }
    error(actual, expected)
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, what: impl std::fmt::Debug) {
    assert_within(actual, expected, 0.0, what);
}

#[track_caller]
pub fn assert_within(actual: f64, expected: f64, absolute: f64, what: impl std::fmt::Debug) {
    let error = error_within(actual, expected, absolute);
    assert!(error <= TOLERANCE, "{what:?}: {actual:e} is not {expected:e} (off by {error:.1e})");
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let config = ProptestConfig::with_cases(cases);
    ProptestConfig { rng_seed: RngSeed::Fixed(1957), failure_persistence: None, ..config }
}

/// Bucket sizes up to `largest`, even in their logarithm.
pub fn bucket_sizes(largest: u64) -> impl Strategy<Value = u64> {
    (0.0..(largest as f64 + 1.0).ln()).prop_map(|ln: f64| ln.exp() as u64)
}

/// Loads all over the reach: ordinary, nearly full and nearly empty.
pub fn loads() -> impl Strategy<Value = f64> {
    prop_oneof![
        3 => 0.01..0.99,
        3 => (1.0..4.0).prop_map(|nines: f64| 1.0 - 0.1_f64.powf(nines)),
        1 => (2.0..40.0).prop_map(|zeros: f64| 0.1_f64.powf(zeros)),
    ]
}
