//! The paper's results on the infinite Poisson model that `closed_forms.rs` does not reach, each
//! evaluated as printed. `docs/theory/paper.md` says which test checks which result.

use std::f64::consts::{PI, TAU};

use crate::common::{
    TOLERANCE, assert_close,
    complex::{pgf, roots},
    law, model,
    paper::{average_over_loads, not_full, product, zetas},
    seeded,
};
use linprobe_model::Statistic::*;
use num_complex::Complex64;
use proptest::prelude::*;

const ONE: Complex64 = Complex64::ONE;

/// The elementary symmetric functions e_0, …, e_b of `values`.
fn elementary(values: &[Complex64]) -> Vec<Complex64> {
    let mut sums = vec![ONE];
    for value in values {
        sums.push(Complex64::ZERO);
        for degree in (1..sums.len()).rev() {
            sums[degree] = sums[degree] + value * sums[degree - 1];
        }
    }
    sums
}

fn sign(exponent: u64) -> f64 {
    if exponent.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// R, the radius within which the roots are defined.
fn radius(b: u64, load: f64) -> f64 {
    ((load - 1.0).exp() / load).powi(b as i32)
}

/// The residue at y = 1 of a function that has no other singularity within R, by Cauchy's formula.
fn residue_at_one(b: u64, load: f64, f: impl Fn(Complex64) -> Complex64) -> Complex64 {
    const POINTS: u32 = 32;
    let distance = (radius(b, load) - 1.0).min(1.0) / 4.0;
    let offsets = (0..POINTS).map(|j| Complex64::cis(TAU * f64::from(j) / f64::from(POINTS)));
    offsets.map(|unit| f(1.0 + distance * unit) * distance * unit / f64::from(POINTS)).sum()
}

fn in_unit_disc() -> impl Strategy<Value = Complex64> {
    (0.05..0.95, -PI..PI).prop_map(|(radius, angle)| Complex64::from_polar(radius, angle))
}

proptest! {
    #![proptest_config(seeded(48))]

    /// Lemma 3.1.
    #[test]
    fn the_roots_are_distinct_and_solve_their_equation(
        b in 1..12_u64,
        load in 0.1..0.99_f64,
        inside in in_unit_disc(),
    ) {
        prop_assert!(radius(b, load) > 1.0);
        for q in [inside, inside * radius(b, load)] {
            let roots = roots(&model(b, load), q);
            prop_assert_eq!(roots.len() as u64, b);
            for (index, root) in roots.iter().enumerate() {
                let right = (load * b as f64 * (root - 1.0)).exp() * q;
                prop_assert!((root.powu(b as u32) / right - 1.0).norm() <= TOLERANCE);
                prop_assert!(roots[..index].iter().all(|other| (root - other).norm() > 1e-3));
                prop_assert!(root.norm() <= 1.0 || q.norm() > 1.0);
            }
        }
    }

    /// Theorem 7.4(iii) for the overflow, with Ω from Theorem 8.1, and Corollary 7.5(iii) for a
    /// bucket that is not full, with Λ_0.
    #[test]
    fn residues_give_the_limit_laws(b in 1..8_u64, load in 0.2..0.9_f64, q in in_unit_disc()) {
        let model = model(b, load);
        let lambda = |y| product(&zetas(b, load, y), ONE).inv();
        let omega = |y| {
            let last_bucket = q.powu(b as u32) - y * (b as f64 * load * (q - 1.0)).exp();
            product(&zetas(b, load, y), q) * lambda(y) / last_bucket
        };
        let overflow = pgf(&law(&model, Overflow), q);
        prop_assert!((residue_at_one(b, load, omega) + overflow).norm() <= TOLERANCE);
        assert_close(model.tuba(0), -residue_at_one(b, load, lambda).re, "Lambda_0");
    }

    /// Corollaries 8.5 and 8.7, and Theorem 8.6.
    #[test]
    fn occupancy_is_symmetric_in_the_roots(b in 1..12_u64, load in 0.3..0.999_f64) {
        let model = model(b, load);
        let [occupancy, profile] = [Occupancy, Profile].map(|statistic| law(&model, statistic));
        let trees: Vec<Complex64> = zetas(b, load, ONE).iter().map(|zeta| zeta * load).collect();
        let e = elementary(&trees);
        let printed = |k: u64| {
            sign(b - k + 1) * not_full(b, load) * e[(b - k) as usize].re / load.powi((b - k) as i32)
        };
        for k in 0..b {
            assert_close(occupancy.pmf(k), printed(k), ("ch", k));
            assert_close(profile.pmf(k), printed(k), ("ch", k));
            assert_close(model.tuba(k), (0..b - k).map(printed).sum(), ("xa", k));
            assert_close(model.tuba(b - k - 1) - model.tuba(b - k), printed(k), ("xb", k));
        }
        assert_close(profile.cdf(b - 1), not_full(b, load), "ch<b");
        assert_close(occupancy.pmf(b), 1.0 - not_full(b, load), "full");

        let quotient = trees[1..].iter().product::<Complex64>() / product(&trees[1..], load.into());
        let empty = sign(b - 1) * b as f64 * (1.0 - load) * quotient.re;
        assert_close(occupancy.pmf(0), empty, "ch0");
        let (no_overflow, growth) = (law(&model, Overflow).pmf(0), (b as f64 * load).exp());
        assert_close(no_overflow, growth * empty, "CQ0");
        assert_close(no_overflow, growth * model.tuba(b - 1), "CQ0");
    }

    /// `Nda` of Lemma 4.1, and the last formula of Corollary 4.2. N_d(bα, e^(−α)) weighs the blocks
    /// by their Poisson probabilities, so it is the probability that a block leaves more than d
    /// slots free.
    #[test]
    fn almost_full_tables_weigh_as_the_roots_say(b in 1..12_u64, load in 0.3..0.999_f64) {
        let model = model(b, load);
        for (d, e) in (0..).zip(elementary(&zetas(b, load, ONE)[1..])) {
            assert_close(model.tuba(d) / model.tuba(0), sign(d) * e.re, d);
        }
    }

    /// `tbh` of Theorem 10.9, and the first form of Corollary 11.4.
    #[test]
    fn a_bucket_sees_blocks_biased_by_their_size(b in 1..24_u64, load in 0.3..0.999_f64, k in 1..40_u64) {
        let model = model(b, load);
        let (block, at_bucket) = (law(&model, Block), law(&model, BlockAtBucket));
        assert_close(at_bucket.pmf(k), k as f64 * block.pmf(k) / block.mean(), "tbh");
        assert_close(at_bucket.pmf(k), not_full(b, load) * k as f64 * block.pmf(k), "tbh");
        let pairs = (block.variance() + block.mean() * (block.mean() - 1.0)) / 2.0;
        assert_close(law(&model, Miss).mean(), not_full(b, load) * pairs, "eu");
    }

    /// Theorem 12.7.
    #[test]
    fn fcfs_averages_the_miss_over_all_lower_loads(
        b in 1..21_u64,
        load in 0.05..0.95_f64,
        q in in_unit_disc(),
    ) {
        let miss = |load| not_full(b, load) * product(&zetas(b, load, q), ONE) / (1.0 - q);
        let fcfs = pgf(&law(&model(b, load), DisplacementFcfs), q);
        prop_assert!((fcfs - average_over_loads(load, miss)).norm() <= TOLERANCE);
    }
}
