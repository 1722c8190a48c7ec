//! LCFS displacements, from the equations of `crate::lcfs` solved as power series in t.
//!
//! Times i!, each coefficient of tⁱ is an integer. A table of n keys has C(n, i)·i!/mⁱ for tⁱ.

use dashu_int::{IBig, UBig};

use super::{RationalDistribution, walks};
use crate::{Shape, index::ToIndex};

/// By the order i, and then by the run ℓ. Each of its buckets takes b orders.
type Series = Vec<Vec<IBig>>;

/// The keys must fit, and be few or fit one bucket.
pub(super) fn displacement(shape: Shape) -> RationalDistribution {
    if shape.keys().get() <= shape.bucket_size().get() {
        return RationalDistribution::from_counts(vec![UBig::ONE], UBig::ONE);
    }
    let (b, n) = (shape.bucket_size().get().to_index(), shape.keys().get().to_index());
    let binomials: Vec<Vec<UBig>> = (0..=n).map(|i| walks::binomials(i).collect()).collect();
    // By order and by j from 1, the rate e^(−jt)·(jt)^(jb−1)/(jb − 1)! of a jump of j.
    let rate = |order: usize, j: usize| {
        let size = IBig::from(&binomials[order][j * b - 1] * walks::power(j, order));
        if (order + 1 - j * b).is_multiple_of(2) { size } else { -size }
    };
    let rates: Series =
        (0..n).map(|order| (1..=(order + 1) / b).map(|j| rate(order, j)).collect()).collect();

    // Solves p′ = Gp + `gain` − `loss`(ℓ)·p, from p(0) = `start`.
    let solve = |start: Vec<IBig>, gain: &Series, loss: &dyn Fn(usize) -> usize| {
        let mut series = vec![start];
        for order in 0..n {
            let mut next = gain[order].clone();
            next.resize((order + 1) / b + 1, IBig::ZERO);
            for (earlier, runs) in series.iter().enumerate() {
                for (run, weight) in runs.iter().enumerate().filter(|(_, it)| !it.is_zero()) {
                    let weight = weight * &binomials[order][earlier];
                    for (jump, rate) in (1..).zip(&rates[order - earlier]) {
                        let moved = &weight * rate;
                        next[run] -= &moved;
                        next[run + jump] += moved;
                    }
                }
            }
            series[order]
                .iter()
                .enumerate()
                .for_each(|(run, weight)| next[run] -= weight * loss(run));
            series.push(next);
        }
        series
    };

    let buckets = UBig::from(shape.buckets().get());
    let mut counts = vec![IBig::ZERO; n.div_ceil(b)];
    let mut gain = solve(vec![IBig::ONE], &vec![Vec::new(); n], &|_| 0);
    for arrivals in 0..n {
        let loss = |run: usize| run + 1 + arrivals / b;
        gain = solve(Vec::new(), &gain, &loss);
        for (order, runs) in gain.iter_mut().enumerate() {
            let sequences = &binomials[n][order] * buckets.pow(n - order);
            counts[arrivals / b] += runs.iter().sum::<IBig>() * sequences;
            runs.iter_mut().enumerate().for_each(|(run, weight)| *weight *= loss(run));
        }
    }
    let counts = counts.into_iter().map(|count| count.into_parts().1).collect();
    RationalDistribution::from_counts(counts, buckets.pow(n - 1) * n)
}
