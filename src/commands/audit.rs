//! `linprobe audit`

use linprobe_records::Summary;
use linprobe_reports::{
    Failure,
    audit::{Origin, Question},
};

use crate::{
    exit::Answer,
    input::{key_file::KeyFile, outputs::OutputArgs},
    output::{self, Terminal},
};

/// Check whether a hash spreads your keys as well as a random one would
#[derive(clap::Args)]
#[command(
    override_usage = "linprobe audit [OPTIONS] -b <B> <-m <M>|--load <LOAD>> <FILE>",
    after_help = "\
The verdict compares the buckets that hits pass with those of a random hash at
the same load. If it is worse, change the hash or the reduction; the exit code
is then 1. If it is random-like, the cost is that of the load.

Integers are written in decimal or 0x hex. To audit a hash of your own, print
its value for each distinct key, and give --hash identity --distinct.

Examples:
  linprobe audit keys.txt -b 8 --load 0.9
  linprobe audit keys.txt --hash java --reduce mask -b 1 -m 2^20
  linprobe audit orders.csv --column order -b 4 --load 0.9
  linprobe audit sessions.jsonl --column session.id --key-type u64 -b 4 -m 128"
)]
pub struct Args {
    #[command(flatten)]
    keys: KeyFile,

    #[command(flatten)]
    question: Question,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let mut keys = args.question.key_set()?;
    let destination = args.output.report()?;
    destination.iter().try_for_each(|report| report.check_is_not(args.keys.path()))?;
    let Summary { blank_lines, padded_keys, .. } = args.keys.read(|key| keys.push(key))?;
    let origin = Origin { name: args.keys.name(), blank_lines, padded_keys };
    let reply = args.question.answer(keys, origin, &Terminal)?;
    output::present(&reply, args.output.format(), destination)?;
    Ok(if reply.report.is_worse() { Answer::Negative } else { Answer::Done })
}
