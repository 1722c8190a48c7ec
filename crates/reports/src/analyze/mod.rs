//! `analyze`: every statistic of one table, as a model predicts it.

mod estimates;
mod page;
mod preview;
mod report;

use linprobe_model::{Error, ExactModel, Policy, Shape, Statistic};
use linprobe_sim::{Probing, Wrap};
use rayon::prelude::*;
use serde::Deserialize;

pub use self::report::Analysis;
use crate::{
    Failure, FrontEnd, Message, Reply,
    front_end::check_of,
    message,
    message::switch,
    request,
    show::summary::Summary,
    table::{self, ChosenModel, Excess, Table},
    variant::{Design, Models, Variant},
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
}

impl Request {
    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Reply<Analysis>, Failure> {
        request::exclusive(("no_wrap", self.no_wrap), ("policy", self.policy.is_some()))?;
        self.variant.check_wraps(self.no_wrap)?;
        let (design, wrap) = (self.variant.design()?, table::wrap(self.no_wrap));
        let excess = if self.no_wrap { Excess::Allowed } else { Excess::IfDropped };
        let chosen = self.table.model(&design, excess)?;
        let (mut gaps, progress) = match chosen {
            ChosenModel::Exact(shape) => (gaps(shape, wrap)?, front_end.bar("computing")?),
            _ => (Vec::new(), front_end.spinner("computing")?),
        };
        if chosen.variant().is_some() && self.table.has_size() {
            gaps.push("Only the limit model covers this design, so the table's size was used just to find its load.".into());
        }
        let models = chosen.start(self.policy, &*progress)?;
        let statistics = self.summaries(&models, wrap)?;
        let missing =
            if self.no_wrap { Vec::new() } else { estimates::missing(&chosen, &statistics) };
        let estimates = estimates::of(&chosen, &missing)?;
        check_of(&*progress)().continue_value().ok_or(crate::Cancelled)?;
        drop(progress);

        let is_estimated =
            |statistic: &&Statistic| estimates.iter().any(|(name, _)| name == *statistic);
        let unknown: Vec<_> =
            missing.iter().filter(|it| !is_estimated(it)).map(|it| it.name()).collect();
        let unknown = (!unknown.is_empty()).then(|| {
            let lcfs = (unknown == [Statistic::DisplacementLcfs.name()]).then_some(Policy::Lcfs);
            message!(
                "Even an estimate would be slow for {}; {} makes one.",
                unknown.join(", "),
                chosen.simulation(lcfs)
            )
        });
        let model = models.of(Statistic::Miss, self.policy);
        let asked = self.policy.map(Policy::displacement);
        let unasked = Statistic::ALL.iter().copied().filter(|&it| Some(it) != asked);
        let costly = Summary::left_to_dist(model, unasked).filter(|_| wrap == Wrap::Around);
        if let Some(Err(error @ Error::TableOutOfReach { .. })) =
            asked.filter(|&it| it == Statistic::DisplacementLcfs).map(|it| model.distribution(it))
        {
            gaps.push(message!("Under LCFS the model gives only the mean: {}.", error));
        }

        let analysis = Analysis {
            wrap: wrap == Wrap::Around,
            estimates,
            gaps,
            left_out: costly.into_iter().chain(unknown).collect(),
            ..Analysis::new(&chosen, self.policy_shown(&design), statistics)
        };
        let caveats = [&analysis.gaps[..], &analysis.left_out].concat();
        Ok(Reply::new(analysis, caveats, move |analysis| page::of(analysis, &chosen, &models)))
    }

    /// Only linear probing has a choice of policies.
    fn policy_shown(&self, design: &Design) -> Option<Policy> {
        if design.probing == Probing::Linear { self.policy } else { Some(Policy::Fcfs) }
    }

    /// The displacement under the policy that was asked for is computed however long it takes.
    fn summaries(&self, models: &Models, wrap: Wrap) -> Result<Vec<(Statistic, Summary)>, Error> {
        let summarise = |&statistic: &Statistic| {
            let model = models.of(statistic, self.policy);
            let summary = match Some(statistic) == self.policy.map(Policy::displacement) {
                true => Summary::at_any_cost(model, statistic),
                false => Summary::predicted_with(wrap, model, statistic),
            };
            summary.map(|it| (statistic, it))
        };
        Statistic::ALL.par_iter().map(summarise).collect()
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
        gaps.push(message!("Some exact percentiles are not given: {}.", error));
    }
    Ok(gaps)
}
