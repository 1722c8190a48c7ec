//! A table's design: checks that its settings go together, and builds the table.

use linprobe_model::{Policy, ProbeLimit, Shape, index::ToIndex};

use super::{
    Deletion, Probing, Scheme,
    buckets::{self, Buckets},
    marking::Marking,
    sequences::{DoubleHashing, Linear, Triangular},
    shifting::Shifting,
    swiss::Swiss,
    two_choice::TwoChoice,
};
use crate::{Error, memory};

/// The memory for a bucket's length and mark, and for a key in the list that churn picks from.
const BYTES_PER_BUCKET: u128 = 24;
const BYTES_PER_KEY: u128 = 8;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Design {
    pub shape: Shape,
    pub probing: Probing,
    pub policy: Policy,
    /// `None` stands for the scheme's usual method.
    pub deletion: Option<Deletion>,
    pub limit: Option<ProbeLimit>,
}

impl Design {
    pub fn new(shape: Shape, probing: Probing) -> Self {
        Self { shape, probing, policy: Policy::Fcfs, deletion: None, limit: None }
    }

    /// Two-choice needs no method, since no key ever passes a bucket to get to a third.
    pub fn deletion(self) -> Option<Deletion> {
        self.deletion.or(match self.probing {
            Probing::Linear => Some(Deletion::Shift),
            Probing::TwoChoice => None,
            _ => Some(Deletion::Tombstone),
        })
    }

    pub fn bytes(self) -> u128 {
        let Self { shape, .. } = self;
        u128::from(shape.slots()) * size_of::<buckets::Entry>() as u128
            + u128::from(shape.buckets().get()) * BYTES_PER_BUCKET
            + u128::from(shape.keys().get()) * BYTES_PER_KEY
    }

    pub fn check(self) -> Result<(), Error> {
        if let Some((setting, cause)) = self.conflict() {
            return Err(Error::InvalidDesign { setting, cause });
        }
        if self.shape.keys().get() == 0 {
            return Err(Error::NoKeys);
        }
        if self.limit.is_none() && self.probing != Probing::TwoChoice {
            self.shape.check_fit()?;
        }
        memory::check(self.shape.buckets().get(), self.bytes())
    }

    fn conflict(self) -> Option<(&'static str, String)> {
        let Self { probing, policy, .. } = self;
        let buckets = self.shape.buckets().get();
        Some(match (probing, self.deletion) {
            (Probing::Triangular | Probing::Swiss, _) if !buckets.is_power_of_two() => {
                let below = 1_u128 << buckets.ilog2();
                let cause = format!(
                    "{probing} probing needs a power of two of buckets, such as {below} or {}, and \
                     not {buckets}",
                    2 * below
                );
                ("buckets", cause)
            }
            (Probing::TwoChoice, _) if self.limit.is_some() => (
                "probe_limit",
                "two-choice always tries two buckets, so it takes no probe limit".into(),
            ),
            (Probing::TwoChoice, Some(deletion)) => (
                "deletion",
                format!("two-choice simply empties the slot, so it cannot delete by {deletion}"),
            ),
            (Probing::Swiss, Some(Deletion::Counter)) => (
                "deletion",
                "swiss has no fixed buckets to hold counters; it deletes by tombstone".into(),
            ),
            (_, Some(Deletion::Shift)) if probing != Probing::Linear => {
                ("deletion", format!("deletion by shift needs linear probing, and not {probing}"))
            }
            _ if policy != Policy::Fcfs && self.deletion() != Some(Deletion::Shift) => (
                "policy",
                format!("the policy {policy} needs linear probing that deletes by shift"),
            ),
            _ => return None,
        })
    }

    /// An empty table. The design must have passed [`check`](Self::check).
    pub fn table(self) -> Box<dyn Scheme> {
        let size = self.shape.bucket_size().get().to_index();
        let count = self.shape.buckets().get().to_index();
        let limit = self.limit.map(|limit| limit.get().to_index_or_max().min(count));
        let (buckets, counts) =
            (|| Buckets::new(size, count, limit), self.deletion() == Some(Deletion::Counter));
        match self.probing {
            Probing::Linear if self.deletion() == Some(Deletion::Shift) => {
                Box::new(Shifting::new(buckets(), self.policy))
            }
            Probing::Linear => Box::new(Marking::new(buckets(), Linear, counts)),
            Probing::Triangular => Box::new(Marking::new(buckets(), Triangular, counts)),
            Probing::Double => Box::new(Marking::new(buckets(), DoubleHashing::new(count), counts)),
            Probing::Swiss => Box::new(Swiss::new(size, count, limit)),
            Probing::TwoChoice => Box::new(TwoChoice(buckets())),
        }
    }
}
