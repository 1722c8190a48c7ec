//! `linprobe dist`

use std::io::{self, Write};

use linprobe_model::{Distribution, Policy, Statistic};
use rayon::prelude::*;
use serde::Serialize;

use crate::{
    failure::{Answer, Failure},
    input::{count, shape::ShapeArgs},
    output::{
        self, Csv, Format, Report,
        grid::{TERMINAL_WIDTH, paragraph},
        number::real,
        progress::Progress,
        words::LimitFields,
    },
};

/// Every row is held in memory, at 24 bytes.
const LARGEST_UPTO: u64 = 10_000_000;

/// The most rows shown unless more are asked for.
const DEFAULT_ROWS: u64 = 40;

/// Unless asked for, values this far into either tail are left out.
const DEFAULT_TAIL: f64 = 0.001;

/// Show one statistic's probabilities and tail, with a bar chart
#[derive(clap::Args)]
#[command(
    mut_arg("buckets", |arg| arg.hide(true)),
    mut_arg("keys", |arg| arg.hide(true)),
    after_help = "\
Statistics:
  displacement-fcfs        buckets between a key and its home; a hit reads one more
  displacement-robin-hood  the same under Robin Hood
  miss                     full buckets that a miss passes; it reads one more
  miss-keys                keys that a miss inspects
  occupancy                keys stored in a bucket
  profile                  keys that try a bucket
  overflow                 keys that a bucket passes on
  block                    buckets in a block: full ones, and the one that ends them
  block-at-bucket          buckets in the block that holds a given bucket
  home-rank                keys with the same home that precede a key
  robin-hood-rank          all keys that precede it from its home on

Examples:
  linprobe dist displacement-robin-hood -b 20 --load 0.9
  linprobe dist miss -b 1 --load 0.9999 --at 1e6,1e9 --format json"
)]
pub struct Args {
    /// A statistic from the list below, or `displacement` with --policy
    statistic: String,

    #[command(flatten)]
    shape: ShapeArgs,

    /// The policy that `displacement` means: fcfs or robin-hood [default: fcfs]
    #[arg(long)]
    policy: Option<Policy>,

    /// Show k = 0 to K [default: up to the 99.9th percentile]
    #[arg(long, value_name = "K", value_parser = count::parse, allow_hyphen_values = true)]
    upto: Option<u64>,

    /// Show these values of k only
    #[arg(
        long,
        value_name = "K1,K2",
        value_delimiter = ',',
        value_parser = count::parse,
        allow_hyphen_values = true,
        conflicts_with = "upto"
    )]
    at: Vec<u64>,
}

impl Args {
    fn statistic(&self) -> Result<Statistic, Failure> {
        if self.statistic.eq_ignore_ascii_case("displacement") {
            return Ok(self.policy.unwrap_or(Policy::Fcfs).displacement());
        }
        let statistic = self.statistic.parse()?;
        let own_policy = Policy::ALL.iter().find(|policy| policy.displacement() == statistic);
        match (own_policy, self.policy) {
            (Some(&own), Some(asked)) if own != asked => {
                Err(Failure::input(format!("--policy {asked} contradicts {statistic}")))
            }
            _ => Ok(statistic),
        }
    }

    fn values(&self, law: &Distribution) -> Result<Vec<u64>, Failure> {
        match self.upto {
            Some(last) if last > LARGEST_UPTO => Err(Failure::input(format!(
                "--upto {last} is over the limit of {LARGEST_UPTO} rows; pick far values with --at"
            ))),
            Some(last) => Ok((0..=last).collect()),
            None if self.at.is_empty() => default_values(law),
            None => Ok(self.at.clone()),
        }
    }
}

