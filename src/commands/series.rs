//! `linprobe series`

use linprobe_reports::{
    Failure,
    series::{Latex, Listing, Question},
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

/// Expand one of the paper's generating functions, or list them
#[derive(clap::Args)]
#[command(after_help = "\
Each count is n! [z^n w^(bm) q^k]: a number of tables with m buckets and n keys
whose statistic is k. Terms that are zero are left out. A function without q
has one count a term, and one without w (T and F_d) needs no -m. In F_d, N_d,
Lambda_d and O_d, write a number below B for d; it is 0 otherwise.

Examples:
  linprobe series Omega -b 2 -m 3 -n 6
  linprobe series Lambda_1 -b 4 -m 8 --format json
  linprobe series FCFS -b 1 -m 4 --format latex
  linprobe series")]
pub struct Args {
    #[command(flatten)]
    question: Question,

    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: SeriesFormat,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    match args.question.answer(&Terminal)? {
        Some(expansion) => args.format.print(&expansion),
        None => args.format.print(&Listing::default()),
    }
}
