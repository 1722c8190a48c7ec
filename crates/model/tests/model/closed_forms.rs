//! The limit model against the paper's formulas as printed, where those keep their digits, and
//! against Knuth's for one slot a bucket.

use std::f64::consts::TAU;

use crate::common::{
    TOLERANCE, assert_close,
    complex::{ours, pgf, roots, theirs, tree},
    law, model,
    paper::product,
    seeded,
};
use linprobe_model::{Load, Statistic::*};
use num_complex::Complex64;
use proptest::prelude::*;

fn point(radii: std::ops::Range<f64>) -> impl Strategy<Value = Complex64> {
    (radii, -3.1..3.1).prop_map(|(radius, angle)| Complex64::from_polar(radius, angle))
}

/// A block's length with one slot a bucket: P(B = k) = e^(−αk) (αk)^(k−1) / k!.
struct Borel {
    load: Load,
    decay: f64,
}

impl Borel {
    fn new(nines: f64) -> Self {
        let load = Load::new(1.0 - 0.1_f64.powf(nines)).unwrap();
        Self { load, decay: (2..60).map(|n| load.free().powi(n) / f64::from(n)).sum() }
    }

    /// By Stirling's series, for k over 100.
    fn pmf(&self, k: f64) -> f64 {
        let stirling = 1.0 / (12.0 * k) - 1.0 / (360.0 * k.powi(3));
        (-k * self.decay - stirling).exp() / (self.load.get() * k * (TAU * k).sqrt())
    }
}

