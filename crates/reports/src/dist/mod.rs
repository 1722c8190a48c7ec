//! `dist`: the distribution of one statistic, in floating point or in exact fractions.

mod chart;
mod doubles;
pub mod lookup;
mod plot;
mod report;
mod rows;

use linprobe_model::{Rational, Statistic};
use rayon::prelude::*;
use serde::Deserialize;

pub use self::report::Probabilities;
use self::{chart::Chart, lookup::Selection};
use crate::{
    Failure, FrontEnd, message,
    message::{parameter, setting},
    request::{self, Count},
    table::{ChosenModel, Excess, Table},
    variant::Variant,
};

/// Every row is held in memory, at 24 bytes.
const LARGEST_UPTO: u64 = 10_000_000;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(flatten)]
    pub selection: Selection,
    #[serde(flatten)]
    pub table: Table,
    #[serde(flatten)]
    pub variant: Variant,
    #[serde(deserialize_with = "request::optional")]
    pub upto: Option<Count>,
    #[serde(deserialize_with = "request::list")]
    pub at: Vec<Count>,
    pub rational: bool,
}

impl Request {
    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Probabilities, Failure> {
        let statistic = self.selection.statistic()?;
        let excess = match statistic {
            Statistic::HomeKeys | Statistic::Overflow => Excess::Allowed,
            _ => Excess::IfDropped,
        };
        let (chosen, asked) = (self.table.model(&self.variant.design()?, excess)?, self.values()?);
        if !self.rational {
            let (chart, floor) = doubles::chart(self.selection, &chosen, asked, front_end)?;
            return Ok(Probabilities::of_doubles(chart, floor));
        }
        let _progress = front_end.spinner("counting")?;
        Ok(Probabilities::of_fractions(&in_fractions(statistic, &chosen, asked)?))
    }

    /// The values of k that were asked for, if any.
    fn values(&self) -> Result<Option<Vec<u64>>, Failure> {
        request::exclusive(("at", !self.at.is_empty()), ("upto", self.upto.is_some()))?;
        match self.upto {
            Some(Count(last)) if last > LARGEST_UPTO => {
                let message = message!(
                    "{} is over the limit of {} rows; pick larger values with {}",
                    setting("upto", last),
                    LARGEST_UPTO,
                    parameter("at")
                );
                Err(Failure::input(message).about("upto"))
            }
            Some(Count(last)) => Ok(Some((0..=last).collect())),
            None => Ok((!self.at.is_empty()).then(|| self.at.iter().map(|k| k.0).collect())),
        }
    }
}

fn in_fractions(
    statistic: Statistic,
    chosen: &ChosenModel,
    asked: Option<Vec<u64>>,
) -> Result<Chart<Rational>, Failure> {
    let exact = lookup::in_fractions(chosen, statistic)?;
    // The keys for which there is no slot always overflow.
    let surplus = match chosen {
        ChosenModel::Exact(shape) if statistic == Statistic::Overflow => {
            shape.keys().get().saturating_sub(shape.slots())
        }
        _ => 0,
    };
    let k = asked.unwrap_or_else(|| (surplus..=exact.max()).collect());
    let (pmf, sf) = k.par_iter().map(|&k| (exact.pmf(k), exact.sf(k))).unzip();
    let (mean, variance) = (Some(exact.mean()), Some(exact.variance()));
    Ok(Chart {
        statistic,
        model: chosen.fields(),
        design: chosen.design(),
        mean,
        variance,
        k,
        pmf,
        sf,
    })
}
