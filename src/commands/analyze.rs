//! `linprobe analyze`

use std::io::{self, Write};

use linprobe_model::{Policy, Statistic};
use rayon::prelude::*;
use serde::Serialize;

use crate::{
    failure::{Answer, Failure},
    input::shape::ShapeArgs,
    output::{
        self, Csv, Format, Report, as_object,
        grid::{Grid, paragraph},
        number::{counted, or_missing, real},
        summary::{QUANTILE_NAMES, Summary},
        words::{LimitFields, Search, policy_title},
    },
};

/// Predict the buckets read per hit and per miss, and every other statistic
#[derive(clap::Args)]
#[command(
    mut_arg("buckets", |arg| arg.hide(true)),
    mut_arg("keys", |arg| arg.hide(true)),
    after_help = "\
Example:
  linprobe analyze -b 20 --load 0.9"
)]
pub struct Args {
    #[command(flatten)]
    shape: ShapeArgs,

    /// Show hits under one policy only: fcfs, robin-hood or lcfs
    #[arg(long)]
    policy: Option<Policy>,
}

#[derive(Serialize)]
struct Analysis {
    #[serde(flatten)]
    model: LimitFields,
    #[serde(serialize_with = "as_object")]
    buckets_read: Vec<(Search, Summary)>,
    #[serde(serialize_with = "as_object")]
    statistics: Vec<(Statistic, Summary)>,
}

pub fn run(args: &Args, format: Format) -> Result<Answer, Failure> {
    let model = args.shape.limit_model()?;
    let summarise = |&statistic| Summary::predicted(&model, statistic).map(|it| (statistic, it));
    let statistics: Vec<_> = Statistic::ALL.par_iter().map(summarise).collect::<Result<_, _>>()?;
    let reads = |search: Search| {
        let (_, passed) = statistics.iter().find(|(name, _)| *name == search.statistic())?;
        Some((search, passed.in_buckets_read()))
    };
    let buckets_read = Search::headline(args.policy).filter_map(reads).collect();
    output::print(&Analysis { model: (&model).into(), buckets_read, statistics }, format)?;
    Ok(Answer::Done)
}

impl Analysis {
    fn in_words(&self) -> String {
        let tail = |(search, reads): &(Search, Summary)| match search {
            Search::Hit(policy) => {
                Some(format!("{} under {}", counted(reads.p999?, "bucket"), policy_title(*policy)))
            }
            Search::Miss => None,
        };
        let tails: Vec<String> = self.buckets_read.iter().filter_map(tail).collect();
        let tails = if tails.is_empty() {
            "The tail under LCFS has no formula; `linprobe simulate --policy lcfs` measures it."
                .to_owned()
        } else {
            format!("Of 1,000 hits, 999 read at most {}.", tails.join(", or "))
        };
        format!("A hit reads {} buckets on average. {tails}", real(self.buckets_read[0].1.mean))
    }
}

impl Report for Analysis {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "A large table with {}\n", self.model)?;
        let mut reads = Grid::new(["Buckets read", "mean"].iter().chain(&QUANTILE_NAMES));
        for (search, summary) in &self.buckets_read {
            reads.row(
                search.title(),
                [real(summary.mean)].into_iter().chain(summary.quantile_cells()),
            );
        }
        writeln!(out, "{reads}")?;
        paragraph(out, &self.in_words())?;

        let mut all = Grid::new(["Statistic", "mean", "variance"].iter().chain(&QUANTILE_NAMES));
        for (statistic, summary) in &self.statistics {
            let moments = [real(summary.mean), or_missing(summary.variance, real)];
            all.row(statistic, moments.into_iter().chain(summary.quantile_cells()));
        }
        write!(out, "\n{all}\n")?;
        writeln!(out, "Displacement and miss count the buckets passed, one fewer than are read.")?;
        writeln!(out, "`linprobe dist --help` explains each statistic.")
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((["statistic", "mean", "variance"], QUANTILE_NAMES, "model"))?;
        for (search, summary) in &self.buckets_read {
            csv.serialize((format!("buckets-read-{search}"), summary, self.model.model))?;
        }
        for (statistic, summary) in &self.statistics {
            csv.serialize((statistic.name(), summary, self.model.model))?;
        }
        Ok(())
    }
}
