//! A distribution that is too long to tabulate, and is smooth except at its ends.

use std::{ops::Range, sync::Arc};

use num_complex::Complex64;

use super::{
    distribution::Law,
    grid::Grid,
    moments::Moments,
    smooth::{self, SHORTEST, Smooth},
};
use crate::index::ToIndex;

#[derive(Debug, Clone)]
enum Piece {
    /// The sums of the terms before each and from each on.
    Table {
        before: Vec<f64>,
        onward: Vec<f64>,
    },
    Smooth(Box<Smooth>),
}

/// A sequence of weights. It is a distribution once [`normalised`](Self::normalised).
#[derive(Debug, Clone)]
pub(crate) struct Piecewise {
    grid: Arc<Grid>,
    /// At the grid's points.
    values: Vec<f64>,
    /// Each with its sum.
    pieces: Vec<(Piece, f64)>,
    pgf_reach: f64,
}

impl Piecewise {
    /// `values` are those at the grid's points.
    pub fn new(grid: Arc<Grid>, values: Vec<f64>) -> Self {
        let pieces = grid.stretches.iter().map(|stretch| {
            let values = &values[stretch.points.clone()];
            let length = stretch.terms.end - stretch.terms.start;
            if stretch.is_smooth {
                let smooth = Smooth::new(length, values);
                let sum = smooth.sum(0..length);
                return (Piece::Smooth(Box::new(smooth)), sum);
            }
            let (before, mut onward) = (running(values.iter()), running(values.iter().rev()));
            onward.reverse();
            let sum = onward[0];
            (Piece::Table { before, onward }, sum)
        });
        Self { pieces: pieces.collect(), grid, values, pgf_reach: 0.0 }
    }

    pub fn sampled(grid: impl Into<Arc<Grid>>, term: impl FnMut(u64) -> f64) -> Self {
        let grid = grid.into();
        let values = grid.points().map(term).collect();
        Self::new(grid, values)
    }

    /// Another sequence that is as smooth as this.
    pub fn resampled(&self, term: impl FnMut(u64) -> f64) -> Self {
        Self::sampled(Arc::clone(&self.grid), term)
    }

    /// What the weights leave out must stay negligible when multiplied by e^`spare_exponent`.
    pub fn normalised(&self, spare_exponent: f64) -> Self {
        let total = self.onward(0);
        let values = self.values.iter().map(|value| value / total).collect();
        let pgf_reach = spare_exponent / self.grid.end() as f64;
        Self { pgf_reach, ..Self::new(Arc::clone(&self.grid), values) }
    }

    /// The sum with another on the same grid.
    pub fn plus(&self, other: &Self) -> Self {
        let values = self.values.iter().zip(&other.values).map(|(x, y)| x + y).collect();
        Self::new(Arc::clone(&self.grid), values)
    }

    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    fn stretch_of(&self, k: u64) -> usize {
        self.grid.stretches.partition_point(|stretch| stretch.terms.end <= k)
    }

    pub fn at(&self, k: u64) -> f64 {
        let index = self.stretch_of(k);
        let Some(stretch) = self.grid.stretches.get(index) else { return 0.0 };
        let offset = k - stretch.terms.start;
        match &self.pieces[index].0 {
            Piece::Table { .. } => self.values[stretch.points.start + offset.to_index()],
            Piece::Smooth(smooth) => smooth.at(offset),
        }
    }

    pub fn onward(&self, k: u64) -> f64 {
        self.sum(k..u64::MAX)
    }

    pub fn sum(&self, terms: Range<u64>) -> f64 {
        let all = self.grid.stretches.iter().zip(&self.pieces).skip(self.stretch_of(terms.start));
        let met = all.take_while(|(stretch, _)| stretch.terms.start < terms.end);
        met.fold(0.0, |sum, (stretch, (piece, whole))| {
            let Range { start, end } = stretch.terms;
            let (from, to) = (terms.start.max(start) - start, terms.end.min(end) - start);
            sum + match piece {
                _ if to - from == end - start => *whole,
                Piece::Smooth(smooth) => smooth.sum(from..to),
                Piece::Table { before, onward } => {
                    let (from, to) = (from.to_index(), to.to_index());
                    // The smaller pair of sums cancels less.
                    match before[to] < onward[from] {
                        true => before[to] - before[from],
                        false => onward[from] - onward[to],
                    }
                }
            }
        })
    }

    /// Σ weight·f(X), for an f that is as smooth as the weights.
    pub fn expectation(&self, f: impl Fn(f64) -> f64) -> f64 {
        let points = self.grid.weighted_points().iter().zip(&self.values);
        points.map(|(&(k, share), value)| share * value * f(k as f64)).sum()
    }

    /// Σ weight·e^(k·`ln_q`).
    pub fn transform(&self, ln_q: Complex64) -> Complex64 {
        let stretches = self.grid.stretches.iter().map(|stretch| {
            let Range { start, end } = stretch.terms;
            let term = |k: u64| self.at(start + k).into();
            (ln_q * start as f64).exp() * folded(end - start, stretch.is_smooth, &term, ln_q)
        });
        stretches.sum()
    }
}

fn running<'a>(terms: impl Iterator<Item = &'a f64>) -> Vec<f64> {
    let mut sums = vec![0.0];
    terms.for_each(|term| sums.push(sums[sums.len() - 1] + term));
    sums
}

/// Σ term(k)·e^(k·`ln_q`) over k < `length`. Laying the second half of a smooth sequence on the
/// first leaves one that is as smooth, however fast the powers turn.
fn folded(
    length: u64,
    is_smooth: bool,
    term: &dyn Fn(u64) -> Complex64,
    ln_q: Complex64,
) -> Complex64 {
    let (half, power) = (length / 2, |k: u64| (ln_q * k as f64).exp());
    if !is_smooth || half < SHORTEST {
        return (0..length).map(|k| term(k) * power(k)).sum();
    }
    let values = smooth::samples(half).map(|k| term(k) + power(half) * term(k + half));
    let [re, im] = [values.map(|z| z.re), values.map(|z| z.im)].map(|it| Smooth::new(half, &it));
    let odd: Complex64 = (2 * half..length).map(|k| term(k) * power(k)).sum();
    odd + folded(half, true, &|k| Complex64::new(re.at(k), im.at(k)), ln_q)
}

impl Law for Piecewise {
    fn pmf(&self, k: u64) -> f64 {
        self.at(k)
    }

    fn cdf(&self, k: u64) -> f64 {
        let beyond = self.sf(k);
        if beyond < 0.5 { 1.0 - beyond } else { self.sum(0..k + 1) }
    }

    fn sf(&self, k: u64) -> f64 {
        self.onward(k.saturating_add(1))
    }

    fn origin(&self) -> f64 {
        self.expectation(|k| k).round()
    }

    fn moments(&self) -> Moments {
        let origin = self.origin();
        Moments::from_fn(|order| self.expectation(|k| (k - origin).powi(order as i32)))
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        if q == Complex64::ZERO { self.at(0).into() } else { self.transform(q.ln()) }
    }

    fn pgf_reach(&self) -> f64 {
        self.pgf_reach
    }
}
