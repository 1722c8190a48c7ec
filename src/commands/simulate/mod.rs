//! `linprobe simulate`

mod page;
mod report;

use std::num::NonZeroUsize;

use linprobe_model::{ExactModel, Policy, Statistic};
use linprobe_sim::{Simulation, Wrap};

use self::report::{Comparison, Observed, Results};
use crate::{
    failure::{Answer, Failure},
    input::{count, shape::ShapeArgs},
    output::{self, Format, fields::Source, page::ReportArg, progress::Progress, summary::Summary},
};

/// Fill tables with random keys, and set what they cost beside the model
#[derive(clap::Args)]
#[command(after_help = "\
Give any two of -m, -n and --load.

Examples:
  linprobe simulate -b 20 -m 500 -n 9000
  linprobe simulate -b 1 -m 1M --load 0.9 --policy lcfs --trials 10 --seed 7")]
pub struct Args {
    #[command(flatten)]
    shape: ShapeArgs,

    /// fcfs, robin-hood or lcfs [default: both fcfs and robin-hood]
    #[arg(long)]
    policy: Option<Policy>,

    /// Lose the keys that pass the last bucket (the parking problem)
    #[arg(long)]
    no_wrap: bool,

    /// Tables to fill [default: 4 to 10,000, the more the smaller they are]
    #[arg(long, value_parser = count::parse, allow_hyphen_values = true)]
    trials: Option<u64>,

    /// The same seed gives the same results, on any number of threads
    #[arg(long, value_parser = count::parse, allow_hyphen_values = true, default_value = "0")]
    seed: u64,

    /// Use at most this many threads [default: all cores]
    #[arg(long)]
    threads: Option<NonZeroUsize>,

    #[command(flatten)]
    report: ReportArg,
}

pub fn run(args: &Args, format: Format) -> Result<Answer, Failure> {
    let shape = args.shape.shape()?;
    let destination = args.report.destination()?;
    let wrap = if args.no_wrap { Wrap::Never } else { Wrap::Around };
    let mut simulation = Simulation::new(shape).wrap(wrap).seed(args.seed);
    if let Some(policy) = args.policy {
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
    // The model's table wraps. Only the overflow has the same law in one that does not.
    let expected = |statistic| match wrap {
        Wrap::Never if statistic != Statistic::Overflow => Ok(Summary::default()),
        _ => Summary::predicted(&model, statistic),
    };
    let mut statistics = Vec::new();
    for &statistic in Statistic::ALL {
        let Some(observation) = outcome.get(statistic) else { continue };
        let histogram = observation.histogram();
        let comparison = Comparison {
            observed: Observed { summary: Summary::observed(histogram), max: histogram.max() },
            expected: expected(statistic)?,
            confidence_interval: observation.confidence_interval(),
        };
        statistics.push((statistic, comparison));
    }
    drop(progress);

    let results = Results {
        model: Source::Exact,
        shape: shape.into(),
        wrap: !args.no_wrap,
        trials: outcome.trials(),
        seed: args.seed,
        statistics,
        policy: args.policy,
        has_tails: model.check_reach().is_ok(),
    };
    output::print(&results, format)?;
    if let Some(destination) = destination {
        destination.write_page(|| page::of(&results, &outcome, &model))?;
    }
    Ok(Answer::Done)
}
