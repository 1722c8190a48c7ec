//! The keys that a miss inspects in a nearly full table.

use num_complex::Complex64;

use crate::{
    index::ToIndex,
    law::{distribution::Law, moments::Moments, piecewise::Piecewise},
};

pub(in crate::exact) struct MissKeys {
    bucket_size: u64,
    /// The buckets passed, by the free slots of the last bucket from 1.
    exactly: Vec<Piecewise>,
    /// The sum of those up to each.
    up_to: Vec<Piecewise>,
    miss: Piecewise,
}

impl MissKeys {
    pub fn new(bucket_size: u64, exactly: Vec<Piecewise>, miss: Piecewise) -> Self {
        let mut up_to: Vec<Piecewise> = Vec::new();
        for law in &exactly {
            up_to.push(up_to.last().map_or_else(|| law.clone(), |fewer| fewer.plus(law)));
        }
        Self { bucket_size, exactly, up_to, miss }
    }

    /// The buckets passed, and the free slots of the last beyond its first.
    fn split(&self, k: u64) -> (u64, usize) {
        (k / self.bucket_size, (self.bucket_size - 1 - k % self.bucket_size).to_index())
    }

    /// The probability of passing just that many buckets, and ending with at most `free` free
    /// slots.
    fn fuller(&self, passed: u64, free: usize) -> f64 {
        self.up_to[..free.min(self.up_to.len())].last().map_or(0.0, |law| law.at(passed))
    }

    /// Each distribution, with the keys in its last bucket.
    fn by_last_bucket(&self) -> impl Iterator<Item = (f64, &Piecewise)> {
        (0..self.bucket_size).rev().map(|keys| keys as f64).zip(&self.exactly)
    }
}

impl Law for MissKeys {
    fn pmf(&self, k: u64) -> f64 {
        let (passed, index) = self.split(k);
        self.exactly.get(index).map_or(0.0, |law| law.at(passed))
    }

    fn cdf(&self, k: u64) -> f64 {
        let (passed, index) = self.split(k);
        if passed > 0 {
            return self.miss.cdf(passed) - self.fuller(passed, index);
        }
        self.exactly.iter().skip(index).fold(0.0, |sum, law| sum + law.at(0))
    }

    fn sf(&self, k: u64) -> f64 {
        let (passed, index) = self.split(k);
        self.miss.sf(passed) + self.fuller(passed, index)
    }

    fn origin(&self) -> f64 {
        0.0
    }

    fn moments(&self) -> Moments {
        let b = self.bucket_size as f64;
        Moments::from_fn(|order| {
            let part = |(keys, law): (f64, &Piecewise)| {
                law.expectation(|passed| (b * passed + keys).powi(order as i32))
            };
            self.by_last_bucket().map(part).sum()
        })
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        if q == Complex64::ZERO {
            return self.pmf(0).into();
        }
        let (ln_q, b) = (q.ln(), self.bucket_size as f64);
        let last: Vec<_> =
            self.by_last_bucket().map(|(keys, it)| ((ln_q * keys).exp(), it)).collect();
        let part = |of: fn(Complex64) -> f64| {
            let weight = |k| last.iter().map(|(power, law)| of(*power) * law.at(k)).sum();
            self.miss.resampled(weight).transform(ln_q * b)
        };
        part(|z| z.re) + Complex64::I * part(|z| z.im)
    }

    fn pgf_reach(&self) -> f64 {
        self.miss.pgf_reach() / self.bucket_size as f64
    }
}
