//! The probability that a block starts at a given bucket, by its length and its free slots.

use std::ops::RangeInclusive;

use num_complex::Complex64;
use rustfft::FftPlanner;

use crate::{
    Error, Shape,
    exact::ladder::{
        factor::{Circle, Factor},
        path::{self, Node},
        records::{self, Records},
    },
    index::ToIndex,
    law::grid::Grid,
    numeric::poisson::ln_poisson,
    progress::Report,
};

/// Fewer buckets share a circle. From here on, each doubling has a parabola.
const FIRST_PARABOLA: u32 = 32;

/// In deviations of the fewest buckets that a parabola serves.
const PARABOLA_STEP: f64 = 0.39;

/// The buckets of a parabola as good as never have this many deviations of the fewest free.
const MOST_DEVIATIONS: f64 = 16.0;

/// A long sum of powers starts afresh this often, so that their rounding does not add up.
const POWERS: usize = 256;

/// The generating functions, by free slots from 1, at the nodes of one path.
struct Path(Vec<(Node, Vec<Complex64>)>);

impl Path {
    /// The path for the `level`-th doubling. `distance` is its parabola's.
    fn new(level: u32, distance: f64, mut at: impl FnMut(Complex64) -> Vec<Complex64>) -> Self {
        let nodes = match level {
            0 => path::circle(FIRST_PARABOLA),
            _ => path::parabola(fewest_buckets(level), distance, PARABOLA_STEP),
        };
        Self(nodes.into_iter().map(|node| (node, at(node.decay))).collect())
    }

    fn coefficients(&self, buckets: u64) -> Vec<f64> {
        let mut sums = vec![0.0; self.0[0].1.len()];
        for (node, values) in &self.0 {
            let weight = node.weight_for(buckets);
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += (weight * value).re);
        }
        sums
    }
}

fn level(buckets: u64) -> u32 {
    (buckets / u64::from(FIRST_PARABOLA)).checked_ilog2().map_or(0, |doublings| doublings + 1)
}

fn fewest_buckets(level: u32) -> f64 {
    f64::from(FIRST_PARABOLA) * 2_f64.powi(level.max(1) as i32 - 1)
}

/// At each of the grid's points, which count a block's full buckets.
pub(super) fn at(
    shape: Shape,
    free_slots: RangeInclusive<u64>,
    grid: &Grid,
    report: &Report,
) -> Result<Vec<Vec<f64>>, Error> {
    let (b, m) = (shape.bucket_size().get() as f64, shape.buckets().get());
    let (fewest, most) = (*free_slots.start(), *free_slots.end());
    let ends = records::most_free_slots(b).min(most.to_index_or_max());
    let scale = |free: u64| (-ln_poisson(shape.slots() - free, free as f64)).exp();
    let scales: Vec<f64> = free_slots.map(scale).collect();

    let mut planner = FftPlanner::new();
    let paths = (0..=level(m)).map(|index| {
        report(f64::from(index) / f64::from(level(m) + 1))?;
        let blocks = Path::new(index, 0.0, |decay| {
            records::blocks(&Factor::on(Circle::Inner, b, decay, &mut planner), &mut planner)
        });
        let deviation = (b * fewest_buckets(index)).sqrt();
        let possible = ((MOST_DEVIATIONS * deviation) as u64 + ends as u64).saturating_sub(fewest);
        let scales = &scales[..scales.len().min(possible.to_index_or_max())];
        let distance = match most as f64 / deviation {
            _ if fewest < most => 3.0,
            distance if distance < 2.0 => 0.0,
            distance => (distance / 1.5).min(3.5),
        };
        let rests = Path::new(index, distance, |decay| {
            let factor = Factor::on(Circle::Inner, b, decay, &mut planner);
            rests(&Records::depths(&factor, &mut planner), fewest, scales, ends)
        });
        Ok((blocks, rests))
    });
    let paths: Vec<(Path, Path)> = paths.collect::<Result<_, Error>>()?;

    let starts = |run: u64| {
        let (length, others) = (run + 1, m - run - 1);
        let blocks = paths[level(length).to_index()].0.coefficients(length);
        let mut rests = paths[level(others).to_index()].1.coefficients(others);
        // A block with all the free slots is the whole table, which rounding would blur.
        if others > 0 && most == ends as u64 && fewest == most {
            rests[ends - 1] = 0.0;
        }
        blocks.iter().zip(rests).map(|(block, rest)| (block * rest).max(0.0)).collect()
    };
    Ok(grid.points().map(starts).collect())
}

/// For d from 1 to `ends`: Σ scale·depth(f − d) over the free slots f from `fewest` on.
fn rests(depths: &Records, fewest: u64, scales: &[f64], ends: usize) -> Vec<Complex64> {
    let geometric = (depths.table_end() + ends as u64).max(fewest);
    let (near, far) = scales.split_at(scales.len().min((geometric - fewest).to_index_or_max()));

    let mut sums = vec![Complex64::ZERO; ends];
    if !near.is_empty() {
        let table: Vec<Complex64> = (0..geometric).rev().map(|depth| depths.at(depth)).collect();
        for (free, scale) in (fewest..).zip(near) {
            let shallower = &table[(geometric - free).to_index()..];
            sums.iter_mut().zip(shallower).for_each(|(sum, depth)| *sum += depth * scale);
        }
    }
    let power = |k: usize| (depths.ln_ratio * k as f64).exp();
    let powers: Vec<Complex64> = (0..POWERS.min(far.len())).map(power).collect();
    let chunk = |(index, scales): (usize, &[f64])| {
        power(index * POWERS) * powers.iter().zip(scales).map(|(p, s)| p * s).sum::<Complex64>()
    };
    let far: Complex64 = far.chunks(POWERS).enumerate().map(chunk).sum();
    if far != Complex64::ZERO {
        (1..).zip(&mut sums).for_each(|(free, sum)| *sum += far * depths.at(geometric - free));
    }
    sums
}
