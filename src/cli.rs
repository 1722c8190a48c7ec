//! Parses the command line, and runs the verb that it names.

use std::ffi::{OsStr, OsString};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, error::ErrorKind};
use linprobe_reports::{Failure, show::grid::TERMINAL_WIDTH};

use crate::{
    commands::{
        analyze, audit, compare, completions, dataset, dist, file, man_pages, peterson, plan,
        series, simulate, trace,
    },
    complaint,
    exit::Answer,
    output,
};

/// Hash tables whose cost you know before you build them
#[derive(Parser)]
#[command(
    version,
    max_term_width = TERMINAL_WIDTH,
    after_help = "\
A table has M buckets of B slots each and holds N keys, so its load is N/(BM).
A key hashes to its home bucket; if that is full, it tries the next one (linear
probing). Counts may be written 1000000, 1_000_000, 1e6, 1M or 2^20, and loads
0.9, 90% or 7/8.

Exit codes: 0 success, 1 a negative answer (such as a budget that cannot be
met), 2 bad usage or input, 3 an I/O failure or a damaged file.

Examples:
  linprobe analyze -b 20 -m 500 -n 9000
  linprobe plan -n 1M --page-size 4096 --record-size 100 --hit 'p99.9<=2'
  linprobe compare -b 16 --load 7/8
  linprobe audit keys.txt -b 8 --load 0.9
  linprobe help file build"
)]
struct Cli {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Subcommand)]
enum Verb {
    Analyze(analyze::Args),
    Plan(plan::Args),
    Compare(compare::Args),
    Audit(audit::Args),
    File(file::Args),
    Dataset(dataset::Args),
    Dist(dist::Args),
    Simulate(simulate::Args),
    Trace(trace::Args),
    Series(series::Args),
    Peterson(peterson::Args),
    Completions(completions::Args),
}

pub fn run(arguments: &[OsString]) -> Result<Answer, Failure> {
    // This verb is added only here, so that neither completions nor man pages show it.
    let command = Cli::command().subcommand(man_pages::command());
    let words = [OsStr::new("linprobe")].into_iter().chain(arguments.iter().map(AsRef::as_ref));
    let matches = match command.try_get_matches_from(words) {
        Ok(matches) => matches,
        Err(error) => return end_early(&error),
    };
    if let Some(args) = matches.subcommand_matches(man_pages::NAME) {
        return man_pages::run(args, Cli::command());
    }
    match Cli::from_arg_matches(&matches).map_err(Failure::input)?.verb {
        Verb::Analyze(args) => analyze::run(args),
        Verb::Plan(args) => plan::run(args),
        Verb::Compare(args) => compare::run(args),
        Verb::Audit(args) => audit::run(args),
        Verb::File(args) => file::run(&args),
        Verb::Dataset(args) => dataset::run(&args),
        Verb::Dist(args) => dist::run(args),
        Verb::Simulate(args) => simulate::run(args),
        Verb::Trace(args) => trace::run(args),
        Verb::Series(args) => series::run(args),
        Verb::Peterson(args) => peterson::run(args),
        Verb::Completions(args) => completions::run(&args, Cli::command()),
    }
}

/// To clap, a request for help or for the version is an error too.
fn end_early(error: &clap::Error) -> Result<Answer, Failure> {
    match error.kind() {
        ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => error.exit(),
        _ if error.use_stderr() => Err(Failure::input(complaint::of(error, &Cli::command()))),
        _ => output::finish(error.print()).map(|()| Answer::Done),
    }
}
