//! `peterson`: Peterson's experiments of 1957, beside both models and a new simulation.

mod observations;
mod page;
mod recompute;
mod report;

use serde::Deserialize;

use self::observations::SOURCE;
pub use self::{observations::Table, report::Results};
use crate::{
    Failure, FrontEnd, Reply,
    request::{self, Count},
};

const DEFAULT_TRIALS: u64 = 1000;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(deserialize_with = "request::optional")]
    pub table: Option<Table>,
    #[serde(deserialize_with = "request::optional")]
    pub trials: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub seed: Option<Count>,
}

impl Request {
    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Reply<Results>, Failure> {
        let chosen = if self.table.is_some() { self.table.as_slice() } else { Table::ALL };
        let trials = self.trials.map_or(DEFAULT_TRIALS, |trials| trials.0);
        let seed = self.seed.map_or(0, |seed| seed.0);
        let progress = front_end.bar("filling tables")?;
        let tables = recompute::tables(chosen, trials, seed, progress.reporter())?;
        let results = Results { source: SOURCE, trials, seed, tables };
        Ok(Reply::new(results, Vec::new(), |results| Ok(page::of(results))))
    }
}
