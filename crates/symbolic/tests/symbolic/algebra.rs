//! The distributions of series and of the constructions, on random series with fractional counts.

use crate::common::order;
use linprobe_symbolic::{
    Rational, Series, add, mark, mark_q, pos, pos_q, seq, solve, solve_system,
};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

const BUCKETS: u64 = 2;
const KEYS: u64 = 3;

/// Its powers of q run from −1 to 2, and some terms are zero.
fn series() -> impl Strategy<Value = Series> {
    let fraction = (-4..=4, 1..=4).prop_map(|(p, q)| Rational::from(p) / Rational::from(q));
    let terms = vec(vec(fraction, 0..4), ((BUCKETS + 1) * (KEYS + 1)) as usize);
    (terms, 0..2_u16).prop_map(|(mut terms, shift)| {
        let series = Series::from_counts(order(BUCKETS, KEYS), |_, _| terms.pop().unwrap());
        series.divide(&q().pow(shift)).unwrap()
    })
}

/// With no empty object.
fn class() -> impl Strategy<Value = Series> {
    series().prop_map(|series| series.filter(|m, n| m + n > 0))
}

fn zero() -> Series {
    Series::constant(order(BUCKETS, KEYS), 0)
}

fn q() -> Series {
    Series::q(order(BUCKETS, KEYS))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        cases: 100,
        ..ProptestConfig::default()
    })]

    #[test]
    fn series_form_a_commutative_ring(a in series(), b in series(), c in series()) {
        prop_assert_eq!(&a + &b - &a, b.clone());
        prop_assert_eq!(&a + -&a, zero());
        prop_assert_eq!(&a * &b, &b * &a);
        prop_assert_eq!((&a * &b) * &c, &a * (&b * &c));
        prop_assert_eq!(&a * (&b + &c), &a * &b + &a * &c);
        prop_assert_eq!(a.pow(5), &a * &a * &a * &a * &a);
    }

    #[test]
    fn division_undoes_multiplication(a in series(), b in series()) {
        prop_assume!(b.filter(|m, n| m + n == 0) != zero());
        prop_assert_eq!((&a * &b).divide(&b)?, a);
    }

    #[test]
    fn a_quotient_is_exact_or_refused(a in series(), b in series()) {
        if let Ok(quotient) = a.divide(&b) {
            prop_assert_eq!(quotient * b, a);
        }
    }

    #[test]
    fn a_mix_of_orders_has_the_terms_of_both(a in series(), b in series()) {
        let cut = |series: &Series| series + Series::constant(order(1, 9), 0);
        prop_assert_eq!(cut(&a).order(), order(1, KEYS));
        prop_assert_eq!(cut(&a) * &b, cut(&(&a * &b)));
        prop_assert_eq!(&a * cut(&b), cut(&(&a * &b)));
    }

    #[test]
    fn pos_mark_and_diff_q_are_derivations(a in series(), b in series()) {
        let derivations: [fn(&Series) -> Series; 3] = [|a| pos(a), |a| mark(a), Series::diff_q];
        for derive in derivations {
            prop_assert_eq!(derive(&(&a * &b)), derive(&a) * &b + &a * derive(&b));
        }
    }

    #[test]
    fn substitutions_respect_products(a in series(), b in series()) {
        for substitute in [Series::at_q_one, Series::z_to_zq, Series::w_to_wq] {
            prop_assert_eq!(substitute(&(&a * &b)), substitute(&a) * substitute(&b));
        }
    }

    #[test]
    fn add_is_the_integral_in_z(a in series()) {
        prop_assert_eq!(mark(add(&a)), Series::z(a.order()) * a);
    }

    #[test]
    fn the_q_analogues_are_difference_quotients(a in series()) {
        prop_assert_eq!(pos_q(&a), (&a - a.w_to_wq()).divide(&(1 - q()))?);
        prop_assert_eq!(mark_q(&a), (&a - a.z_to_zq()).divide(&(1 - q()))?);
        prop_assert_eq!(pos_q(&a).at_q_one(), pos(a.at_q_one()));
        prop_assert_eq!(mark_q(&a).at_q_one(), mark(a.at_q_one()));
    }

    #[test]
    fn seq_solves_its_recursion(a in class()) {
        prop_assert_eq!(solve(a.order(), |rest| Ok(1 + &a * rest))?, seq(&a)?);
    }

    #[test]
    fn a_system_may_pass_a_change_through_every_unknown(a in class()) {
        let chain = |x: &[Series]| Ok(vec![1 + &a * &x[2], x[0].clone(), x[1].clone()]);
        prop_assert_eq!(solve_system(a.order(), 3, chain)?, vec![seq(&a)?; 3]);
    }
}