/// Every k up to the far tail if they fit on a screen, and otherwise a sample of the likely ones.
fn default_values(law: &Distribution) -> Result<Vec<u64>, Failure> {
    let last = law.isf(DEFAULT_TAIL)?.max(1);
    if last < DEFAULT_ROWS {
        return Ok((0..=last).collect());
    }
    let (first, median) = (law.quantile(DEFAULT_TAIL)?, law.quantile(0.5)?);
    let span = (last - first) as f64;
    // Even steps would jump over the bulk of a law with a long tail.
    let has_long_tail = last - first > 12 * (median - first + 1);
    let at = |row: u64| {
        let share = row as f64 / (DEFAULT_ROWS - 1) as f64;
        let offset = if has_long_tail { (span + 1.0).powf(share) - 1.0 } else { span * share };
        (first + row.max(offset.round() as u64)).min(last)
    };
    let mut values: Vec<u64> = (0..DEFAULT_ROWS).map(at).collect();
    values.dedup();
    output::note(&format!(
        "showing {} values of k from {first} to {last}; choose others with --upto or --at",
        values.len()
    ));
    Ok(values)
}

#[derive(Serialize)]
struct Chart {
    statistic: &'static str,
    #[serde(flatten)]
    model: LimitFields,
    mean: f64,
    variance: f64,
    k: Vec<u64>,
    pmf: Vec<f64>,
    sf: Vec<f64>,
}

pub fn run(args: &Args, format: Format) -> Result<Answer, Failure> {
    let (statistic, model) = (args.statistic()?, args.shape.limit_model()?);
    let law = model.distribution(statistic)?;
    let k = args.values(&law)?;

    let progress = Progress::bar("computing");
    let mut columns: (Vec<f64>, Vec<f64>) = Default::default();
    for values in k.chunks(1 << 12) {
        columns.par_extend(values.par_iter().map(|&k| (law.pmf(k), law.sf(k))));
        progress.set_share(columns.0.len() as f64 / k.len() as f64);
    }
    drop(progress);

    let is_unsure = |&p: &f64| 0.0 < p && p < Distribution::SMALLEST_ACCURATE;
    if columns.0.iter().chain(&columns.1).any(is_unsure) {
        let floor = Distribution::SMALLEST_ACCURATE;
        output::note(&format!("the digits of probabilities under {floor:e} are not assured"));
    }

    let ((pmf, sf), mean, variance) = (columns, law.mean(), law.variance());
    let (statistic, model) = (statistic.name(), (&model).into());
    output::print(&Chart { statistic, model, mean, variance, k, pmf, sf }, format)?;
    Ok(Answer::Done)
}

impl Chart {
    fn rows(&self) -> impl Iterator<Item = (u64, f64, f64)> {
        self.k.iter().zip(&self.pmf).zip(&self.sf).map(|((&k, &pmf), &sf)| (k, pmf, sf))
    }
}

/// A bar of that many characters, to the nearest eighth.
fn bar(length: f64) -> String {
    const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    let eighths = (length * 8.0).round() as usize;
    "█".repeat(eighths / 8) + EIGHTHS[eighths % 8]
}

impl Report for Chart {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        paragraph(out, &format!("{} in {}", self.statistic, self.model))?;
        writeln!(out, "mean {}, variance {}\n", real(self.mean), real(self.variance))?;

        let k_width = self.k.iter().max().map_or(1, |k| k.to_string().len());
        let numbers = |k: &str, pmf: &str, sf: &str| format!("{k:>k_width$}  {pmf:>10}  {sf:>10}");
        let header = numbers("k", "P(X = k)", "P(X > k)");
        writeln!(out, "{header}")?;
        let longest_bar = (TERMINAL_WIDTH - header.len() - 2) as f64;
        let likeliest = self.pmf.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        for (k, pmf, sf) in self.rows() {
            let numbers = numbers(&k.to_string(), &real(pmf), &real(sf));
            let line = format!("{numbers}  {}", bar(pmf / likeliest * longest_bar));
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(["k", "pmf", "sf", "model"])?;
        self.rows().try_for_each(|row| csv.serialize((row, self.model.model)))
    }
}
