//! What each table of a family costs, against each budget.

use std::collections::HashMap;

use super::{Budget, Cap, bounds, family::Family, search::Reading};
use crate::{Error, ExactModel, Policy, Shape, Statistic, exact::reach};

/// A small table can cost exactly its budget, as two keys in two slots do 1.25 reads. A cost
/// within this share of the limit is such a tie.
const TIE: f64 = 1e-12;

#[derive(Debug)]
pub(super) struct Costs {
    pub family: Family,
    policy: Policy,
    /// The last few tables, by room.
    models: HashMap<u64, ExactModel>,
}

impl Costs {
    pub fn new(family: Family, policy: Policy) -> Self {
        Self { family, policy, models: HashMap::new() }
    }

    pub fn model(&mut self, room: u64) -> &ExactModel {
        self.models.retain(|known, _| known.abs_diff(room) <= 2);
        self.models.entry(room).or_insert_with(|| ExactModel::quickest(self.family.shape(room)))
    }

    /// Fails for a percentile past the model's reach.
    pub fn read(&mut self, budget: Budget, room: u64) -> Result<Reading, Error> {
        let (policy, shape) = (self.policy, self.family.shape(room));
        match budget {
            Budget::Hit(cap) => against(self.model(room), policy.displacement(), cap),
            Budget::Miss(_) if shape.free_slots() == 0 => {
                Ok(Reading { cost: f64::INFINITY, limit: 1.0 })
            }
            Budget::Miss(cap) => against(self.model(room), Statistic::Miss, cap),
            Budget::MaxReads(reads, risk) => Ok(Reading {
                cost: bounds::any_key_over(shape, policy, reads, risk)?,
                limit: risk.get(),
            }),
        }
    }

    /// Nearly the same as [`read`](Self::read) for the most reads of a small table, and far
    /// quicker, but no bound.
    pub fn estimate(&mut self, reads: u64, limit: f64, room: u64) -> Result<Reading, Error> {
        let keys = self.family.shape(room).keys().get() as f64;
        let statistic = self.policy.displacement();
        Ok(Reading { cost: keys * self.model(room).distribution(statistic)?.sf(reads - 1), limit })
    }

    /// The budget's own measure at that room: buckets read, or for the most reads, the bound.
    pub fn predicted(&mut self, budget: Budget, room: u64) -> Result<f64, Error> {
        let (statistic, cap) = match budget {
            Budget::Hit(cap) => (self.policy.displacement(), cap),
            Budget::Miss(cap) => (Statistic::Miss, cap),
            Budget::MaxReads(..) => return Ok(self.read(budget, room)?.cost),
        };
        let model = self.model(room);
        Ok(1.0
            + match cap.level {
                None => model.mean(statistic)?,
                Some((_, tail)) => {
                    model.distribution(statistic)?.isf(with_tie(model.shape(), tail).min(1.0))?
                        as f64
                }
            })
    }
}

fn with_tie(shape: Shape, limit: f64) -> f64 {
    if reach::is_small(shape) { limit * (1.0 + TIE) } else { limit }
}

/// The buckets passed, which are one fewer than those read.
fn against(model: &ExactModel, statistic: Statistic, cap: Cap) -> Result<Reading, Error> {
    let (shape, passed) = (model.shape(), cap.reads() - 1.0);
    let (cost, limit) = match cap.level {
        Some((_, tail)) => (model.distribution(statistic)?.sf(passed as u64), tail),
        None if can_pass(shape, statistic) => {
            (model.mean(statistic)?.max(f64::MIN_POSITIVE), passed)
        }
        None => (0.0, passed),
    };
    Ok(Reading { cost, limit: with_tie(shape, limit) })
}

/// Whether a search can meet a full bucket at all, however rarely.
fn can_pass(shape: Shape, statistic: Statistic) -> bool {
    let others = shape.keys().get() - u64::from(statistic != Statistic::Miss);
    others >= shape.bucket_size().get()
}
