//! The differential equations for the keys of one home. A key's state is the number c of arrivals
//! since it was inserted, and the length ℓ of the run of full buckets before its home.
//!
//! ```text
//! u′ = Gu,    p_c′ = Gp_c + [c = 0]·u + r_(c−1)·p_(c−1) − r_c·p_c,    r_c = ℓ + 1 + ⌊c/b⌋,
//! ```
//!
//! where u is the distribution of ℓ, and G lets ℓ jump.

use num_complex::Complex64;
use rustfft::FftPlanner;

use crate::numeric::{poisson::ln_poisson, tree::exp_remainder};

/// How the unknowns are laid out: in rows by ℓ, for u and then for each c. The last row gathers
/// the keys that leave the one before. At a complex t each has a second row, its imaginary part.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Layout {
    pub bucket_size: usize,
    /// Longer runs wrap round to short ones, which is as harmless as leaving them out.
    pub runs: usize,
    /// The displacements that are told apart.
    pub buckets: usize,
    pub parts: usize,
}

impl Layout {
    pub fn stages(self) -> usize {
        self.bucket_size * self.buckets + 2
    }

    /// Rows are transformed in pairs.
    pub fn size(self) -> usize {
        (self.stages() * self.parts).next_multiple_of(2) * self.runs
    }

    pub fn row(self, stage: usize, part: usize) -> std::ops::Range<usize> {
        let start = (stage * self.parts + part) * self.runs;
        start..start + self.runs
    }

    pub fn fastest_rate(self) -> f64 {
        (self.runs + self.buckets) as f64
    }
}

pub(super) struct Flow {
    planner: FftPlanner<f64>,
    /// ln Po(jb − 1; jb − 1), by j from 1.
    peaks: Vec<f64>,
}

impl Flow {
    pub fn new() -> Self {
        Self { planner: FftPlanner::new(), peaks: Vec::new() }
    }

    /// Sets `change` to the derivative of `state` at `time`, times `direction`.
    pub fn derive(
        &mut self,
        layout: Layout,
        (time, direction): (Complex64, Complex64),
        state: &[f64],
        change: &mut [f64],
    ) {
        self.jump(layout, time, state, change);
        let runs: Vec<f64> = (0..layout.runs).map(|run| run as f64).collect();
        for part in 0..layout.parts {
            let homes = &state[layout.row(0, part)];
            change[layout.row(1, part)].iter_mut().zip(homes).for_each(|(sum, new)| *sum += new);
            for stage in 1..layout.stages() - 1 {
                let (row, next) = (layout.row(stage, part), layout.row(stage + 1, part));
                let (before, after) = change.split_at_mut(next.start);
                let own = (1 + (stage - 1) / layout.bucket_size) as f64;
                let sums = before[row.clone()].iter_mut().zip(after);
                for ((from, to), (keys, run)) in sums.zip(state[row].iter().zip(&runs)) {
                    *from -= keys * (run + own);
                    *to += keys * (run + own);
                }
            }
        }
        if layout.parts == 2 {
            for pair in change.chunks_mut(2 * layout.runs) {
                let (re, im) = pair.split_at_mut(layout.runs);
                for (re, im) in re.iter_mut().zip(im) {
                    Complex64 { re: *re, im: *im } = direction * Complex64::new(*re, *im);
                }
            }
        }
    }

    /// Sets `change` to G times each row.
    fn jump(&mut self, layout: Layout, time: Complex64, state: &[f64], change: &mut [f64]) {
        let (b, runs) = (layout.bucket_size, layout.runs);
        let known = self.peaks.len();
        self.peaks.extend((known + 1..runs).map(|j| ln_poisson((j * b - 1) as u64, 0.0)));
        let ln_time = time.ln();
        let rate = |j: usize| match (j * b - 1) as f64 {
            0.0 => (-time).exp(),
            _ if time == Complex64::ZERO => time,
            keys => {
                (self.peaks[j - 1] - keys * exp_remainder(ln_time + (j as f64 / keys).ln())).exp()
            }
        };
        let mut rates = vec![Complex64::ZERO];
        rates.extend((1..runs).map(|j| rate(j) / runs as f64));
        rates[0] = -rates.iter().sum::<Complex64>();
        if rates[1].l1_norm() < 1e-120 {
            return change.fill(0.0);
        }

        let (forward, back) =
            (self.planner.plan_fft_forward(runs), self.planner.plan_fft_inverse(runs));
        let length = forward.get_inplace_scratch_len().max(back.get_inplace_scratch_len());
        let (mut scratch, mut pair) = (vec![Complex64::ZERO; length], rates.clone());
        forward.process_with_scratch(&mut rates, &mut scratch);
        for (state, change) in state.chunks(2 * runs).zip(change.chunks_mut(2 * runs)) {
            let (re, im) = state.split_at(runs);
            pair.iter_mut()
                .zip(re.iter().zip(im))
                .for_each(|(z, (&re, &im))| *z = Complex64 { re, im });
            forward.process_with_scratch(&mut pair, &mut scratch);
            pair.iter_mut().zip(&rates).for_each(|(z, rate)| *z *= rate);
            back.process_with_scratch(&mut pair, &mut scratch);
            let (re, im) = change.split_at_mut(runs);
            re.iter_mut().zip(im).zip(&pair).for_each(|((re, im), z)| (*re, *im) = (z.re, z.im));
        }
    }
}
