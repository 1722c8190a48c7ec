//! Double hashing with buckets, in which each probe goes to an independent random bucket.
//!
//! Once the keys have made τ probes per bucket, a bucket has been probed X times, where X is
//! Poisson with mean τ, and it holds min(X, b) keys. A search then passes a geometric number of
//! full buckets. A stored key's displacement is what such a search passed when it was inserted.

use std::fmt;

use super::range::{check_at_most, check_load};
use crate::{
    BucketSize, Distribution, Error, LimitModel, Load, Statistic,
    index::ToIndex,
    law::{mixture::Mixture, tabulated::Tabulated},
    numeric::{poisson, quadrature::gauss, search::crossing},
};

const NAME: &str = "the model of double hashing";

/// Keys that were inserted while a bucket was full with less than this probability are all at home.
const NEVER_FULL: f64 = 1e-140;

/// A probability of 10⁻¹⁰⁰ or more has passed through fewer e-folds than this.
const MOST_FOLDS: f64 = 256.0;

/// A very large table that uses double hashing: each key steps through the buckets with a random
/// stride of its own, and takes the first free slot.
///
/// It takes buckets of up to 4096 slots and loads from 10⁻³⁰ to 0.9999.
///
/// ```
/// use linprobe_model::{BucketSize, DoubleHashingModel, Statistic};
///
/// // With one slot per bucket, a miss reads 1/(1 − α) buckets at load α.
/// let model = DoubleHashingModel::new(BucketSize::new(1)?, "0.9".parse()?)?;
/// assert!((1.0 + model.mean(Statistic::Miss)? - 10.0).abs() < 1e-9);
/// assert_eq!(1 + model.distribution(Statistic::DisplacementFcfs)?.quantile(0.99)?, 17);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Clone)]
pub struct DoubleHashingModel {
    bucket_size: usize,
    load: Load,
    /// The number of probes per bucket, τ.
    probes: f64,
}

impl DoubleHashingModel {
    /// Fails outside the supported range.
    pub fn new(bucket_size: BucketSize, load: Load) -> Result<Self, Error> {
        check_at_most(NAME, "bucket size", bucket_size.get(), LimitModel::MAX_BUCKET_SIZE)?;
        check_load(NAME, load.get(), LimitModel::MAX_LOAD)?;
        let (bucket_size, b) = (bucket_size.get().to_index(), bucket_size.get() as f64);
        // Compare whichever of the used and the free slots are fewer, to keep their digits.
        let is_enough = |probes: f64| {
            let shares = occupancy(bucket_size, probes).into_iter().zip(0_u32..);
            if load.get() < 0.5 {
                shares.map(|(p, keys)| p * f64::from(keys)).sum::<f64>() >= b * load.get()
            } else {
                shares.map(|(p, keys)| p * (b - f64::from(keys))).sum::<f64>() <= b * load.free()
            }
        };
        let probes = crossing(b * load.get(), 2.0 * b + 20.0, is_enough);
        Ok(Self { bucket_size, load, probes })
    }

    /// The distribution of `displacement-fcfs`, `miss` or `occupancy`. The first two count the
    /// buckets passed, so a search reads one more. Other statistics give [`Error::Unsupported`].
    pub fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
        Ok(match statistic {
            Statistic::DisplacementFcfs => Distribution::new(self.displacement()),
            Statistic::Miss => {
                let decay = Fullness::after(self.bucket_size, self.probes).decay();
                Distribution::new(Mixture::new(vec![decay], vec![0.0], vec![1.0], 0.0))
            }
            Statistic::Occupancy => {
                Distribution::new(Tabulated::complete(occupancy(self.bucket_size, self.probes)))
            }
            _ => return Err(Error::Unsupported { statistic, model: NAME }),
        })
    }

    /// The mean of a statistic that [`distribution`](Self::distribution) takes.
    pub fn mean(&self, statistic: Statistic) -> Result<f64, Error> {
        Ok(self.distribution(statistic)?.mean())
    }

    /// Averages the geometric distributions over the probes made so far. The far tail comes from
    /// the last keys, so the panels of the quadrature start narrow there and double in width.
    fn displacement(&self) -> Mixture {
        let b = self.bucket_size as f64;
        let (keys, widest) = (b * self.load.get(), b.sqrt() / 4.0);
        let (mut decays, mut weights) = (Vec::new(), Vec::new());
        let (mut end, mut width) = (self.probes, self.probes.min(widest) / MOST_FOLDS);
        loop {
            let start = (end - width).max(0.0);
            for node in gauss(start, end, 1).rev() {
                let fullness = Fullness::after(self.bucket_size, node.position);
                decays.push(fullness.decay());
                weights.push(node.width * fullness.open / keys);
            }
            if start == 0.0 || Fullness::after(self.bucket_size, start).full < NEVER_FULL {
                return Mixture::new(decays, vec![0.0], weights, start / keys);
            }
            (end, width) = (start, (2.0 * width).min(widest));
        }
    }
}

impl fmt::Debug for DoubleHashingModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DoubleHashingModel")
            .field("bucket_size", &self.bucket_size)
            .field("load", &self.load.get())
            .finish_non_exhaustive()
    }
}

/// The probabilities that a bucket holds 0, 1, …, b keys.
fn occupancy(bucket_size: usize, probes: f64) -> Vec<f64> {
    let mut shares = poisson::weights(probes);
    let full = shares.iter().skip(bucket_size).sum();
    shares.resize(bucket_size, 0.0);
    shares.push(full);
    shares
}

/// The probabilities that a bucket is full and that it is not. Either may be tiny.
struct Fullness {
    full: f64,
    open: f64,
}

impl Fullness {
    fn after(bucket_size: usize, probes: f64) -> Self {
        let shares = occupancy(bucket_size, probes);
        Self { full: shares[bucket_size], open: shares[..bucket_size].iter().sum() }
    }

    /// −ln P(full).
    fn decay(&self) -> f64 {
        if self.open < 0.5 { -(-self.open).ln_1p() } else { -self.full.max(1e-300).ln() }
    }
}
