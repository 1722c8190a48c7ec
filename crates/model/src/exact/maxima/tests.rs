//! The methods against each other, on tables that more than one can take.

use super::{
    method::Method::{self, Averaged, Counted, NoOverflow, Pole},
    *,
};
use crate::{BucketCount, BucketSize, KeyCount, Statistic::*, exact::binomial::Binomial};

fn shape(b: u64, m: u64, n: u64) -> Shape {
    let (b, m) = (BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap());
    Shape::new(b, m, KeyCount::new(n)).unwrap()
}

/// The table that many deviations below load 1.
fn at_distance(b: u64, m: u64, distance: f64) -> Shape {
    let is_nearer = |n: u64| crate::exact::ladder::path::distance(shape(b, m, n)) < distance;
    shape(b, m, least_where(|n| n >= b * m || n > 0 && is_nearer(n + 1)).max(1))
}

/// Sets the method that is chosen against `other`, at bounds from one end of the distribution to
/// the other. Returns the disagreements.
fn compare(shape: Shape, statistic: Statistic, other: Method, growth: f64) -> Vec<String> {
    let law = Maximum::new(shape, statistic).unwrap();
    let next = |&k: &u64| Some((k as f64 * growth) as u64 + 1);
    let bounds = std::iter::successors(Some(law.least), next).take_while(|&k| k < law.most);
    let mut disagreements = Vec::new();
    for bound in bounds.chain(law.most.checked_sub(1).filter(|&k| k >= law.least)) {
        let (method, found) = (law.bounds.worst.method(bound), law.chances(bound));
        let is_same = method == other || method == NoOverflow && other == Averaged;
        let expected = if is_same { found } else { law.bounds.chances(bound, other) };
        let agree = |x: f64, y: f64| (x - y).abs() <= 1e-10 * y + 1e-102;
        if !(agree(found.within, expected.within) && agree(found.beyond, expected.beyond)) {
            let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
            disagreements.push(format!(
                "{statistic} {b} {m} {n} at {bound}: {method:?} {:e} {:e}, {other:?} {:e} {:e}",
                found.within, found.beyond, expected.within, expected.beyond
            ));
        }
    }
    disagreements
}

fn assert_all_agree(shapes: impl Iterator<Item = Shape>, growth: f64) {
    let mut disagreements = Vec::new();
    for shape in shapes {
        for statistic in [MaxDisplacementRobinHood, MaxDisplacementFcfs, LongestBlock] {
            if statistic.check_defined(shape).is_ok() {
                let found = compare(shape, statistic, Counted, growth);
                found.iter().for_each(|line| println!("{line}"));
                disagreements.extend(found);
            }
        }
    }
    assert_eq!(disagreements.len(), 0);
}

#[test]
fn averaging_agrees_with_counting_from_where_it_takes_over() {
    let tables = [(1, 301), (1, 1000), (4, 200), (16, 60), (200, 3)];
    let shapes = tables.into_iter().flat_map(|(b, m)| [10.0, 25.0].map(|it| at_distance(b, m, it)));
    // Blocks of two can only just hold the last one's keys, so its saddle is far above load 1.
    assert_all_agree(shapes.chain([shape(1, 310, 133), shape(1, 310, 150)]), 1.6);
}

#[test]
fn the_tightest_bounds_agree_with_counting_on_both_sides_of_the_switch() {
    for (b, m, bound, keys) in [(1, 310, 2, 80..156), (1, 500, 3, 200..310), (2, 160, 1, 80..161)] {
        for keys in keys.step_by(4) {
            let law = Maximum::new(shape(b, m, keys), LongestBlock).unwrap();
            let (found, counted) = (law.cdf(bound), law.bounds.chances(bound, Counted).within);
            assert!((found - counted).abs() <= 1e-10 * counted + 1e-102, "{b} {m} {keys}: {found}");
        }
    }
}

#[test]
fn no_overflow_agrees_with_binomials_in_a_few_large_buckets() {
    let within = |keys: u64, whole: u64, b: u64| {
        let first = Binomial { keys, part: 1, whole };
        (keys.saturating_sub((whole - 1) * b)..=b).map(move |count| (count, first.pmf(count)))
    };
    let of_two = |keys: u64, b: u64| within(keys, 2, b).map(|(_, chance)| chance).sum::<f64>();
    for b in [50, 700, 4096, 1 << 18, 1 << 20] {
        for (m, distance) in
            [2, 3].into_iter().flat_map(|m| [0.0, 0.02, 0.5, 2.0].map(|it| (m, it)))
        {
            let shape = at_distance(b, m, distance);
            let n = shape.keys().get();
            let expected = match m {
                2 => of_two(n, b),
                _ => within(n, 3, b).map(|(count, chance)| chance * of_two(n - count, b)).sum(),
            };
            let found = Maximum::new(shape, MaxDisplacementRobinHood).unwrap().cdf(0);
            assert!((found - expected).abs() <= 1e-10 * expected, "{b} {m} {n}: {found}");
        }
    }
}

#[test]
fn one_root_agrees_with_counting_up_to_a_full_table() {
    for (b, m, free) in [(1, 600, 0), (1, 600, 1), (2, 900, 30), (8, 400, 0), (3, 500, 200)] {
        let shape = shape(b, m, b * m - free);
        let worst = Worst { shape, statistic: MaxDisplacementRobinHood };
        assert!((1..m).any(|bound| worst.method(bound) == Pole));
        assert_eq!(compare(shape, worst.statistic, Counted, 1.4), [""; 0]);
    }
}

#[test]
fn one_root_agrees_with_the_strip_on_both_of_its_paths() {
    for (b, m, distance) in [(1, 30_000, 39.0), (1, 30_000, 41.0), (16, 1 << 30, 40_000.0)] {
        let shape = at_distance(b, m, distance);
        assert_eq!(compare(shape, MaxDisplacementRobinHood, Averaged, 1.5), [""; 0]);
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_methods_agree_over_a_wide_sweep() {
    let tables = [1, 2, 5, 16, 100, 700].into_iter().flat_map(|b| {
        [2, 3, 7, 25, 90, 310, 1200]
            .into_iter()
            .filter(move |m| b * m < 10_000)
            .map(move |m| (b, m))
    });
    let distances = [0.0, 0.2, 2.0, 6.0, 10.0, 13.0, 22.0, 39.0, 41.0, 70.0];
    crate::sweep::run(tables.flat_map(|(b, m)| distances.map(|it| (b, m, it))), |(b, m, it)| {
        assert_all_agree(std::iter::once(at_distance(b, m, it)), 1.5)
    });
}
