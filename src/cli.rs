//! The verbs, and what they share on the command line.

use clap::{Parser, Subcommand, error::ErrorKind};

use crate::{
    commands::{analyze, audit, dist, peterson, plan, series, simulate, trace},
    failure::{Answer, Failure},
    output::{self, Format},
};

/// Hash tables whose cost you know before you build them
#[derive(Parser)]
#[command(
    version,
    max_term_width = 80,
    after_help = "\
Examples:
  linprobe analyze -b 20 -m 500 -n 9000
  linprobe plan -n 1M -b 40 --hit 'p99.9<=2'
  linprobe audit keys.txt -b 8 --load 0.9

Counts may be written 1000000, 1_000_000, 1e6, 1M or 2^20,
and loads 0.9, 90% or 7/8.

Exit codes: 0 done, 1 a negative answer, 2 bad usage or input, 3 I/O failure."
)]
struct Cli {
    #[command(subcommand)]
    verb: Verb,

    /// How to print the results; latex is only for `series`
    #[arg(long, global = true, value_enum, default_value_t, display_order = 100)]
    format: Format,
}

#[derive(Subcommand)]
enum Verb {
    Analyze(analyze::Args),
    Audit(audit::Args),
    Dist(dist::Args),
    Peterson(peterson::Args),
    Plan(plan::Args),
    Series(series::Args),
    Simulate(simulate::Args),
    Trace(trace::Args),
}

pub fn run() -> Result<Answer, Failure> {
    let Cli { verb, format } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if !error.use_stderr() => {
            return output::finish(error.print()).map(|()| Answer::Done);
        }
        Err(error) if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            error.exit()
        }
        Err(error) => return Err(Failure::input(in_one_line(&error))),
    };
    if matches!(format, Format::Latex) && !matches!(verb, Verb::Series(_)) {
        return Err(Failure::input(output::NO_LATEX));
    }
    match verb {
        Verb::Analyze(args) => analyze::run(&args, format),
        Verb::Audit(args) => audit::run(&args, format),
        Verb::Dist(args) => dist::run(&args, format),
        Verb::Peterson(args) => peterson::run(&args, format),
        Verb::Plan(args) => plan::run(&args, format),
        Verb::Series(args) => series::run(&args, format),
        Verb::Simulate(args) => simulate::run(&args, format),
        Verb::Trace(args) => trace::run(&args, format),
    }
}

/// Clap's complaint and its tip, without the usage that follows.
fn in_one_line(error: &clap::Error) -> String {
    let text = error.to_string();
    let paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let is_complaint = |text: &&str| !text.starts_with("Usage:") && !text.starts_with("For more");
    let unfold = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    paragraphs.take_while(is_complaint).map(unfold).collect::<Vec<_>>().join("; ")
}
