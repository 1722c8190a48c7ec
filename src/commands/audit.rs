//! `linprobe audit`

use linprobe_model::{Load, Policy};
use linprobe_records::Summary;
use linprobe_reports::{
    Failure,
    audit::{KeyType, Origin, Request},
    request::Count,
};
use linprobe_sim::{HashFunction, Reduction};

use crate::{
    exit::Answer,
    input::{
        choices::{self, one_of},
        key_file::KeyFile,
        outputs::OutputArgs,
        table::BucketSizeArg,
    },
    output::{self, Terminal},
};

/// Check whether a hash function spreads your keys as well as a random one would
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("size").args(["buckets", "load"]).required(true),
    override_usage = "linprobe audit [OPTIONS] -b <B> <-m <M>|--load <LOAD>> <FILE>",
    after_help = "\
The audit inserts your keys into a table, and measures their displacement: how
many buckets each key ends up from its home bucket. The verdict compares the
mean with that of a random hash function in a table of the same size:
  worse        change the hash function or --reduce; the exit code is 1
  random-like  the hash is fine, and only a lower load will make lookups faster
  better       the keys are spread more evenly than by chance

Integer keys are written in decimal or 0x hex. To audit a hash function of your
own, print its value for each distinct key, and give --hash identity --distinct.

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
    size: BucketSizeArg,

    /// Number of buckets in the table
    #[arg(short = 'm', long, value_name = "M", allow_hyphen_values = true)]
    buckets: Option<Count>,

    /// Instead of -m, use the fewest buckets that keep the share of slots in use within this, such as 0.9, 90% or 7/8
    #[arg(long, allow_hyphen_values = true)]
    load: Option<Load>,

    /// The hash function to test [default: rank all that accept the key type]
    #[arg(long, value_parser = one_of(HashFunction::ALL, HashFunction::name), ignore_case = true)]
    hash: Option<HashFunction>,

    /// Hash each key as text, or parse it as an integer and hash its eight bytes [default: text, or u64 for splitmix64]
    #[arg(long, value_name = "TYPE", value_parser = one_of(KeyType::ALL, KeyType::name), ignore_case = true)]
    key_type: Option<KeyType>,

    /// Count equal lines as different keys that collide, instead of dropping them as repeats; use it when the file holds hash values
    #[arg(long)]
    distinct: bool,

    /// How a hash value h selects one of M buckets: h mod M, its low bits (mask), its high bits (multiply-shift), or the high bits of h times the golden ratio (fibonacci) [default: mod]
    #[arg(long, value_parser = one_of(Reduction::ALL, Reduction::name), ignore_case = true)]
    reduce: Option<Reduction>,

    /// Which key moves on when a bucket is full: the new key (fcfs), the one closest to its home (robin-hood) or the oldest (lcfs); it changes the percentiles and the maximum, but not the verdict [default: fcfs]
    #[arg(long, value_parser = choices::policy(), ignore_case = true)]
    policy: Option<Policy>,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Result<Answer, Failure> {
    let Args { buckets, load, hash, key_type, distinct, reduce, policy, .. } = args;
    let bucket_size = Some(args.size.bucket_size);
    let request = Request { bucket_size, buckets, load, hash, key_type, distinct, reduce, policy };
    let mut keys = request.key_set()?;
    let destination = args.output.report()?;
    destination.iter().try_for_each(|report| report.check_is_not(args.keys.path()))?;
    let Summary { blank_lines, padded_keys, .. } = args.keys.read(|key| keys.push(key))?;
    let origin = Origin { name: args.keys.name(), blank_lines, padded_keys };
    let reply = request.answer(keys, origin, &Terminal)?;
    output::present(&reply, args.output.format(), destination)?;
    Ok(if reply.report.is_worse() { Answer::Negative } else { Answer::Done })
}
