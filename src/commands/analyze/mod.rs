//! `linprobe analyze`

mod page;

use std::io::{self, Write};

use linprobe_model::{ExactModel, Policy, Shape, Statistic};
use rayon::prelude::*;
use serde::Serialize;

use crate::{
    failure::{Answer, Failure},
    input::shape::{ChosenModel, ShapeArgs},
    output::{
        self, Csv, Format, Report,
        fields::{ModelFields, as_object},
        grid::{Grid, paragraph},
        number::{counted, or_missing, real},
        page::ReportArg,
        progress::Progress,
        search::{PASSED_NOT_READ, Search, policy_title},
        summary::{QUANTILE_NAMES, Summary},
    },
};

/// Predict the buckets read per hit and per miss, and every other statistic
#[derive(clap::Args)]
#[command(after_help = "\
-m with -n selects the exact model of that table; --load may stand for one of
them. --load alone selects the limit model, of an endless table.

Examples:
  linprobe analyze -b 20 -m 500 -n 9000
  linprobe analyze -b 20 --load 0.9")]
pub struct Args {
    #[command(flatten)]
    shape: ShapeArgs,

    /// Show hits under one policy only: fcfs, robin-hood or lcfs
    #[arg(long)]
    policy: Option<Policy>,

    #[command(flatten)]
    report: ReportArg,
}

#[derive(Serialize)]
struct Analysis {
    #[serde(flatten)]
    model: ModelFields,
    #[serde(serialize_with = "as_object")]
    buckets_read: Vec<(Search, Summary)>,
    #[serde(serialize_with = "as_object")]
    statistics: Vec<(Statistic, Summary)>,
    /// Why figures are missing, other than those of LCFS.
    #[serde(skip)]
    gaps: Vec<String>,
}

pub fn run(args: &Args, format: Format) -> Result<Answer, Failure> {
    let chosen = args.shape.model()?;
    let gaps = match chosen {
        ChosenModel::Exact(shape) => gaps(shape)?,
        ChosenModel::Limit(_) => Vec::new(),
    };
    let destination = args.report.destination()?;
    let progress = Progress::bar("computing");
    let model = chosen.start(&progress);
    let summarise = |&statistic| Summary::predicted(&*model, statistic).map(|it| (statistic, it));
    let statistics: Vec<_> = Statistic::ALL.par_iter().map(summarise).collect::<Result<_, _>>()?;
    drop(progress);

    let reads = |search: Search| {
        let (_, passed) = statistics.iter().find(|(name, _)| *name == search.statistic())?;
        Some((search, passed.in_buckets_read()))
    };
    let buckets_read = Search::headline(args.policy).filter_map(reads).collect();
    if !matches!(format, Format::Table) {
        gaps.iter().for_each(|gap| output::note(gap));
    }
    let analysis = Analysis { model: chosen.fields(), buckets_read, statistics, gaps };
    output::print(&analysis, format)?;
    if let Some(destination) = destination {
        destination.write_page(|| page::of(&analysis, &chosen, &*model))?;
    }
    Ok(Answer::Done)
}

fn gaps(shape: Shape) -> Result<Vec<String>, Failure> {
    shape.check_fit().map_err(|error| {
        Failure::input(format!("{error}; `linprobe dist overflow` counts those that are lost"))
    })?;
    let mut gaps = Vec::new();
    if shape.free_slots() == 0 {
        gaps.push("The table is full, so a miss never ends.".to_owned());
    }
    if shape.keys().get() == 0 {
        gaps.push("The table is empty, so there is no hit.".to_owned());
    }
    if let Err(error) = ExactModel::new(shape).check_reach() {
        gaps.push(format!("Only means are given: {error}. `linprobe simulate` measures tails."));
    }
    Ok(gaps)
}

impl Analysis {
    /// What there is to say besides the means.
    fn remarks(&self) -> Vec<String> {
        let tail = |(search, reads): &(Search, Summary)| match search {
            Search::Hit(policy) => {
                Some(format!("{} under {}", counted(reads.p999?, "bucket"), policy_title(*policy)))
            }
            Search::Miss => None,
        };
        let tails: Vec<String> = self.buckets_read.iter().filter_map(tail).collect();
        let tails = match self.buckets_read[0].0 {
            Search::Hit(Policy::Lcfs) => Some(
                "The tail under LCFS has no formula; `linprobe simulate --policy lcfs` measures it."
                    .to_owned(),
            ),
            _ if tails.is_empty() => None,
            _ => Some(format!("Of 1,000 hits, 999 read at most {}.", tails.join(", or "))),
        };
        tails.into_iter().chain(self.gaps.clone()).collect()
    }

    fn in_words(&self) -> String {
        let mean = self.buckets_read[0].1.mean;
        let mean = mean.map(|mean| format!("A hit reads {} buckets on average.", real(mean)));
        mean.into_iter().chain(self.remarks()).collect::<Vec<_>>().join(" ")
    }

    fn reads_grid(&self) -> Grid {
        let mut reads = Grid::new(["Buckets read", "mean"].iter().chain(&QUANTILE_NAMES));
        for (search, summary) in &self.buckets_read {
            reads.row(search.title(), summary.cells());
        }
        reads
    }

    fn statistics_grid(&self) -> Grid {
        let mut all = Grid::new(["Statistic", "mean", "variance"].iter().chain(&QUANTILE_NAMES));
        for (statistic, summary) in &self.statistics {
            let moments = [summary.mean, summary.variance].map(|it| or_missing(it, real));
            all.row(statistic, moments.into_iter().chain(summary.quantile_cells()));
        }
        all
    }
}

impl Report for Analysis {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        paragraph(out, &self.model.to_string())?;
        writeln!(out, "\n{}", self.reads_grid())?;
        paragraph(out, &self.in_words())?;
        writeln!(out, "\n{}\n{PASSED_NOT_READ}", self.statistics_grid())?;
        writeln!(out, "`linprobe dist --help` explains each statistic.")
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((["statistic", "mean", "variance"], QUANTILE_NAMES, "model"))?;
        for (search, summary) in &self.buckets_read {
            csv.serialize((format!("buckets-read-{search}"), summary, self.model.source()))?;
        }
        for (statistic, summary) in &self.statistics {
            csv.serialize((statistic.name(), summary, self.model.source()))?;
        }
        Ok(())
    }
}
