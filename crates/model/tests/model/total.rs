//! The total displacement: its moments against its distribution, and against closed forms.

use linprobe_model::{Rational, Statistic::TotalDisplacement};

use crate::common::{assert_close, exact, fractions, ratio};

#[test]
fn the_fractions_count_every_hash_sequence() {
    for (b, m, n) in [(1_u64, 5_u64, 5_u32), (1, 6, 4), (2, 3, 6), (2, 4, 5), (3, 2, 6), (4, 1, 3)]
    {
        let mut counts = vec![0; 20];
        for sequence in 0..m.pow(n) {
            let (mut held, mut total) = (vec![0; m as usize], 0);
            for home in (0..n).map(|key| sequence / m.pow(key) % m) {
                let passed = (0..m).find(|step| held[((home + step) % m) as usize] < b).unwrap();
                held[((home + passed) % m) as usize] += 1;
                total += passed as usize;
            }
            counts[total] += 1;
        }
        let found = fractions(b, m, n.into(), TotalDisplacement);
        (0..).zip(counts).for_each(|(k, count)| assert_eq!(found.pmf(k), ratio(count, m.pow(n))));
    }
}

#[test]
fn the_moments_are_those_of_the_distribution() {
    for (b, m, n) in
        [(1, 60, 60), (2, 50, 100), (2, 52, 101), (3, 30, 40), (8, 20, 150), (50, 2, 70)]
    {
        let model = exact(b, m, n);
        let distribution = model.distribution(TotalDisplacement).unwrap();
        assert_close(model.mean(TotalDisplacement).unwrap(), distribution.mean(), (b, m, n));
        assert_close(
            model.variance(TotalDisplacement).unwrap(),
            distribution.variance(),
            (b, m, n),
        );
    }
}

/// Flajolet, Poblete and Viola (1998) give the first two moments for b = 1 by Ramanujan's Q₀.
#[test]
fn single_slots_have_the_variance_of_the_closed_form() {
    for (m, n) in
        [(10, 7), (200, 200), (200, 199), (500, 400), (3000, 300), (2000, 1950), (100_000, 120)]
    {
        let q = (1..n).fold(Rational::ONE, |q, k| Rational::ONE + ratio(k, m) * q);
        let (f, whole) = (m - n, Rational::from);
        let mean = ratio(n, 2) * (&q - Rational::ONE);
        let polynomial = f * f * f + (n + 3) * f * f + (8 * n + 1) * f + 5 * n * n + 4 * n - 1;
        let factor = f * f * f + 4 * f * f + (6 * n + 3) * f + 8 * n;
        let square = ratio(n, 12) * (whole(polynomial) - whole(factor) * q);
        let variance = (square - &mean * &mean).to_f64();
        assert_close(exact(1, m, n).variance(TotalDisplacement).unwrap(), variance, (m, n));
    }
}

#[test]
fn huge_tables_have_the_limiting_variance() {
    let m = 1_u64 << 50;
    let per_bucket = |b, n| exact(b, m, n).variance(TotalDisplacement).unwrap() / m as f64;
    let a: f64 = 0.75;
    let expected =
        a * (6.0 * a - 6.0 * a * a + 4.0 * a.powi(3) - a.powi(4)) / (12.0 * (1.0 - a).powi(4));
    assert_close(per_bucket(1, m / 4 * 3), expected, "load 3/4");
    assert_eq!(format!("{:.3}", per_bucket(20, 18 * m)), "104.304");
    for b in [1, 16] {
        let scaled = per_bucket(b, b * m) / (b as f64 * (m as f64).powi(2));
        assert!(
            (scaled / (5.0 / 12.0 - std::f64::consts::FRAC_PI_8) - 1.0).abs() < 1e-6,
            "{b}: {scaled}"
        );
    }
}
