//! `linprobe simulate`

mod page;
mod report;

use std::num::NonZeroUsize;

use linprobe_model::{ExactModel, Statistic};
use linprobe_sim::{Simulation, Wrap};

use self::report::{Comparison, Observed, Results};
use crate::{
    failure::{Answer, Failure},
    input::{
        count,
        outputs::OutputArgs,
        shape::{PolicyArg, ShapeArgs, WrapArg},
    },
    output::{self, fields::Source, progress::Progress, summary::Summary},
};

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    let threads = usize::try_from(count::parse(text)?).unwrap_or(usize::MAX);
    NonZeroUsize::new(threads).ok_or("it takes at least 1 thread")
}

/// Fill tables with random keys, and set what they cost beside the model
#[derive(clap::Args)]
#[command(after_help = "\
Give any two of -m, -n and --load. The expected figures are the exact model's.

Examples:
  linprobe simulate -b 20 -m 500 -n 9000
  linprobe simulate -b 1 -m 1e5 --load 0.9 --policy lcfs --trials 10")]
pub struct Args {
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

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let shape = args.shape.shape()?;
    let destination = args.output.report()?;
    let wrap = args.wrap.get();
    let mut simulation = Simulation::new(shape).wrap(wrap).seed(args.seed);
    if let Some(policy) = args.policy.get() {
        simulation = simulation.policy(policy);
    }
    if let Some(trials) = args.trials {
        simulation = simulation.trials(trials);
    }
    if let Some(threads) = args.threads {
        simulation = simulation.threads(threads);
    }
    let progress = Progress::bar("filling tables");
    let outcome = simulation.run_with_progress(|share| progress.set_share(share))?;
    drop(progress);

    let progress = Progress::bar("computing");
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
        seed: args.seed,
        statistics,
        policy: args.policy.get(),
        has_tails: model.check_reach().is_ok(),
        costly,
    };
    output::print(&results, args.output.format())?;
    if let Some(destination) = destination {
        destination.write_page(|| page::of(&results, &outcome, &model))?;
    }
    Ok(Answer::Done)
}
