//! Chooses the points at which to sample a sequence that is too long to tabulate.

use std::{array, ops::Range};

use super::smooth::{self, SAMPLES, SHORTEST, Smooth};

#[derive(Debug, Clone)]
pub(super) struct Stretch {
    pub terms: Range<u64>,
    pub is_smooth: bool,
    /// Its part of the grid's points.
    pub points: Range<usize>,
}

/// The integers from 0, in stretches that are sampled in full or at a few points.
#[derive(Debug, Clone, Default)]
pub(crate) struct Grid {
    pub(super) stretches: Vec<Stretch>,
    /// Each with its weight in a sum over all terms.
    points: Vec<(u64, f64)>,
}

impl Grid {
    /// Every term under `rough` is a point. From there the sequence must be smooth between
    /// neighbouring `breaks`, which ascend, and it ends with the last.
    pub fn new(rough: u64, breaks: impl IntoIterator<Item = u64>) -> Self {
        let mut grid = Self::default();
        grid.extend_to(rough, false);
        for end in breaks {
            grid.extend_to(end, end.saturating_sub(grid.end()) >= SHORTEST);
        }
        grid
    }

    fn extend_to(&mut self, end: u64, is_smooth: bool) {
        let (start, first_point) = (self.end(), self.points.len());
        if end <= start {
            return;
        }
        if is_smooth {
            let length = end - start;
            let weight = |point: usize| {
                let unit: [f64; SAMPLES] = array::from_fn(|index| f64::from(index == point));
                Smooth::new(length, &unit).sum(0..length)
            };
            let samples = smooth::samples(length).into_iter().enumerate();
            self.points.extend(samples.map(|(point, k)| (start + k, weight(point))));
        } else {
            self.points.extend((start..end).map(|k| (k, 1.0)));
        }
        let points = first_point..self.points.len();
        self.stretches.push(Stretch { terms: start..end, is_smooth, points });
    }

    /// The grid of a sequence whose term `place(k)` is made of this one's from about k on.
    pub fn mapped(&self, place: impl Fn(u64) -> u64) -> Self {
        let rough = self.stretches.iter().take_while(|stretch| !stretch.is_smooth).last();
        let rough = rough.map_or(0, |stretch| place(stretch.terms.end));
        Self::new(rough, self.stretches.iter().map(|stretch| place(stretch.terms.end)))
    }

    pub fn end(&self) -> u64 {
        self.stretches.last().map_or(0, |stretch| stretch.terms.end)
    }

    pub fn points(&self) -> impl ExactSizeIterator<Item = u64> {
        self.points.iter().map(|&(k, _)| k)
    }

    pub fn weighted_points(&self) -> &[(u64, f64)] {
        &self.points
    }
}
