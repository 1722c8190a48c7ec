//! Linear probing in which a key may try only K buckets, and is dropped if they have no room.

mod blocks;
mod fcfs;
mod robin_hood;

use std::{fmt, sync::OnceLock};

use self::{fcfs::Filled, robin_hood::Chain};
use super::range::{check_at_most, check_load};
use crate::{
    BucketSize, Distribution, Error, OfferedLoad, Policy, ProbeLimit, Statistic, index::ToIndex,
    law::tabulated::Tabulated,
};

const NAME: &str = "the model of a probe limit";

/// In larger buckets, the probabilities that `blocks` tabulates would underflow.
const LARGEST_BUCKET: u64 = 512;

/// At these limits an answer takes about a second.
const LONGEST_LIMIT: u64 = 1024;
const MOST_SLOTS_TRIED: u64 = 16_384;

/// At this load all but 0.1% of the keys are dropped.
const HIGHEST_LOAD: f64 = 1000.0;

/// A very large table with a probe limit, as in a cache: a key may use only the K buckets that
/// start at its home, and if they have no room, a key is dropped.
///
/// Under FCFS the new key is dropped. Under Robin Hood it is the key that would be pushed out of
/// its K buckets, which happens far less often.
///
/// It takes buckets of b ≤ 512 slots, limits K ≤ 1024 with b·K ≤ 16,384, and loads from 10⁻³⁰ to
/// 1000.
///
/// ```
/// use linprobe_model::{BucketSize, Policy, ProbeLimit, ProbeLimitModel, Statistic};
///
/// let (bucket_size, limit) = (BucketSize::new(8)?, ProbeLimit::new(2)?);
/// let fcfs = ProbeLimitModel::new(bucket_size, "0.9".parse()?, limit, Policy::Fcfs)?;
/// assert_eq!(format!("{:.4} {:.4}", fcfs.dropped(), fcfs.resulting_load()), "0.0515 0.8536");
/// assert!(1.0 + fcfs.mean(Statistic::Miss)? < 2.0);
///
/// let robin_hood = ProbeLimitModel::new(bucket_size, "0.9".parse()?, limit, Policy::RobinHood)?;
/// assert_eq!(format!("{:.4}", robin_hood.dropped()), "0.0117");
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Clone)]
pub struct ProbeLimitModel {
    bucket_size: usize,
    load: f64,
    limit: usize,
    policy: Policy,
    solution: OnceLock<Solution>,
}

#[derive(Clone)]
enum Solution {
    Fcfs(Filled),
    RobinHood(Chain),
}

impl ProbeLimitModel {
    /// Fails for LCFS and outside the supported range. Nothing is computed until it is asked for.
    pub fn new(
        bucket_size: BucketSize,
        load: OfferedLoad,
        limit: ProbeLimit,
        policy: Policy,
    ) -> Result<Self, Error> {
        let (bucket_size, load, limit) = (bucket_size.get(), load.get(), limit.get());
        if policy == Policy::Lcfs {
            return Err(Error::Unsupported { statistic: policy.displacement(), model: NAME });
        }
        check_at_most(NAME, "bucket size", bucket_size, LARGEST_BUCKET)?;
        let longest = LONGEST_LIMIT.min(MOST_SLOTS_TRIED / bucket_size);
        check_at_most(NAME, &format!("with buckets of {bucket_size}, a limit of"), limit, longest)?;
        check_load(NAME, load, HIGHEST_LOAD)?;
        let (bucket_size, limit) = (bucket_size.to_index(), limit.to_index());
        Ok(Self { bucket_size, load, limit, policy, solution: OnceLock::new() })
    }

    /// The share of all keys that are dropped.
    pub fn dropped(&self) -> f64 {
        let dropped = match self.solution() {
            Solution::Fcfs(filled) => filled.dropped,
            Solution::RobinHood(chain) => chain.dropped(),
        };
        dropped.clamp(0.0, 1.0)
    }

    /// The share of slots that are in use in the end.
    pub fn resulting_load(&self) -> f64 {
        (self.load * (1.0 - self.dropped())).min(1.0)
    }

    /// The distribution of the buckets that a search passes, from 0 to K − 1. It reads one more.
    ///
    /// `statistic` is the displacement of a stored key under this model's policy, `miss`, or under
    /// Robin Hood `miss-robin-hood`. Other statistics give [`Error::Unsupported`].
    pub fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
        let stops_early = statistic == Statistic::MissRobinHood && self.policy == Policy::RobinHood;
        if !(stops_early || [Statistic::Miss, self.policy.displacement()].contains(&statistic)) {
            return Err(Error::Unsupported { statistic, model: NAME });
        }
        let weights = match (self.solution(), statistic) {
            (Solution::Fcfs(filled), Statistic::Miss) => filled.miss.clone(),
            (Solution::Fcfs(filled), _) => filled.hit.clone(),
            (Solution::RobinHood(chain), Statistic::Miss) => chain.miss().to_vec(),
            (Solution::RobinHood(chain), Statistic::MissRobinHood) => chain.early_miss(),
            (Solution::RobinHood(chain), _) => chain.hit(),
        };
        Ok(Distribution::new(Tabulated::complete(weights)))
    }

    /// The mean of a statistic that [`distribution`](Self::distribution) takes.
    pub fn mean(&self, statistic: Statistic) -> Result<f64, Error> {
        Ok(self.distribution(statistic)?.mean())
    }

    fn solution(&self) -> &Solution {
        self.solution.get_or_init(|| match self.policy {
            Policy::Fcfs => Solution::Fcfs(Filled::new(self.bucket_size, self.limit, self.load)),
            _ => Solution::RobinHood(Chain::new(self.bucket_size, self.limit, self.load)),
        })
    }
}

impl fmt::Debug for ProbeLimitModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProbeLimitModel")
            .field("bucket_size", &self.bucket_size)
            .field("load", &self.load)
            .field("limit", &self.limit)
            .field("policy", &self.policy)
            .finish_non_exhaustive()
    }
}
