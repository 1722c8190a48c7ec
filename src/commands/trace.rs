//! `linprobe trace`

use std::io::{self, Write};

use linprobe_model::{BucketCount, KeyCount, Policy, Shape};
use linprobe_reports::{
    Failure,
    flags::{
        count, names,
        shape::{self, BucketSizeArg, WrapArg},
    },
    show::{
        Csv, Report,
        fields::by_name,
        grid::{TERMINAL_WIDTH, paragraph},
        number::counted,
        search::policy_title,
    },
};
use linprobe_sim::{Insertion, Table, Wrap};
use serde::Serialize;

use crate::{exit::Answer, input::outputs::FormatArg, output};

/// Every slot is drawn after every key.
const MOST_SLOTS: u64 = 2048;

/// Draw a small table after each insertion
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  linprobe trace -b 2 -m 10 --policy robin-hood 69 18 78 49 79 38 58
  linprobe trace -b 1 -m 4 --no-wrap 2 6 10")]
pub struct Args {
    /// Whole numbers; a key's home is key mod M
    #[arg(required = true, value_name = "KEY", value_parser = count::parse, allow_negative_numbers = true)]
    keys: Vec<u64>,

    #[command(flatten)]
    size: BucketSizeArg,

    /// Buckets in the table
    #[arg(short = 'm', long, value_name = "M", value_parser = shape::buckets, allow_hyphen_values = true)]
    buckets: BucketCount,

    /// Which key leaves a full bucket
    #[arg(long, default_value = "fcfs", value_parser = names::policy(), ignore_case = true)]
    policy: Policy,

    #[command(flatten)]
    wrap: WrapArg,

    #[command(flatten)]
    output: FormatArg,
}

#[derive(Serialize)]
struct Trace {
    bucket_size: u64,
    buckets: u64,
    #[serde(serialize_with = "by_name")]
    policy: Policy,
    wrap: bool,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    key: u64,
    home: u64,
    already_present: bool,
    moves: Vec<Move>,
    lost: Option<u64>,
    /// The keys of each bucket afterwards.
    table: Vec<Vec<u64>>,
}

#[derive(Serialize)]
struct Move {
    key: u64,
    from: u64,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let slots = Shape::new(args.size.bucket_size, args.buckets, KeyCount::new(0))?.slots();
    if slots > MOST_SLOTS {
        return Err(Failure::input(format!(
            "a table of {slots} slots is too large to draw; the limit is {MOST_SLOTS}, and \
             `linprobe simulate` takes larger ones"
        )));
    }
    let wrap = args.wrap.get();
    let mut table = Table::new(args.size.bucket_size, args.buckets, args.policy, wrap)?;
    let mut steps = Vec::new();
    for &key in &args.keys {
        let mut moves = Vec::new();
        let insertion = table
            .insert_and_watch(key, |step| moves.push(Move { key: step.key, from: step.from }))?;
        steps.push(Step {
            key,
            home: table.home(key),
            already_present: insertion == Insertion::AlreadyPresent,
            moves,
            lost: if let Insertion::Lost(lost) = insertion { Some(lost) } else { None },
            table: table.buckets().map(<[u64]>::to_vec).collect(),
        });
    }
    let trace = Trace {
        bucket_size: args.size.bucket_size.get(),
        buckets: args.buckets.get(),
        policy: args.policy,
        wrap: wrap == Wrap::Around,
        steps,
    };
    output::print(&trace, args.output.format)?;
    Ok(Answer::Done)
}

impl Step {
    fn in_words(&self) -> String {
        let mut events: Vec<String> =
            self.moves.iter().map(|Move { key, from }| format!("{key} leaves {from}")).collect();
        events.extend(self.lost.map(|key| format!("{key} is lost")));
        events.extend(self.already_present.then(|| "already there".to_owned()));
        let colon = if events.is_empty() { "" } else { ": " };
        format!("Insert {}, home {}{colon}{}", self.key, self.home, events.join(", "))
    }

    fn placed(&self, key: u64) -> bool {
        !self.already_present && (key == self.key || self.moves.iter().any(|step| step.key == key))
    }

    /// A column for each bucket, in as many bands as the terminal's width needs.
    fn draw(&self, out: &mut dyn Write, bucket_size: usize, width: usize) -> io::Result<()> {
        let per_band = TERMINAL_WIDTH / (width + 2);
        for (band, buckets) in self.table.chunks(per_band).enumerate() {
            let mut line = |cell: &dyn Fn(usize, &[u64]) -> String| {
                let cells = buckets.iter().enumerate();
                let cells = cells.map(|(i, keys)| format!("{:>1$}", cell(i, keys), width + 2));
                writeln!(out, "{}", cells.collect::<String>().trim_end())
            };
            line(&|column, _| format!("{} ", band * per_band + column))?;
            line(&|_, _| "-".repeat(width) + " ")?;
            for slot in 0..bucket_size {
                line(&|_, keys| match keys.get(slot) {
                    Some(&key) => format!("{key}{}", if self.placed(key) { '*' } else { ' ' }),
                    None => ". ".to_owned(),
                })?;
            }
        }
        Ok(())
    }
}

impl Report for Trace {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let (buckets, slots) = (counted(self.buckets, "bucket"), counted(self.bucket_size, "slot"));
        writeln!(
            out,
            "{buckets} of {slots} under {}; * marks a key just placed",
            policy_title(self.policy)
        )?;
        let widest = self.steps.iter().map(|step| step.key).fold(self.buckets - 1, u64::max);
        for step in &self.steps {
            writeln!(out)?;
            paragraph(out, &step.in_words())?;
            step.draw(out, self.bucket_size as usize, widest.to_string().len())?;
        }
        Ok(())
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(["step", "inserted", "bucket", "slot", "key"])?;
        for (number, step) in (1_u64..).zip(&self.steps) {
            for (bucket, keys) in step.table.iter().enumerate() {
                for (slot, key) in keys.iter().enumerate() {
                    csv.serialize((number, step.key, bucket, slot, key))?;
                }
            }
        }
        Ok(())
    }
}
