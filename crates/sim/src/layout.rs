//! The kind of table that is to be filled.

use linprobe_model::{Policy, Shape};

use crate::Wrap;

/// All that decides a table but its keys' homes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Layout {
    pub shape: Shape,
    pub wrap: Wrap,
    /// `None` is FCFS and Robin Hood, which one pass measures together.
    pub policy: Option<Policy>,
}

impl Layout {
    pub fn bucket_size(self) -> u64 {
        self.shape.bucket_size().get()
    }

    pub fn buckets(self) -> u64 {
        self.shape.buckets().get()
    }

    pub fn includes(self, policy: Policy) -> bool {
        self.policy.map_or(policy != Policy::Lcfs, |chosen| chosen == policy)
    }

    /// Whether the keys themselves must be stored.
    pub fn stores_keys(self) -> bool {
        self.includes(Policy::Lcfs)
    }
}
