//! Where the paper is wrong. Each test shows that the printed version fails and that the
//! corrected one holds; `docs/theory/paper.md` lists them.

use std::f64::consts::TAU;

use crate::common::{
    assert_close, complex::tree, exact, fractions, law, model, paper::average_over_loads, ratio,
    shape,
};
use linprobe_model::{Rational, Statistic::*};
use num_complex::Complex64;

fn exact_reads(b: u64, m: u64, n: u64) -> f64 {
    exact(b, m, n).mean(DisplacementFcfs).unwrap() + 1.0
}

fn limit_reads(b: u64, percent: u64) -> f64 {
    model(b, format!("{percent}%")).mean(DisplacementFcfs).unwrap() + 1.0
}

/// `asymptRH`, which the paper uses for a full table.
fn full_reads(b: u64, slots: u64) -> f64 {
    let tree = |d| tree(Complex64::new(-1.0, TAU * d as f64 / b as f64).exp());
    let roots: f64 = (1..b).map(tree).map(|t| (t / (1.0 - t)).re).sum();
    let slots = slots as f64;
    ((TAU * slots).sqrt() / 4.0 - 2.0 / 3.0 + roots + (TAU / slots).sqrt() / 48.0) / b as f64 + 1.0
}

/// `value` with as many decimals as `cell` has.
fn rounded_like(value: f64, cell: &str) -> String {
    format!("{value:.*}", cell.split_once('.').unwrap().1.len())
}

#[track_caller]
fn assert_rounds_to(value: f64, expected: &str) {
    assert_eq!(rounded_like(value, expected), expected);
}

#[test]
fn the_mean_overflow_sums_over_no_more_than_m_buckets() {
    let formula = |b: u64, m: u64, n: u64, last_k: &dyn Fn(u64) -> u64| {
        let (mut sum, mut binomial) = (Rational::ZERO, Rational::ONE);
        for j in 0..=n {
            for k in 1..=last_k(j) {
                let others = (Rational::from(m) - Rational::from(k)).pow((n - j) as u16);
                let inside = Rational::from(j - k * b) * Rational::from(k).pow(j as u16 - 1);
                sum += &binomial * inside * others;
            }
            binomial *= ratio(n - j, j + 1);
        }
        sum / Rational::from(m).pow(n as u16)
    };
    for (b, m, n) in [(1, 2, 2), (1, 2, 6), (2, 3, 5), (2, 3, 11), (3, 10, 30), (3, 10, 45)] {
        let truth = fractions(b, m, n, Overflow).mean();
        assert_eq!(formula(b, m, n, &|j| m.min(j / b)), truth);
        assert_eq!(formula(b, m, n, &|j| j / b) == truth, n <= b * m);
    }
    assert_eq!(fractions(1, 2, 6, Overflow).mean(), ratio(257, 64));
}

#[test]
fn parking_succeeds_by_the_load_of_the_slots() {
    let (b, m) = (2, 2000);
    let limit = model(b, 0.8);
    let formula = (b as f64 * 0.8).exp() * limit.tuba(b - 1);
    let success = |n| exact(b, m, n).distribution(Overflow).unwrap().pmf(0);
    assert!((success(m * 8 / 10) - formula).abs() > 0.3);
    assert!((success(b * m * 8 / 10) - formula).abs() < 1e-3);
}

/// `magn` takes a bucket's keys to lie between 0 and 1. Chernoff's bound for a binomial is R^(−J).
#[test]
fn the_chernoff_step_falls_too_fast() {
    let (b, m, n) = (20, 10, 160);
    let (mean, load) = (n as f64 / m as f64, n as f64 / (b * m) as f64);
    for buckets in 1..n / b {
        let (mut term, mut tail) = (ratio(m - buckets, m).pow(n as u16), Rational::ONE);
        for keys in 0..=buckets * b {
            tail -= &term;
            term *= ratio((n - keys) * buckets, (keys + 1) * (m - buckets));
        }
        let printed = (-2.0 * buckets as f64 * (b as f64 - mean).powi(2)).exp();
        let corrected = ((load - 1.0).exp() / load).powf(-((b * buckets) as f64));
        let tail = tail.to_f64();
        assert!(printed < tail && tail <= corrected, "{buckets}: {printed} {tail} {corrected}");
    }
}

#[test]
fn table_3_has_10000_slots() {
    // With 10,000 buckets the load would be 0.045, and no key would leave home.
    assert_close(shape(20, 10_000, 9000).load().unwrap().get(), 0.045, "printed");
    assert_rounds_to(exact_reads(20, 10_000, 9000), "1.0000");
    assert_close(shape(20, 500, 9000).load().unwrap().get(), 0.9, "corrected");
    assert_rounds_to(exact_reads(20, 500, 9000), "1.14");
}

