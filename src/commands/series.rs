//! `linprobe series`

use linprobe_reports::{
    Failure,
    request::Count,
    series::{Latex, Listing, Request},
    show::{Format, Report},
};

use crate::{
    exit::Answer,
    output::{self, Terminal},
};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum SeriesFormat {
    #[default]
    Table,
    Json,
    Csv,
    Latex,
}

impl SeriesFormat {
    fn print(self, report: &(impl Report + Latex)) -> Result<Answer, Failure> {
        match self {
            Self::Table => output::print(report, Format::Table),
            Self::Json => output::print(report, Format::Json),
            Self::Csv => output::print(report, Format::Csv),
            Self::Latex => output::print_with(|out| report.write_latex(out)),
        }?;
        Ok(Answer::Done)
    }
}

/// Expand one of Janson and Viola's generating functions, or list them
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("order")
        .args(["bucket_size", "buckets", "keys"])
        .multiple(true)
        .requires("name"),
    after_help = "\
Each count is the coefficient n! [z^n w^(bm) q^k]: the number of tables with m
buckets and n keys in which the statistic equals k. Terms that are zero are left
out. A function without q has one count in each term. A function without w (T
and F_d) needs no -m. In F_d, N_d, Lambda_d and O_d, replace d with a number
below B; it is 0 otherwise.

Examples:
  linprobe series Omega -b 2 -m 3 -n 6
  linprobe series Lambda_1 -b 4 -m 8 --format json
  linprobe series FCFS -b 1 -m 4 --format latex
  linprobe series")]
pub struct Args {
    /// A generating function, such as Omega, RH or Lambda_0; leave it out to list them all
    name: Option<String>,

    /// Slots in each bucket; 1 is ordinary linear probing
    #[arg(short, long, value_name = "B", allow_hyphen_values = true)]
    bucket_size: Option<Count>,

    /// Show the terms with up to M buckets
    #[arg(short = 'm', long, value_name = "M", allow_hyphen_values = true)]
    buckets: Option<Count>,

    /// Show the terms with up to N keys [default: B times M]
    #[arg(short = 'n', long, value_name = "N", allow_hyphen_values = true)]
    keys: Option<Count>,

    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: SeriesFormat,
}

pub fn run(Args { name, bucket_size, buckets, keys, format }: Args) -> Result<Answer, Failure> {
    match name {
        Some(_) => format.print(&Request { name, bucket_size, buckets, keys }.answer(&Terminal)?),
        None => format.print(&Listing::default()),
    }
}
