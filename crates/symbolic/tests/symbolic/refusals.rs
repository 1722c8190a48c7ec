//! Bad parameters give an error that names the value and the cause, and extreme ones an answer.

use std::fmt::Debug;

use crate::common::{expand, order};
use linprobe_symbolic::{
    Error, GeneratingFunction as Gf, Order, Rational, Series, asymptotic, exact, fcfs, poisson,
    ramanujan_q, seq, solve, solve_system, tree_polynomial,
};

#[track_caller]
fn assert_refused(result: Result<impl Debug, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn operations_without_a_result_are_refused() {
    let order = order(3, 4);
    let (z, q) = (Series::z(order), Series::q(order));
    assert_refused(z.count(4, 0, 0), "buckets is 4, but must be at most 3");
    assert_refused(z.counts(0, 5), "keys is 5, but must be at most 4");
    assert_refused(z.divide(&q).unwrap().counts(0, 1), "q^-1");
    assert_refused(q.divide(&z), "constant term is 0");
    assert_refused(z.divide(&(1 - &q)), "m = 0 and n = 1");
    assert_refused((1 + q.pow(2)).divide(&(1 + 2 * &q)), "m = 0 and n = 0");
    assert_refused(seq(&q), "empty object");
}

#[test]
fn a_specification_that_never_settles_is_refused_early() {
    let order = order(50, 50);
    assert_refused(solve(order, |a| Ok(2 + a * a)), "m + n = 0");
    assert_refused(solve(order, |a| Ok(Series::z(order) + a)), "m + n = 1");
    assert_refused(solve_system(order, 2, |x| Ok(vec![1 - &x[1], x[0].clone()])), "well founded");
    assert_refused(solve_system(order, 2, |_| Ok(vec![])), "equations is 0, but must be 2");
    assert_refused(solve_system(order, usize::MAX, |_| Ok(vec![])), "unknowns");
    assert_refused(solve(order, |a| seq(1 + a)), "empty object");
}

#[test]
fn parameters_outside_a_formula_are_refused() {
    assert_refused(Order::new(u64::MAX, 1), "at most 1000");
    assert_refused(Gf::U.expand(0, order(1, 1)), "bucket size is 0");
    assert_refused(Gf::N(2).expand(2, order(1, 1)), "d is 2, but must be below the bucket size, 2");
    assert_refused(fcfs::solve_specification(u64::MAX, order(1, 1)), "bucket size");
    assert_refused(ramanujan_q(0, 0, 1), "m is 0");
    assert_refused(tree_polynomial(u64::MAX, 1), "at most 20000");
    assert_refused(exact::mean_overflow(1, 0, 1), "buckets is 0");
    assert_refused(exact::mean_overflow(1, 1, 1001), "keys is 1001");
    assert_refused(exact::full_mean_displacement(u64::MAX, u64::MAX), "slots");
    assert_refused(exact::fcfs_mean(3, 4), "keys is 4, but must be from 1 to 3");
    assert_refused(exact::full_fcfs_variance(0), "keys is 0");
    assert_refused(asymptotic::full_mean_displacement(1 << 21, 1), "2097152");
    assert_refused(asymptotic::fcfs_variance(5, 5), "keys is 5");
    assert_refused(poisson::transform(f64::NAN, |_| 1.0), "mean is NaN");
    assert_refused(poisson::transform(1.0, |_| f64::INFINITY), "finite");
    assert_refused(poisson::invert(0, &[]), "slots is 0");
}

#[test]
fn the_largest_parameters_and_the_smallest_orders_are_answered() {
    for &function in Gf::ALL {
        assert_eq!(expand(function, u64::MAX, order(3, 5)), expand(function, 9, order(3, 5)));
        for small in [order(0, 0), order(0, 3), order(3, 0)] {
            let cut = expand(function, 2, order(3, 5)) + Series::constant(small, 0);
            assert_eq!(expand(function, 2, small), cut, "{function}");
        }
    }
    assert_eq!(exact::mean_overflow(u64::MAX, u64::MAX, 9), Ok(Rational::ZERO));
    assert_eq!(
        exact::mean_overflow(2, u64::MAX, 9),
        exact::mean_overflow_alternating(2, u64::MAX, 9)
    );
    assert_eq!(exact::fcfs_probability(u64::MAX, 9, u64::MAX), Ok(Rational::ZERO));
    assert!(ramanujan_q(u64::MAX, u64::MAX, 9).unwrap() > Rational::ONE);
}

#[test]
fn an_order_out_of_reach_names_the_nearest_within_it() {
    for &function in Gf::ALL {
        for (b, m, n) in [(1, 1001, 1001), (4, u64::MAX, 32), (4, 8, u64::MAX), (50, 2000, 2000)] {
            let error = function.order_in_reach(b, m, n).unwrap_err();
            let Error::OutOfReach { nearest_buckets: m, nearest_keys: n, .. } = error else {
                panic!("{error}");
            };
            assert!(function.order_in_reach(b, m, n).is_ok(), "{error}");
            assert!(function.order_in_reach(b, m + m / 10 + 1, n + n / 10 + 1).is_err(), "{error}");
        }
    }
    assert_refused(Gf::N(0).order_in_reach(4, 5000, 20_000), "works is m = 250 and n = 1000");
    assert_refused(Gf::N(0).order_in_reach(4, 5000, 32), "works is m = 1000 and n = 32");
    assert_refused(Gf::Lambda(0).expand(1, order(800, 800)), "half a minute");
    assert_refused(Gf::U.expand(1, order(1000, 100)), "1 GiB");
}

#[test]
fn names_are_read_as_people_write_them() {
    for &function in Gf::ALL {
        let indexed = function.with_index(12).unwrap_or(function);
        assert_eq!(function.name().parse(), Ok(function));
        assert_eq!(indexed.to_string().to_uppercase().parse(), Ok(indexed));
    }
    let spellings = [("Λ_2", Gf::Lambda(2)), (r"\Lambda_{2}", Gf::Lambda(2)), ("Ω", Gf::Omega)];
    for (text, function) in spellings.into_iter().chain([("fc0", Gf::Fc0), ("o", Gf::O(0))]) {
        assert_eq!(text.parse(), Ok(function));
    }
    for text in ["", "FC_1", "Omega_0", "F_-1", "F_99999999999999999999"] {
        assert_refused(text.parse::<Gf>(), "choose from T, F_d");
    }
}