#[test]
fn table_3_does_not_follow_its_theorem() {
    let fcfs = law(&model(20, 0.9), DisplacementFcfs);
    let printed = "0.9352 0.0364 0.0122 0.0059 0.0033 0.0020 0.0013 0.0009 0.0006 0.0005 0.0003 \
                   0.0003 0.0002 0.0002";
    let mut corrections = Vec::new();
    for (k, printed) in (0..).zip(printed.split(' ')) {
        let integral = average_over_loads(0.9, |load| law(&model(20, load), Miss).pmf(k));
        assert_close(fcfs.pmf(k), integral, ("fcu", k));
        let right = rounded_like(integral, printed);
        if right != printed {
            corrections.push(format!("{}: {right}", k + 1));
        }
    }
    assert_eq!(
        corrections.join(", "),
        "1: 0.9361, 2: 0.0361, 3: 0.0121, 4: 0.0058, 5: 0.0032, 12: 0.0002, 14: 0.0001"
    );
}

#[test]
fn table_5b_is_exact_for_one_key_more() {
    // `average`, which is (1 + Q_0(m, n − 1))/2.
    let knuth = |n: u64| (1.0 + (1..n).fold(1.0, |sum, i| 1.0 + sum * i as f64 / 500.0)) / 2.0;
    let printed = "1.055 1.125 1.213 1.331 1.496 1.741 2.142 2.911 4.889 14.848";
    let right = "1.054 1.123 1.211 1.329 1.492 1.735 2.132 2.889 4.821 14.348";
    for (n, (printed, right)) in (50..).step_by(50).zip(printed.split(' ').zip(right.split(' '))) {
        assert_ne!(printed, right);
        // Three of these lie near a tie, such as 4.88848, and were rounded the other way.
        assert!((knuth(n + 1) - printed.parse::<f64>().unwrap()).abs() < 0.00053, "{n}");
        assert_rounds_to(knuth(n), right);
        assert_close(exact_reads(1, 500, n), knuth(n), n);
    }
}

#[test]
fn table_5a_is_full_at_500_buckets() {
    for (b, slots, printed, right) in [
        (20, 5000, "4.002", "3.084"),
        (30, 10_000, "3.451", "2.98"),
        (40, 10_000, "3.123", "2.474"),
        (50, 10_000, "2.899", "2.171"),
    ] {
        assert_rounds_to(full_reads(b, b * 500), printed);
        assert_rounds_to(exact_reads(b, 500, b * 500), printed);
        assert_rounds_to(full_reads(b, slots), right);
        assert_rounds_to(exact_reads(b, slots / b, slots / b * b), right);
    }
}

/// Table 4's predictions are those of Table 5A for b = 20. A full table has 500 buckets here.
#[test]
fn three_other_predictions_are_off_in_the_last_digit() {
    let rows = [40, 60, 70, 80, 85, 90, 95, 97, 99, 100];
    let columns: [(u64, &[u64], &str); 8] = [
        (
            1,
            &[10, 20, 30, 40, 50, 60, 70, 80, 90],
            "1.056 1.125 1.214 1.333 1.500 1.750 2.167 3.000 5.500",
        ),
        (2, &[20, 40, 60, 70, 80, 90, 95, 100], "1.024 1.103 1.293 1.494 1.903 3.147 5.644 10.466"),
        (5, &rows, "1.012 1.066 1.136 1.289 1.450 1.777 2.771 4.102 10.766 6.999"),
        (10, &rows, "1.001 1.015 1.042 1.110 1.186 1.345 1.837 2.501 5.831 5.244"),
        (20, &rows, "1.000 1.002 1.010 1.036 1.069 1.144 1.386 1.716 3.379 4.002"),
        (30, &rows, "1.000 1.000 1.003 1.017 1.036 1.083 1.241 1.460 2.567 3.451"),
        (40, &rows, "1.000 1.000 1.001 1.009 1.022 1.055 1.171 1.334 2.164 3.123"),
        (50, &rows, "1.000 1.000 1.000 1.005 1.015 1.040 1.130 1.260 1.923 2.899"),
    ];
    let mut corrections = Vec::new();
    for (b, percents, cells) in columns {
        for (&percent, printed) in percents.iter().zip(cells.split(' ')) {
            let reads =
                if percent == 100 { full_reads(b, b * 500) } else { limit_reads(b, percent) };
            if rounded_like(reads, printed) != printed {
                corrections.push(format!("b = {b}, {percent}%: {reads:.3}"));
            }
        }
    }
    assert_eq!(corrections, ["b = 2, 100%: 10.467", "b = 5, 85%: 1.449", "b = 50, 70%: 1.001"]);
}
