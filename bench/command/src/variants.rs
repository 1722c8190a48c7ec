//! The slowest answers for probe limits, repeated keys and other probing schemes.

use std::path::Path;

use crate::{
    Outcome,
    process::{command, measure},
};

const LINES: [&str; 8] = [
    "analyze -b 8 --load 0.9 --probe-limit 2",
    "analyze -b 128 --load 1.2 --probe-limit 64",
    "plan -n 1M -b 8 --probe-limit 2 --dropped 0.01",
    "plan -n 1M -b 128 --probe-limit 64 --dropped 0.01",
    "simulate -b 128 -m 1000 --load 1.2 --probe-limit 64",
    "analyze -b 8 --load 0.9 --copies 1:0.5,2:0.3,8:0.2",
    "compare -b 8 --load 0.875",
    "compare -b 1024 --load 0.97",
];

pub fn run(linprobe: &Path) -> Outcome<()> {
    println!("| Command | Time | Memory |\n|---|---:|---:|");
    for line in LINES {
        println!("| `{line}` | {} |", measure(&mut command(linprobe, line), 3)?);
    }
    Ok(())
}
