//! Dormand and Prince's Runge–Kutta pair, on a state that grows with the load.

use std::array;

use num_complex::Complex64;

use super::flow::{Flow, Layout};
use crate::{
    index::ToIndex,
    numeric::{
        runge_kutta::{ERROR, STABLE, STAGES, TIMES, add, next_step},
        tree::exp_remainder,
    },
};

/// For the step of order 4, summed over the state, as a share of the keys so far.
const TOLERANCE: f64 = 1e-10;

/// A step is taken again with a further bucket if it brings more keys to the last than e^(−this)
/// times those of the rarest run.
const KEY_MARGIN: f64 = 5.0;

/// The line from 0 along which t moves. Round a circle the equations would be unstable.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ray {
    pub angle: f64,
    /// What an error at its end counts for, beside one on the real line.
    pub weight: f64,
}

impl Ray {
    pub const REAL: Self = Self { angle: 0.0, weight: 1.0 };
}

pub(super) struct Stepper {
    layout: Layout,
    /// Runs are followed down to e^(−this).
    rarity: f64,
    most_buckets: usize,
    flow: Flow,
    state: Vec<f64>,
    /// |t|.
    radius: f64,
    ray: Ray,
    step: f64,
}

impl Stepper {
    /// Displacements from `most_buckets` on are not told apart.
    pub fn new(bucket_size: u64, rarity: f64, most_buckets: Option<u64>, ray: Ray) -> Self {
        let parts = if ray.angle == 0.0 { 1 } else { 2 };
        let layout = Layout { bucket_size: bucket_size.to_index(), runs: 4, buckets: 1, parts };
        let mut state = vec![0.0; layout.size()];
        state[0] = 1.0;
        let most_buckets = most_buckets.map_or(usize::MAX, u64::to_index_or_max);
        Self {
            layout,
            rarity,
            most_buckets,
            flow: Flow::new(),
            state,
            radius: 0.0,
            ray,
            step: 1e-3,
        }
    }

    /// To that many keys a bucket, in size.
    pub fn fill_to(&mut self, end: f64) {
        let (b, rarity) = (self.layout.bucket_size as f64, self.rarity);
        let runs = |keys: f64| rarity / (b * exp_remainder((keys / b).ln())) + 3.0;
        while self.radius < end {
            let (from, left) = (self.radius, end - self.radius);
            let needed = runs(from + self.step.min(left)).to_index();
            self.grow(Layout { runs: quick_length(needed).max(self.layout.runs), ..self.layout });
            let taken = self.advance(left);
            self.radius = if taken == left { end } else { from + taken };
        }
    }

    /// The last entry is for all displacements from there on.
    pub fn keys_by_displacement(&self) -> Vec<Complex64> {
        let stages: Vec<Complex64> =
            (1..self.layout.stages()).map(|it| total(self.layout, &self.state, it)).collect();
        stages.chunks(self.layout.bucket_size).map(|stages| stages.iter().sum()).collect()
    }

    /// Takes one step of at most `longest`, and tells its length.
    fn advance(&mut self, longest: f64) -> f64 {
        let (layout, Ray { angle, weight }, from) = (self.layout, self.ray, self.radius);
        let direction = Complex64::cis(angle);
        let path = |along: f64| ((from + along) * direction, direction);
        let mut slopes: [Vec<f64>; 7] = array::from_fn(|_| vec![0.0; layout.size()]);
        self.flow.derive(layout, path(0.0), &self.state, &mut slopes[0]);
        let mut next = self.state.clone();
        loop {
            let step = self.step.min(STABLE / (1.0 + angle) / layout.fastest_rate()).min(longest);
            for (stage, shares) in (1..).zip(STAGES) {
                next.copy_from_slice(&self.state);
                add(&mut next, step, shares, &slopes);
                self.flow.derive(layout, path(TIMES[stage] * step), &next, &mut slopes[stage]);
            }
            let mut errors = vec![0.0; layout.size()];
            add(&mut errors, step, &ERROR, &slopes);
            let allowed = TOLERANCE * (self.radius + step) / weight;
            let excess = errors.iter().map(|error| error.abs()).sum::<f64>() / allowed;
            if step < longest || excess > 1.0 {
                self.step = next_step(step, excess);
            }
            if excess > 1.0 {
                continue;
            }
            let gathered = total(layout, &next, layout.stages() - 1).norm();
            let smallest = (-self.rarity - KEY_MARGIN).exp() * (self.radius + step) / weight;
            if layout.buckets < self.most_buckets && gathered > smallest {
                self.grow(Layout { buckets: layout.buckets + 1, ..layout });
                return self.advance(longest);
            }
            self.state = next;
            return step;
        }
    }

    fn grow(&mut self, layout: Layout) {
        if layout == self.layout {
            return;
        }
        let mut state = vec![0.0; layout.size()];
        for stage in 0..self.layout.stages() {
            for part in 0..layout.parts {
                let old = &self.state[self.layout.row(stage, part)];
                state[layout.row(stage, part)][..old.len()].copy_from_slice(old);
            }
        }
        (self.layout, self.state) = (layout, state);
    }
}

fn total(layout: Layout, state: &[f64], stage: usize) -> Complex64 {
    let part = |part: usize| state[layout.row(stage, part)].iter().sum();
    Complex64::new(part(0), if layout.parts == 2 { part(1) } else { 0.0 })
}

/// The least length from `needed` on that is quick to transform.
fn quick_length(needed: usize) -> usize {
    let power = needed.next_power_of_two().max(4);
    [power / 16 * 9, power / 4 * 3].into_iter().find(|&it| it >= needed).unwrap_or(power)
}
