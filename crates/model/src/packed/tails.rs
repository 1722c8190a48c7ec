//! The blocks that hits and misses need, from generating functions on a circle.
//!
//! With φ the generating function of a length, a block's bytes have e^(λ(φ−1)). By Spitzer's
//! identity the overflow has exp(C(z) − C(1)), where C is the part with positive powers of
//! −ln(1 − e^(λ(φ−1))·z^(−U)). On a circle a little outside the unit one that logarithm has no
//! branch to cross, and its coefficients fall off both ways.

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::lattice::{FOLDS, Lattice};

/// The chances of needing more than 0, 1, 2, … blocks.
#[derive(Debug, Clone)]
pub(super) struct Tails {
    pub hit: Vec<f64>,
    pub miss: Vec<f64>,
}

impl Tails {
    pub fn on(lattice: &Lattice) -> Self {
        let (rate, mut circle) = (lattice.rate, Circle::new(lattice));
        let length = circle.values(lattice.lengths.iter().copied());
        let exponent = |index: usize| rate * (length[index] - 1.0);
        let bytes: Vec<_> = (0..length.len()).map(|index| exponent(index).exp()).collect();
        let overflow = circle.overflow(&bytes);

        // A record at the share u of its home block starts after the overflow and after records
        // with e^(λu(φ−1)). `start` averages that over u. `last` also weighs it by e^(−λ(1−u)), the
        // probability that no record follows in the block.
        let empty = (-rate).exp();
        let start = |index: usize| overflow[index] * mean_exp(exponent(index), bytes[index], 1.0);
        let last =
            |index: usize| overflow[index] * mean_exp(rate * length[index], bytes[index], empty);

        // Rounded lengths blur a block's end, so half of what falls on it is past it.
        let [ends_on, starts_on] = if lattice.is_exact { [0.0, 1.0] } else { [0.5, 0.5] };
        let mut hit = circle.beyond_blocks(|index| start(index) * length[index], ends_on);
        let mut miss = circle.beyond_blocks(start, starts_on);
        let last = circle.beyond_blocks(last, starts_on);

        // The misses after a block's last record run on through the blocks that have none.
        let mut from_earlier = 0.0;
        for (miss, last) in miss.iter_mut().zip(last).rev() {
            *miss = (*miss - last - (-rate).exp_m1() * from_earlier).clamp(0.0, 1.0);
            from_earlier = last + empty * from_earlier;
        }
        (hit[0], miss[0]) = (1.0, 1.0);
        Self { hit, miss }
    }
}

/// `scale`·(eˣ − 1)/x, given `scaled` = `scale`·eˣ.
fn mean_exp(x: Complex64, scaled: Complex64, scale: f64) -> Complex64 {
    if x.norm_sqr() > 1e-2 {
        return (scaled - scale) / x;
    }
    scale * (2..12).rev().fold(Complex64::ONE, |sum, term| 1.0 + sum * x / f64::from(term))
}

/// The points z = e^(`tilt` − 2πik/N). Real coefficients need only those up to k = N/2.
struct Circle {
    block: usize,
    tilt: f64,
    /// e^(−`tilt`·k)
    weights: Vec<f64>,
    buffer: Vec<Complex64>,
    planner: FftPlanner<f64>,
}

impl Circle {
    fn new(lattice: &Lattice) -> Self {
        let tilt = (lattice.decay / 2.0).min(FOLDS / 2.0 / lattice.points as f64);
        Self {
            block: lattice.block,
            tilt,
            weights: (0..lattice.points).map(|power| (-tilt * power as f64).exp()).collect(),
            buffer: vec![Complex64::ZERO; lattice.points],
            planner: FftPlanner::new(),
        }
    }

    /// The polynomial with those powers and coefficients, at each point.
    fn values(&mut self, terms: impl Iterator<Item = (usize, f64)>) -> Vec<Complex64> {
        self.buffer.fill(Complex64::ZERO);
        for (power, coefficient) in terms {
            self.buffer[power] += coefficient / self.weights[power];
        }
        self.planner.plan_fft_forward(self.buffer.len()).process(&mut self.buffer);
        self.buffer[..=self.buffer.len() / 2].to_vec()
    }

    fn coefficients(&mut self, value: impl Fn(usize) -> Complex64) -> Vec<f64> {
        let points = self.buffer.len();
        for index in 0..=points / 2 {
            let value = value(index);
            self.buffer[(points - index) % points] = value.conj();
            self.buffer[index] = value;
        }
        self.planner.plan_fft_inverse(points).process(&mut self.buffer);
        let weighted = self.buffer.iter().zip(&self.weights);
        weighted.map(|(sum, weight)| sum.re * weight / points as f64).collect()
    }

    /// The overflow's generating function, from that of a block's bytes.
    fn overflow(&mut self, bytes: &[Complex64]) -> Vec<Complex64> {
        let (points, block) = (self.buffer.len(), self.block);
        let radius = (-self.tilt * block as f64).exp();
        let logarithm = self.coefficients(|index| {
            let turns = (index as u64 * block as u64 % points as u64) as f64 / points as f64;
            let rest =
                1.0 - bytes[index] * Complex64::from_polar(radius, std::f64::consts::TAU * turns);
            -Complex64::new(rest.norm_sqr().ln() / 2.0, rest.arg())
        });
        let positive = logarithm.into_iter().enumerate().take(points / 2).skip(1);
        let at_one: f64 = positive.clone().map(|(_, coefficient)| coefficient).sum();
        self.values(positive).into_iter().map(|value| (value - at_one).exp()).collect()
    }

    /// The mass past each block's end, with the share `on_end` of that exactly on it.
    fn beyond_blocks(&mut self, value: impl Fn(usize) -> Complex64, on_end: f64) -> Vec<f64> {
        let (masses, mut beyond) = (self.coefficients(value), 0.0);
        let mut tails = vec![0.0; masses.len().div_ceil(self.block)];
        for (tail, block) in tails.iter_mut().zip(masses.chunks(self.block)).rev() {
            beyond += block[1..].iter().sum::<f64>();
            *tail = (beyond + on_end * block[0]).clamp(0.0, 1.0);
            beyond += block[0];
        }
        tails
    }
}
