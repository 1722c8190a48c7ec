//! What limits the load of a planned table, and why a plan can fail.

use super::family::Family;
use crate::{Budget, Error};

/// What prevents a planned table from being fuller. See [`Planner`](crate::Planner) for an example.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Binding {
    /// With one bucket fewer, or one key more, this budget fails.
    Budget(Budget),
    /// With one bucket fewer, or one key more, the keys do not fit.
    Capacity,
    /// A fuller table may meet the budgets, but it is outside the model's supported range.
    Reach,
}

pub(super) fn unmet(budget: Budget, family: Family) -> Error {
    let cause = match budget {
        _ if budget.most_reads() < 1.0 => "every search reads at least 1 bucket",
        Budget::Hit(cap) | Budget::Miss(cap) if cap.percent().is_none() && cap.reads() == 1.0 => {
            "in a table of any size the keys may fill one bucket, so the mean is above 1"
        }
        _ => family.limit(),
    };
    Error::BudgetUnmet { budget, cause: cause.to_owned() }
}
