//! `analyze`: every statistic of one table, as a model predicts it.

mod page;
mod report;

use linprobe_model::{Error, ExactModel, Policy, Shape, Statistic};
use linprobe_sim::Wrap;
use rayon::prelude::*;
use serde::Deserialize;

pub use self::report::Analysis;
use crate::{
    Failure, FrontEnd, Message, Reply, message,
    message::{call, setting, switch},
    request,
    show::{search::Search, summary::Summary},
    table::{self, ChosenModel, Table},
};

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(flatten)]
    pub table: Table,
    #[serde(deserialize_with = "request::optional")]
    pub policy: Option<Policy>,
    pub no_wrap: bool,
}

impl Request {
    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Reply<Analysis>, Failure> {
        request::exclusive(("no_wrap", self.no_wrap), ("policy", self.policy.is_some()))?;
        let (chosen, wrap) = (self.table.model()?, table::wrap(self.no_wrap));
        let (mut gaps, progress) = match chosen {
            ChosenModel::Exact(shape) => (gaps(shape, wrap)?, front_end.bar("computing")?),
            ChosenModel::Limit(_) => (Vec::new(), front_end.spinner("computing")?),
        };
        let model = chosen.start(&*progress);
        let asked = self.policy.map(Policy::displacement);
        let summarise = |&statistic| {
            let summary = match Some(statistic) == asked {
                true => Summary::at_any_cost(&*model, statistic),
                false => Summary::predicted_with(wrap, &*model, statistic),
            };
            summary.map(|it| (statistic, it))
        };
        let statistics: Vec<_> =
            Statistic::ALL.par_iter().map(summarise).collect::<Result<_, _>>()?;
        drop(progress);

        let unasked = Statistic::ALL.iter().copied().filter(|&it| Some(it) != asked);
        let costly = Summary::left_to_dist(&*model, unasked).filter(|_| wrap == Wrap::Around);
        if let Some(Err(error @ Error::TableOutOfReach { .. })) =
            asked.filter(|&it| it == Statistic::DisplacementLcfs).map(|it| model.distribution(it))
        {
            gaps.push(message!(
                "Under LCFS only the mean is given: {}. {} measures the percentiles.",
                error,
                call("simulate", [setting("policy", Policy::Lcfs)])
            ));
        }
        let reads = |search: Search| {
            let (_, passed) = statistics.iter().find(|(name, _)| *name == search.statistic())?;
            Some((search, passed.in_buckets_read()))
        };
        let buckets_read = Search::headline(self.policy).filter_map(reads).collect();
        let caveats = gaps.iter().chain(&costly).cloned().collect();
        let wrap = wrap == Wrap::Around;
        let analysis =
            Analysis { model: chosen.fields(), wrap, buckets_read, statistics, gaps, costly };
        Ok(Reply::new(analysis, caveats, move |analysis| page::of(analysis, &chosen, &*model)))
    }
}

/// Explains the figures that will be missing.
fn gaps(shape: Shape, wrap: Wrap) -> Result<Vec<Message>, Failure> {
    let mut gaps = Vec::new();
    if wrap == Wrap::Around {
        shape.check_fit().map_err(|error| {
            let advice = message!("{} counts the keys that are lost", switch("no_wrap"));
            Failure::from(error).with_advice(advice)
        })?;
        if shape.free_slots() == 0 {
            gaps.push("The table is full, so a miss never ends.".into());
        }
        if shape.keys().get() == 0 {
            gaps.push("The table is empty, so there is no hit.".into());
        }
    }
    if let Err(error) = ExactModel::new(shape).check_reach() {
        let simulate = call("simulate", []);
        gaps.push(message!(
            "Some percentiles are not given: {}. {} measures them.",
            error,
            simulate
        ));
    }
    Ok(gaps)
}
