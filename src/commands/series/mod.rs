//! `linprobe series`

mod expansion;
mod latex;
mod listing;

use linprobe_symbolic::GeneratingFunction;

use self::{expansion::Expansion, latex::Latex, listing::Listing};
use crate::{
    failure::{Answer, Failure},
    input::count,
    output::{self, Format, Report, progress::Progress},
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
#[command(group = clap::ArgGroup::new("order")
    .args(["bucket_size", "buckets", "keys"])
    .multiple(true)
    .requires("name"))]
pub struct Args {
    /// A generating function, such as Omega, RH or Lambda_0, in any case; none lists them
    name: Option<String>,

    /// Slots in a bucket; 1 is ordinary linear probing
    #[arg(short, long, value_name = "B", value_parser = count::parse, allow_hyphen_values = true)]
    bucket_size: Option<u64>,

    /// Show the terms of up to M buckets
    #[arg(short = 'm', long, value_name = "M", value_parser = count::parse, allow_hyphen_values = true)]
    buckets: Option<u64>,

    /// Show the terms of up to N keys [default: B times M]
    #[arg(short = 'n', long, value_name = "N", value_parser = count::parse, allow_hyphen_values = true)]
    keys: Option<u64>,

    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: SeriesFormat,
}

impl Args {
    /// The bucket size, buckets and keys, with stand-ins for those that do not matter.
    fn sizes(&self, function: GeneratingFunction) -> Result<(u64, u64, u64), Failure> {
        let missing = |flag: &str| Failure::input(format!("{function} needs {flag}"));
        let bucket_size = (self.bucket_size)
            .or((function == GeneratingFunction::T).then_some(1))
            .ok_or_else(|| missing("the bucket size, such as -b 2"))?;
        let buckets = if function.has_w() {
            self.buckets.ok_or_else(|| missing("the most buckets to show, such as -m 4"))?
        } else {
            0
        };
        let keys = (self.keys)
            .or(self.buckets.map(|buckets| buckets.saturating_mul(bucket_size)))
            .ok_or_else(|| missing("the most keys to show, such as -n 8"))?;
        Ok((bucket_size, buckets, keys))
    }
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let Some(name) = &args.name else {
        return args.format.print(&Listing::new());
    };
    let function = name.parse().map_err(Failure::input)?;
    let (bucket_size, buckets, keys) = args.sizes(function)?;
    let order = function.order_in_reach(bucket_size, buckets, keys).map_err(Failure::input)?;

    let progress = Progress::spinner(&format!("expanding {function}"));
    let expansion = Expansion::new(function, bucket_size, order).map_err(Failure::input)?;
    drop(progress);

    args.format.print(&expansion)
}

/// The variables that occur in it.
fn variables(function: GeneratingFunction) -> Vec<&'static str> {
    let all = [("z", true), ("w", function.has_w()), ("q", function.has_q())];
    all.into_iter().filter_map(|(variable, occurs)| occurs.then_some(variable)).collect()
}

/// Such as `Omega(z, w, q)`.
fn signature(name: &str, variables: &[&str]) -> String {
    format!("{name}({})", variables.join(", "))
}
