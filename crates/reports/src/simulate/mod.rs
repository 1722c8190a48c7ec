//! `simulate`: measurements of random tables, beside the model's predictions.

mod page;
mod report;

use std::num::NonZeroUsize;

use linprobe_model::{Policy, Statistic};
use linprobe_sim::{Simulation, Wrap};
use serde::Deserialize;

pub use self::report::Results;
use self::report::{Comparison, Observed};
use crate::{
    Failure, FrontEnd, Reply,
    front_end::progress_of,
    message,
    message::setting,
    request::{self, Count},
    show::{fields::Source, summary::Summary},
    table::{self, Table},
};

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(flatten)]
    pub table: Table,
    #[serde(deserialize_with = "request::optional")]
    pub policy: Option<Policy>,
    pub no_wrap: bool,
    #[serde(deserialize_with = "request::optional")]
    pub trials: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub seed: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub threads: Option<Count>,
}

fn threads(Count(count): Count) -> Result<NonZeroUsize, Failure> {
    NonZeroUsize::new(usize::try_from(count).unwrap_or(usize::MAX)).ok_or_else(|| {
        Failure::input(message!("{} must be at least 1", setting("threads", 0))).about("threads")
    })
}

impl Request {
    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Reply<Results>, Failure> {
        let (shape, wrap) = (self.table.shape()?, table::wrap(self.no_wrap));
        let seed = self.seed.map_or(0, |seed| seed.0);
        let mut simulation = Simulation::new(shape).wrap(wrap).seed(seed);
        if let Some(policy) = self.policy {
            simulation = simulation.policy(policy);
        }
        if let Some(Count(trials)) = self.trials {
            simulation = simulation.trials(trials);
        }
        if let Some(count) = self.threads {
            simulation = simulation.threads(threads(count)?);
        }
        let progress = front_end.bar("filling tables")?;
        let outcome = simulation.run_cancellable(progress_of(&*progress))?;
        drop(progress);

        let progress = front_end.bar("computing")?;
        let model = table::exact_model(shape, &*progress);
        let mut statistics = Vec::new();
        for &statistic in Statistic::ALL {
            let Some(observation) = outcome.get(statistic) else { continue };
            let histogram = observation.histogram();
            let expected = match statistic {
                Statistic::DisplacementLcfs if wrap == Wrap::Around => {
                    Summary::at_any_cost(&model, statistic)
                }
                _ => Summary::predicted_with(wrap, &model, statistic),
            };
            let comparison = Comparison {
                observed: Observed { summary: Summary::observed(histogram), max: histogram.max() },
                expected: expected?,
                confidence_interval: observation.confidence_interval(),
            };
            statistics.push((statistic, comparison));
        }
        drop(progress);

        let worst = statistics.iter().map(|&(it, _)| it).filter(|it| it.is_of_whole_table());
        let costly = Summary::left_to_dist(&model, worst).filter(|_| wrap == Wrap::Around);
        let results = Results {
            model: Source::Exact,
            shape: shape.into(),
            wrap: wrap == Wrap::Around,
            trials: outcome.trials(),
            seed,
            statistics,
            policy: self.policy,
            has_tails: model.check_reach().is_ok(),
            costly,
        };
        Ok(Reply::new(results, Vec::new(), move |results| page::of(results, &outcome, &model)))
    }
}
