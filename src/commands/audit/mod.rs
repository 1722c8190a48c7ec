//! `linprobe audit`

mod costs;
mod figures;
mod key_type;
mod page;
mod report;

use linprobe_model::{BucketCount, KeyCount, Policy, Shape};
use linprobe_records::Summary;
use linprobe_sim::{Auditor, HashFunction, KeySet, KeySetBuilder, Reduction, Verdict};

use self::{costs::CostFields, key_type::KeyType, report::Findings};
use crate::{
    failure::{Answer, Failure},
    input::{key_file::KeyFile, names, outputs::OutputArgs, shape::TableArgs},
    output::{self, Format, fields::Source, number::counted, progress::Progress},
};

/// Check whether a hash spreads your keys as well as a random one would
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("size").args(["buckets", "load"]).required(true),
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
    table: TableArgs,

    /// The hash to audit [default: rank all that take the key type]
    #[arg(long, value_parser = names::hash(), ignore_case = true)]
    hash: Option<HashFunction>,

    /// Whether the hashes take a key's text, or the eight bytes of an integer [default: text, but for splitmix64]
    #[arg(long, value_name = "TYPE", ignore_case = true)]
    key_type: Option<KeyType>,

    /// Each line is another key, so equal values are collisions and not repeats
    #[arg(long)]
    distinct: bool,

    /// How a hash picks a bucket: by h mod M, its low bits, its high bits, or those of a multiple
    #[arg(long, default_value = "mod", value_parser = names::reduction(), ignore_case = true)]
    reduce: Reduction,

    /// The policy for the tail and maximum
    #[arg(long, default_value = "fcfs", value_parser = names::policy(), ignore_case = true)]
    policy: Policy,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    if let Some(buckets) = args.table.buckets {
        args.reduce.check(buckets)?;
    }
    let key_type = KeyType::settle(args.key_type, args.hash)?;
    let destination = args.output.report()?;
    destination.iter().try_for_each(|report| report.check_is_not(args.keys.path()))?;
    let (keys, Summary { blank_lines, padded_keys, .. }) = read_keys(args, key_type)?;

    let progress = Progress::spinner("comparing with random tables");
    let auditor = Auditor::new(
        &keys,
        args.table.bucket_size(),
        buckets(args, &keys, &progress)?,
        args.policy,
    )?;
    let (audit, ranking) = match args.hash {
        Some(hash) => (auditor.audit(hash, args.reduce)?, None),
        None => auditor.rank(args.reduce).map(|ranking| (ranking[0], Some(ranking)))?,
    };
    let is_worse = audit.verdict == Verdict::Worse;
    let remedy = if is_worse { auditor.remedy(&audit)? } else { None };
    let expected = auditor.expected()?;
    let shape = auditor.shape();
    drop(progress);

    let is_identity = args.hash == Some(HashFunction::Identity);
    if padded_keys > 0 && !is_identity && key_type == KeyType::Text {
        let lines = counted(padded_keys, "line");
        output::note(&format!("spaces at the start or end of {lines} are kept as part of the key"));
    }
    let findings = Findings {
        model: Source::Exact,
        tail_model: source(expected.has_exact_percentiles),
        max_model: source(expected.has_exact_max_displacement),
        longest_block_model: source(expected.has_exact_longest_block),
        shape: shape.into(),
        duplicates: keys.duplicates(),
        blank_lines,
        key_type,
        collisions: args.distinct.then(|| keys.collisions()),
        verdict_is_conditional: is_identity && keys.duplicates() > 0,
        policy: args.policy,
        audit: audit.into(),
        expected: CostFields::new(expected, |extreme| extreme),
        suggestion: remedy.map(Into::into),
        ranking: ranking.as_ref().map(|audits| audits.iter().map(|&it| it.into()).collect()),
    };
    if !matches!(args.output.format(), Format::Table) {
        findings.condition().iter().for_each(|condition| output::note(condition));
    }
    output::print(&findings, args.output.format())?;
    if let Some(destination) = destination {
        let audits = ranking.unwrap_or(vec![audit]);
        destination.write_page(|| page::of(&findings, &args.keys.name(), &auditor, &audits))?;
    }
    Ok(if is_worse { Answer::Negative } else { Answer::Done })
}

fn read_keys(args: &Args, key_type: KeyType) -> Result<(KeySet, Summary), Failure> {
    let keys = match (key_type, args.hash) {
        (KeyType::U64, _) => KeySetBuilder::of_u64(),
        (KeyType::Text, Some(HashFunction::Identity)) => KeySetBuilder::of_integers(),
        (KeyType::Text, _) => KeySetBuilder::of_text(),
    };
    let mut keys = if args.distinct { keys.distinct() } else { keys };
    let summary = args.keys.read(|key| keys.push(key))?;
    let _progress = Progress::spinner("dropping repeated keys");
    let keys = keys.finish()?;
    if keys.is_empty() {
        let name = args.keys.name();
        return Err(Failure::input(format!("{name} is empty; there are no keys to audit")));
    }
    Ok((keys, summary))
}

/// `-m`, or the fewest buckets that keep to `--load` and suit the reduction.
fn buckets(args: &Args, keys: &KeySet, progress: &Progress) -> Result<BucketCount, Failure> {
    let Some(load) = args.table.load else {
        return args.table.buckets.ok_or_else(|| Failure::input("give -m or --load"));
    };
    let fewest =
        Shape::for_keys(args.table.bucket_size(), KeyCount::new(keys.len()), load)?.buckets();
    match fewest.get().checked_next_power_of_two() {
        Some(rounded) if args.reduce.check(fewest).is_err() => {
            let (reduce, fewest) = (args.reduce, fewest.get());
            progress
                .note(&format!("{reduce} needs a power of two: {fewest} buckets become {rounded}"));
            Ok(BucketCount::new(rounded)?)
        }
        _ => Ok(fewest),
    }
}

fn source(is_exact: bool) -> Source {
    if is_exact { Source::Exact } else { Source::Simulation }
}
