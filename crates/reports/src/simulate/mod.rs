//! `simulate`: measurements of random tables, beside the model's predictions.
//!
//! `linear` measures every statistic of linear probing. `scheme` measures hits and misses with
//! another probing scheme, a probe limit or churn.

mod churn;
mod linear;
mod page;
mod report;
mod scheme;

use std::num::NonZeroUsize;

use linprobe_model::{Load, Policy};
use linprobe_sim::Deletion;
use serde::Deserialize;

pub use self::report::Results;
use crate::{
    Failure, FrontEnd, Reply, message,
    message::setting,
    request::{self, Count},
    table::{Excess, Table},
    variant::Variant,
};

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(flatten)]
    pub table: Table,
    #[serde(flatten)]
    pub variant: Variant,
    #[serde(deserialize_with = "request::optional")]
    pub policy: Option<Policy>,
    pub no_wrap: bool,
    #[serde(deserialize_with = "request::optional")]
    pub churn: Option<f64>,
    #[serde(deserialize_with = "request::optional")]
    pub deletion: Option<Deletion>,
    #[serde(deserialize_with = "request::optional")]
    pub rebuild_at: Option<Load>,
    #[serde(deserialize_with = "request::optional")]
    pub trials: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub seed: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub threads: Option<Count>,
}

impl Request {
    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Reply<Results>, Failure> {
        let churn = ("churn", self.churn.is_some());
        request::needs(("deletion", self.deletion.is_some()), &[churn])?;
        request::needs(("rebuild_at", self.rebuild_at.is_some()), &[churn])?;
        request::exclusive(("no_wrap", self.no_wrap), churn)?;
        self.variant.check_wraps(self.no_wrap)?;

        let design = self.variant.design()?;
        let excess = if self.no_wrap { Excess::Allowed } else { Excess::IfDropped };
        let shape = self.table.shape(&design, excess)?;
        let (results, sources) = match design.has_every_statistic() && self.churn.is_none() {
            true => linear::run(self, shape, design, front_end)?,
            false => scheme::run(self, shape, design, front_end)?,
        };
        Ok(Reply::new(results, Vec::new(), move |results| page::of(results, &sources)))
    }

    fn seed(&self) -> u64 {
        self.seed.map_or(0, |seed| seed.0)
    }

    fn threads(&self) -> Result<Option<NonZeroUsize>, Failure> {
        let Some(Count(count)) = self.threads else { return Ok(None) };
        NonZeroUsize::new(usize::try_from(count).unwrap_or(usize::MAX)).map(Some).ok_or_else(|| {
            Failure::input(message!("{} must be at least 1", setting("threads", 0)))
                .about("threads")
        })
    }
}
