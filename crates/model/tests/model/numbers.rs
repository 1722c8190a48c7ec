//! The public fractions, complex numbers and Poisson distribution.

use crate::common::{
    assert_close,
    complex::{ours, theirs},
    ratio, seeded,
};
use linprobe_model::{Complex, Rational, poisson_probabilities};
use num_complex::Complex64;
use proptest::prelude::*;

fn fraction(text: &str) -> Rational {
    text.parse().unwrap()
}

#[test]
fn fractions_are_read_and_written_in_lowest_terms() {
    for (text, lowest) in [("6/8", "3/4"), ("-6/3", "-2"), ("+007", "7"), ("-0/5", "0")] {
        assert_eq!(fraction(text).to_string(), lowest);
    }
    assert_eq!(format!("{0:6}|{0:<6}|{0:.1}|{0:?}", fraction("-1/2")), "  -1/2|-1/2  |-1/2|-1/2");
    for text in ["", "-", "/2", "1/", "1/-2", "--1", "0.5", "1/2/3", "1_0", "0x10", " 1", "½"] {
        let error = text.parse::<Rational>().unwrap_err();
        assert!(error.to_string().contains(&format!("'{text}'")), "{error}");
    }
}

#[test]
fn nothing_is_divided_by_zero() {
    assert!("1/0".parse::<Rational>().unwrap_err().to_string().contains("denominator is 0"));
    assert!(Rational::from_le_bytes(&[1], &[]).is_err());
    assert!(Rational::from_le_bytes(&[1], &[0, 0]).is_err());
    assert_eq!(Rational::ONE.checked_div(&Rational::ZERO), None);
    assert_eq!(Rational::ONE.checked_div(&ratio(2, 3)), Some(ratio(3, 2)));
    assert_eq!(Rational::ZERO.pow(0), Rational::ONE);
}

/// The sign takes a byte of its own next to every power of two whose exponent is 7 modulo 8.
#[test]
fn bytes_keep_every_size_and_sign() {
    for exponent in 0..330 {
        for offset in -1..=1 {
            let whole = Rational::from(2).pow(exponent) + Rational::from(offset);
            let inverse = Rational::ONE.checked_div(&whole);
            for value in inverse.into_iter().chain([whole]).flat_map(|value| [-&value, value]) {
                let (numerator, denominator) = value.to_le_bytes();
                assert_eq!(Rational::from_le_bytes(&numerator, &denominator), Ok(value));
            }
        }
    }
}

#[test]
fn a_double_is_found_for_parts_too_large_for_one() {
    let huge = Rational::from(10).pow(400);
    assert_eq!(((&huge + Rational::ONE) / (&huge * Rational::from(3))).to_f64(), 1.0 / 3.0);
    assert_eq!([(-&huge).to_f64(), (Rational::ONE / huge).to_f64()], [f64::NEG_INFINITY, 0.0]);
}

#[test]
fn a_complex_number_is_written_to_the_precision_asked() {
    assert_eq!(format!("{:.2}", Complex::new(-0.5, 1.0 / 3.0)), "-0.50+0.33i");
}

#[test]
fn poisson_probabilities_are_right_down_to_the_smallest_double() {
    assert_eq!(poisson_probabilities(0.0), Ok(vec![(0, 1.0)]));
    for mean in [1e-200, 0.3, 1.0, 18.0, 4095.6] {
        let ln_pmf = |k: u64| (1..=k).map(|i| (mean / i as f64).ln()).sum::<f64>() - mean;
        let law = poisson_probabilities(mean).unwrap();
        for &(k, probability) in &law {
            assert_close(probability / ln_pmf(k).exp(), 1.0, (mean, k));
        }
        let left_out = law[0].0.checked_sub(1).into_iter().chain([law[0].0 + law.len() as u64]);
        assert!(left_out.map(ln_pmf).all(|ln| ln < f64::MIN_POSITIVE.ln()), "{mean}");
    }
    assert!([-1.0, 2e9, f64::NAN].into_iter().all(|mean| poisson_probabilities(mean).is_err()));
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn fractions_follow_the_school_rules(a in -99..99_i64, b in 1..99_i64, c in 1..99_i64, d in 1..99_i64) {
        let over = |above: i64, below: i64| fraction(&format!("{above}/{below}"));
        let (x, y) = (over(a, b), over(c, d));
        prop_assert_eq!(&x + &y, over(a * d + c * b, b * d));
        prop_assert_eq!(&x - &y, over(a * d - c * b, b * d));
        prop_assert_eq!([x.clone(), y.clone()].into_iter().product::<Rational>(), over(a * c, b * d));
        prop_assert_eq!(&x / &y, over(a * d, b * c));
        prop_assert_eq!(x.cmp(&y), (a * d).cmp(&(c * b)));
        prop_assert_eq!(x.to_f64(), a as f64 / b as f64);
        prop_assert_eq!(x.numerator() / x.denominator(), x);
    }

    #[test]
    fn complex_arithmetic_is_that_of_num_complex(parts in prop::array::uniform4(0.1..9.0_f64)) {
        let (x, y) = (Complex64::new(parts[0], parts[1]), Complex64::new(parts[2], -parts[3]));
        let (z, w) = (ours(x), ours(y));
        for (actual, expected) in [(z + w, x + y), (z - w, x - y), (z * w, x * y), (z / w, x / y), (-z, -x)] {
            prop_assert!((theirs(actual) - expected).norm() <= 1e-14 * expected.norm());
        }
    }
}
