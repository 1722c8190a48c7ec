//! Evaluates a candidate table against each budget.

use std::collections::HashMap;

use super::{
    bounds::{self, Basis},
    family::Family,
    search::Reading,
};
use crate::{Budget, Cap, Error, ExactModel, Policy, Risk, Shape, Statistic, exact::reach};

/// A small table can cost exactly its budget, as two keys in two slots do 1.25 reads. A cost
/// within this share of the limit is such a tie.
const TIE: f64 = 1e-12;

#[derive(Debug)]
pub(super) struct Costs {
    pub family: Family,
    policy: Policy,
    miss: Statistic,
    /// The last few tables, by room.
    models: HashMap<u64, ExactModel>,
    /// By reads, the bits of the risk allowed, and room.
    risks: HashMap<(u64, u64, u64), (f64, Basis)>,
}

impl Costs {
    pub fn new(family: Family, policy: Policy, miss: Statistic) -> Self {
        Self { family, policy, miss, models: HashMap::new(), risks: HashMap::new() }
    }

    /// The buckets passed by the search that `budget` is about.
    pub fn statistic(&self, budget: Budget) -> Statistic {
        if matches!(budget, Budget::Miss(_)) { self.miss } else { self.policy.displacement() }
    }

    pub fn model(&mut self, room: u64) -> &ExactModel {
        self.models.retain(|known, _| known.abs_diff(room) <= 2);
        self.models.entry(room).or_insert_with(|| ExactModel::quickest(self.family.shape(room)))
    }

    /// Fails for a percentile outside the model's supported range.
    pub fn read(&mut self, budget: Budget, room: u64) -> Result<Reading, Error> {
        let shape = self.family.shape(room);
        let statistic = self.statistic(budget);
        match budget {
            _ if statistic == Statistic::Miss && shape.free_slots() == 0 => {
                Ok(Reading { cost: f64::INFINITY, limit: 1.0 })
            }
            Budget::Hit(cap) | Budget::Miss(cap) => against(self.model(room), statistic, cap),
            Budget::Dropped(_) => {
                let cause = "needs a probe limit".to_owned();
                Err(Error::InvalidBudget { value: budget.to_string(), cause })
            }
            Budget::MaxReads(reads, risk) => Ok(Reading {
                cost: self.risk(reads, risk, room)?.0,
                limit: with_tie(shape, risk.get()),
            }),
        }
    }

    /// The probability that a key needs more than `reads`.
    pub fn risk(&mut self, reads: u64, risk: Risk, room: u64) -> Result<(f64, Basis), Error> {
        let key = (reads, risk.get().to_bits(), room);
        if let Some(&known) = self.risks.get(&key) {
            return Ok(known);
        }
        let found = bounds::any_key_over(self.family.shape(room), self.policy, reads, risk)?;
        self.risks.insert(key, found);
        Ok(found)
    }

    /// The budget's own measure at that room: buckets read, or for the most reads, the risk.
    pub fn predicted(&mut self, budget: Budget, room: u64) -> Result<f64, Error> {
        let (statistic, cap) = match budget {
            Budget::Hit(cap) | Budget::Miss(cap) => (self.statistic(budget), cap),
            Budget::MaxReads(..) | Budget::Dropped(_) => return Ok(self.read(budget, room)?.cost),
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
    let is_miss = matches!(statistic, Statistic::Miss | Statistic::MissRobinHood);
    let others = shape.keys().get() - u64::from(!is_miss);
    others >= shape.bucket_size().get()
}
