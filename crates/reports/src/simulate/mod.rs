//! Random tables, beside what the model predicts of them.

mod page;
mod report;

use std::num::NonZeroUsize;

use linprobe_model::{ExactModel, Statistic};
use linprobe_sim::{Simulation, Wrap};

pub use self::report::Results;
use self::report::{Comparison, Observed};
use crate::{
    Failure, Front, Reply,
    flags::{
        count,
        shape::{PolicyArg, ShapeArgs, WrapArg},
    },
    show::{fields::Source, summary::Summary},
};

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    let threads = usize::try_from(count::parse(text)?).unwrap_or(usize::MAX);
    NonZeroUsize::new(threads).ok_or("it takes at least 1 thread")
}

#[derive(clap::Args)]
pub struct Question {
    #[command(flatten)]
    shape: ShapeArgs,

    #[command(flatten)]
    policy: PolicyArg,

    #[command(flatten)]
    wrap: WrapArg,

    /// Tables to fill [default: 4 to 10,000, the more the smaller they are]
    #[arg(long, value_parser = count::parse, allow_hyphen_values = true)]
    trials: Option<u64>,

    /// The same seed gives the same results, on any number of threads
    #[arg(long, value_parser = count::parse, allow_hyphen_values = true, default_value = "0")]
    seed: u64,

    /// Use at most this many threads [default: all cores]
    #[arg(long, value_parser = threads, allow_hyphen_values = true)]
    threads: Option<NonZeroUsize>,
}

impl Question {
    pub fn answer(&self, front: &dyn Front) -> Result<Reply<Results>, Failure> {
        let shape = self.shape.shape()?;
        let wrap = self.wrap.get();
        let mut simulation = Simulation::new(shape).wrap(wrap).seed(self.seed);
        if let Some(policy) = self.policy.get() {
            simulation = simulation.policy(policy);
        }
        if let Some(trials) = self.trials {
            simulation = simulation.trials(trials);
        }
        if let Some(threads) = self.threads {
            simulation = simulation.threads(threads);
        }
        let progress = front.bar("filling tables");
        let outcome = simulation.run_with_progress(progress.reporter())?;
        drop(progress);

        let progress = front.bar("computing");
        let model = ExactModel::new(shape).with_progress(progress.reporter());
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
            seed: self.seed,
            statistics,
            policy: self.policy.get(),
            has_tails: model.check_reach().is_ok(),
            costly,
        };
        Ok(Reply::new(results, Vec::new(), move |results| page::of(results, &outcome, &model)))
    }
}