/// Erlang's formula for the wait in an M/D/1 queue, whose tail is (1 − α)/(αρ − 1)·ρ^(−t).
#[test]
fn the_far_tail_of_robin_hood_is_that_of_the_queue() {
    let load: f64 = 0.909;
    let pole = (0..2000).fold(2.0, |pole: f64, _| 1.0 + pole.ln() / load);
    // With single slots, P(D ≥ k) = P(Q ≥ k)/α.
    let queue = (1.0 - load) / (load * pole - 1.0) * pole.powi(-129) / load;
    let law = model(1, load).distribution(DisplacementRobinHood);
    assert_close(law.unwrap().sf(128), queue, load);
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn means_and_variances(bucket_size in 1..24_u64, load in 0.6..0.9999_f64) {
        let (model, b) = (model(bucket_size, load), bucket_size as f64);
        let free = 1.0 - load;
        let roots = roots(&model, Complex64::ONE).split_off(1);
        let sum = |term: &dyn Fn(Complex64) -> Complex64| roots.iter().map(|&z| term(z).re).sum::<f64>();
        let inverses = sum(&|z| 1.0 / (1.0 - z));
        let slopes = sum(&|z| z / ((1.0 - z) * (1.0 - load * z)));
        let not_full = b * free / product(&roots, Complex64::ONE).re;
        let overflow = 0.5 / free - (1.0 + load) * b / 2.0 + inverses;
        let at_bucket = 1.0 / (b * free * free) - 2.0 / b * slopes;
        let miss_keys = 0.5 / (free * free) - b / 2.0
            + sum(&|z| (1.0 - 2.0 * load * z) / ((1.0 - z) * (1.0 - load * z)));

        for (label, statistic, mean) in [
            ("eq", Overflow, overflow),
            ("eh", Profile, 0.5 / free - free * b / 2.0 + inverses),
            ("ec", RobinHoodRank, 0.5 / free - b / 2.0 + inverses),
            ("ed", DisplacementRobinHood, overflow / (b * load)),
            ("efc", DisplacementFcfs, overflow / (b * load)),
            ("eb", Block, 1.0 / not_full),
            ("ebh", BlockAtBucket, at_bucket),
            ("eu", Miss, (at_bucket - 1.0) / 2.0),
            ("etu", MissKeys, miss_keys),
        ] {
            assert_close(law(&model, statistic).mean(), mean, label);
        }
        assert_close(law(&model, Block).variance(), (at_bucket - 1.0 / not_full) / not_full, "vb");
        assert_close(model.tuba(0), not_full, "T00");

        let empty = not_full * product(&roots, Complex64::ZERO).re;
        assert_close(law(&model, Occupancy).pmf(0), empty, "ch0");
        assert_close(model.tuba(bucket_size - 1), empty, "xa");
        assert_close(law(&model, Overflow).pmf(0), (b * load).exp() * empty, "CQ0");
    }

    #[test]
    fn generating_functions(
        bucket_size in 1..12_u64,
        load in 0.1..0.99_f64,
        inside in point(0.3..0.99),
        outward in prop_oneof![Just(None), (0.05..0.8_f64).prop_map(Some)],
        t in point(0.1..1.5),
    ) {
        let (model, b) = (model(bucket_size, load), bucket_size as f64);
        // Some points lie outside the unit disc, short of R^(1/b) where miss-keys is singular.
        let depth = load - 1.0 - f64::ln(load);
        let q = outward.map_or(inside, |share| Complex64::from_polar((share * depth).exp(), inside.arg()));
        let (one, power) = (Complex64::ONE, |z: Complex64| z.powu(bucket_size as u32));
        let roots = |q| roots(&model, q);
        let not_full = b * (1.0 - load) / product(&roots(one)[1..], one).re;
        let arrivals = |q: Complex64| (b * load * (q - 1.0)).exp();
        let overflow = |q| not_full * product(&roots(one), q) / (power(q) - arrivals(q));
        let home_rank = |q| (1.0 - arrivals(q)) / (b * load * (1.0 - q));
        let robin_hood: Complex64 = (0..bucket_size)
            .map(|j| Complex64::cis(TAU * j as f64 / b) * q.powf(1.0 / b))
            .map(|root| overflow(root) * home_rank(root) * (1.0 - q.inv()) / (1.0 - root.inv()) / b)
            .sum();
        let block_ends = product(&roots(q), one);
        let slopes: Complex64 = roots(q).iter().map(|z| z / (b * (1.0 - load * z) * (1.0 - z))).sum();
        let miss_keys = product(&roots(power(q)), q) - product(&roots(one), q);

        for (label, statistic, expected) in [
            ("psiq", Overflow, overflow(q)),
            ("psih", Profile, overflow(q) * arrivals(q)),
            ("ch", Occupancy, power(q) - not_full * product(&roots(one), q)),
            ("psiv", HomeRank, home_rank(q)),
            ("psic", RobinHoodRank, overflow(q) * home_rank(q)),
            ("psirh", DisplacementRobinHood, robin_hood),
            ("psib", Block, 1.0 - block_ends),
            ("psihb", BlockAtBucket, not_full * block_ends * slopes),
            ("psiu", Miss, not_full * block_ends / (1.0 - q)),
            ("psitu", MissKeys, not_full * miss_keys / (1.0 - power(q))),
        ] {
            let law = law(&model, statistic);
            let scale = law.pgf(q.norm().into()).unwrap().re;
            prop_assert!((pgf(&law, q) - expected).norm() <= TOLERANCE * scale, "{}", label);
        }
        let joint = model.block_law();
        let scale = joint.pgf(q.norm().into(), t.norm().into()).unwrap().re;
        let expected = power(t) - product(&roots(q), t);
        prop_assert!((theirs(joint.pgf(ours(q), ours(t)).unwrap()) - expected).norm() <= TOLERANCE * scale, "psiby");
    }

    #[test]
    fn knuth_for_one_slot_a_bucket(load in 0.001..0.9999_f64) {
        let (model, free) = (model(1, load), 1.0_f64 - load);
        let fcfs = law(&model, DisplacementFcfs);
        assert_close(fcfs.mean() + 1.0, (1.0 + 1.0 / free) / 2.0, "hit");
        assert_close(law(&model, Miss).mean() + 1.0, (1.0 + free.powi(-2)) / 2.0, "miss");
        assert_close(fcfs.variance(), free.powi(-3) / 3.0 - free.powi(-2) / 4.0 - 1.0 / 12.0, "variance");
        assert_close(fcfs.pmf(0), 1.0 - load / 2.0, "at home");
    }

    /// Theorem TFC1 in the limit, for one slot a bucket.
    #[test]
    fn fcfs_generating_function(load in 0.05..0.999_f64, q in point(0.1..0.99)) {
        let tree = tree(q * load * f64::exp(-load));
        let expected = ((1.0 - tree).powu(2) - (1.0 - load) * (1.0 - load)) / (2.0 * load * (1.0 - q));
        let actual = pgf(&law(&model(1, load), DisplacementFcfs), q);
        prop_assert!((actual - expected).norm() <= TOLERANCE);
    }

    #[test]
    fn blocks_follow_the_borel_law_to_the_floor(nines in 1.0..4.0_f64, exponent in 1.0..200.0_f64) {
        let borel = Borel::new(nines);
        let k = (exponent / borel.decay).ceil();
        assert_close(law(&model(1, borel.load), Block).pmf(k as u64), borel.pmf(k), k);
    }

    /// The coefficients of that generating function are P(D = k) = Σ_{j>k} P(B = j)/j.
    #[test]
    fn fcfs_follows_its_series_to_the_floor(nines in 1.0..1.7_f64, exponent in 1.0..200.0_f64) {
        let borel = Borel::new(nines);
        let (k, terms) = ((exponent / borel.decay) as u64, (35.0 / borel.decay) as u64);
        let terms = || (k + 1..k + terms).map(|j| j as f64).map(|j| (j, borel.pmf(j) / j));
        let fcfs = law(&model(1, borel.load), DisplacementFcfs);
        assert_close(fcfs.pmf(k), terms().map(|(_, term)| term).sum(), k);
        assert_close(fcfs.sf(k), terms().map(|(j, term)| (j - k as f64 - 1.0) * term).sum(), k);
    }
}
