//! The statistics that count buckets up to the end of a block.

use num_complex::Complex64;

use super::{
    cut::{Cut, Sampling},
    parameters::Parameters,
};
use crate::{
    law::{distribution::Law, mixture::Mixture, moments::Moments, tabulated::geometric_pgf},
    numeric::quadrature,
};

fn heights(cut: &Cut) -> Vec<f64> {
    cut.components.iter().map(|component| component.height).collect()
}

/// The full buckets that remain of a sampled block. A geometric distribution has no memory, so
/// sampling by bucket changes the weights and nothing else.
pub(super) fn full_buckets(cut: &Cut, sampling: Sampling) -> Mixture {
    Mixture::new(vec![cut.parameters.block_decay()], heights(cut), cut.weights(sampling), 0.0)
}

/// U, with P(U = k) = T₀ · P(B > k).
pub(super) fn miss(cut: &Cut) -> Mixture {
    full_buckets(cut, Sampling::ByBucket)
}

/// D^FC: a miss at the load β at which the key arrived, averaged over β from 0 to α.
pub(super) fn fcfs_displacement(cut: &Cut) -> Mixture {
    let Parameters { bucket_size, load } = cut.parameters;
    let (mut row_decays, mut weights) = (Vec::new(), Vec::new());
    let mut displaced = 0.0;
    for earlier in quadrature::earlier_loads(bucket_size as f64, load.ln()) {
        let row = cut.weights_at(earlier.ln_load.exp(), earlier.block_decay, Sampling::ByBucket);
        weights.extend(row.iter().map(|weight| earlier.share * weight));
        row_decays.push(earlier.block_decay);
        displaced += earlier.share;
    }
    // Keys that arrived at loads below the rule's last were as good as never displaced.
    Mixture::new(row_decays, heights(cut), weights, 1.0 - displaced)
}

/// B or B̂: one bucket with a free slot, and one or two geometric runs of full ones.
pub(super) struct Blocks {
    run: Mixture,
    sampling: Sampling,
}

impl Blocks {
    pub fn uniform(cut: &Cut) -> Self {
        Self { run: full_buckets(cut, Sampling::ByBlock), sampling: Sampling::ByBlock }
    }

    /// The given bucket has a run before it and a run from it on, both of one component.
    pub fn at_bucket(cut: &Cut) -> Self {
        Self { run: miss(cut), sampling: Sampling::ByBucket }
    }

    /// Averages `term(r^steps, 1 − r)` over the components, whose ratio is r.
    fn average(&self, steps: u64, term: impl Fn(f64, f64) -> f64) -> f64 {
        let one = |(weight, decay): (f64, f64)| {
            weight * term((-(steps as f64) * decay).exp(), -(-decay).exp_m1())
        };
        self.run.laws().map(one).sum()
    }
}

impl Law for Blocks {
    fn pmf(&self, k: u64) -> f64 {
        match (k.checked_sub(1), self.sampling) {
            (None, _) => 0.0,
            (Some(full), Sampling::ByBlock) => self.run.pmf(full),
            (Some(full), Sampling::ByBucket) => {
                self.average(full, |survives, ends| k as f64 * survives * ends * ends)
            }
        }
    }

    /// P(X = 1) is at least (1 − α)/e, so at most five digits cancel.
    fn cdf(&self, k: u64) -> f64 {
        1.0 - self.sf(k)
    }

    fn sf(&self, k: u64) -> f64 {
        match (k.checked_sub(1), self.sampling) {
            (None, _) => 1.0,
            (Some(full), Sampling::ByBlock) => self.run.sf(full),
            (Some(_), Sampling::ByBucket) => {
                self.average(k, |survives, ends| survives * (1.0 + k as f64 * ends))
            }
        }
    }

    fn origin(&self) -> f64 {
        1.0
    }

    fn moments(&self) -> Moments {
        let two_runs = |(weight, decay)| {
            let run = Moments::geometric(decay);
            run.plus(run).weighted(weight)
        };
        match self.sampling {
            Sampling::ByBlock => self.run.moments(),
            Sampling::ByBucket => self.run.laws().map(two_runs).sum(),
        }
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        let two_runs = |(weight, decay)| weight * geometric_pgf(decay, 1.0 - q).powu(2);
        q * match self.sampling {
            Sampling::ByBlock => self.run.pgf(q),
            Sampling::ByBucket => self.run.laws().map(two_runs).sum(),
        }
    }

    fn pgf_reach(&self) -> f64 {
        self.run.pgf_reach()
    }
}
