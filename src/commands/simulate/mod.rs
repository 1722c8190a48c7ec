//! `linprobe simulate`

use std::{
    io::{self, Write},
    num::NonZeroUsize,
};

use linprobe_model::{ExactModel, Policy, Statistic};
use linprobe_sim::{Simulation, Wrap};
use serde::Serialize;

use crate::{
    failure::{Answer, Failure},
    input::{count, shape::ShapeArgs},
    output::{
        self, Csv, Format, Report, as_object,
        grid::{Grid, paragraph},
        number::{MISSING, counted, or_missing, significant},
        progress::Progress,
        summary::{QUANTILE_NAMES, Summary},
        words::{Search, ShapeFields, Source},
    },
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
}

#[derive(Serialize)]
struct Results {
    model: Source,
    #[serde(flatten)]
    shape: ShapeFields,
    wrap: bool,
    trials: u64,
    seed: u64,
    #[serde(serialize_with = "as_object")]
    statistics: Vec<(Statistic, Comparison)>,
    #[serde(skip)]
    policy: Option<Policy>,
    #[serde(skip)]
    has_tails: bool,
}

#[derive(Serialize)]
struct Comparison {
    observed: Observed,
    expected: Summary,
    /// For the mean, at 95%.
    confidence_interval: Option<(f64, f64)>,
}

#[derive(Serialize)]
struct Observed {
    #[serde(flatten)]
    summary: Summary,
    max: u64,
}

pub fn run(args: &Args, format: Format) -> Result<Answer, Failure> {
    let shape = args.shape.shape()?;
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
    Ok(Answer::Done)
}

impl Results {
    fn buckets_read(&self) -> Grid {
        let header = ["Buckets read", "", "mean"].iter().chain(&QUANTILE_NAMES).chain(&["max"]);
        let mut grid = Grid::new(header);
        let cells = |kind: &str, passed: Summary| {
            [kind.to_owned()].into_iter().chain(passed.in_buckets_read().cells())
        };
        for search in Search::headline(self.policy) {
            let found = self.statistics.iter().find(|(name, _)| *name == search.statistic());
            let Some((_, Comparison { observed, expected, .. })) = found else { continue };
            let max = (observed.max + 1).to_string();
            grid.row(search.title(), cells("observed", observed.summary).chain([max]));
            if expected.mean.is_some() {
                grid.row("", cells("predicted", *expected));
            }
        }
        grid
    }

    fn means(&self) -> Grid {
        let mut grid = Grid::new(["Mean of", "observed", "95% interval", "predicted"]);
        let precise = |value| significant(value, 5);
        for (statistic, comparison) in &self.statistics {
            let interval = |(low, high)| format!("{} to {}", precise(low), precise(high));
            let cells = [
                or_missing(comparison.observed.summary.mean, precise),
                or_missing(comparison.confidence_interval, interval),
                or_missing(comparison.expected.mean, precise),
            ];
            grid.row(statistic, cells);
        }
        grid
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks = vec!["Predictions are the exact model's.".to_owned()];
        if !self.has_tails {
            remarks.push("For this table it knows only means.".to_owned());
        }
        if self.trials == 1 {
            remarks.push(format!("Intervals ({MISSING}) need --trials 2 or more."));
        }
        if !self.wrap {
            remarks.push(
                "Without wrapping, overflow counts the keys lost off the end, and only that is \
                 predicted."
                    .to_owned(),
            );
        } else if self.shape.keys == self.shape.buckets * self.shape.bucket_size {
            remarks
                .push("In a full table a miss meets no free slot, so it is left out.".to_owned());
        }
        remarks
    }
}

impl Report for Results {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.shape)?;
        writeln!(out, "{} from seed {}\n", counted(self.trials, "random table"), self.seed)?;
        write!(out, "{}\n{}", self.buckets_read(), self.means())?;
        writeln!(out)?;
        paragraph(out, &self.remarks().join(" "))
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        let fields = || ["mean", "variance"].into_iter().chain(QUANTILE_NAMES);
        let named =
            |side: &str| fields().map(|field| format!("{side}_{field}")).collect::<Vec<_>>();
        let between = ["observed_max", "interval_low", "interval_high"];
        csv.serialize(("statistic", named("observed"), between, named("expected"), "model"))?;
        for (statistic, Comparison { observed, expected, confidence_interval }) in &self.statistics
        {
            let between = (observed.max, confidence_interval.unzip());
            csv.serialize((statistic.name(), observed.summary, between, expected, self.model))?;
        }
        Ok(())
    }
}
