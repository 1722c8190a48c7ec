//! `dist` for the laws that take longest, at the edges of their reach.

use std::path::Path;

use crate::{
    Outcome,
    process::{command, measure},
};

const LAWS: [&str; 11] = [
    "miss-keys -b 1 -m 1e9 -n 999873508 --upto 30000",
    "overflow -b 16384 -m 1000 --load 0.97",
    "max-displacement-robin-hood -b 1 -m 2^20 --load 0.909",
    "max-displacement-robin-hood -b 1 -m 2^24 -n 2^24",
    "max-displacement-robin-hood -b 1024 -m 1e6 --load 0.95",
    "max-displacement-fcfs -b 1 -m 2^20 --load 0.9 --at 2000,40000",
    "max-displacement-fcfs -b 16 -m 2^20 --load 0.95 --at 500,10000",
    "longest-block -b 1 -m 2^20 --load 0.9",
    "displacement-lcfs -b 16 --load 0.923",
    "displacement-lcfs -b 1 -m 4096 --load 0.67",
    "displacement-lcfs -b 1 -m 64 -n 64 --rational",
];

pub fn run(linprobe: &Path) -> Outcome<()> {
    println!("| `dist` | Time | Memory |\n|---|---:|---:|");
    for law in LAWS {
        let cost = measure(&mut command(linprobe, &format!("dist {law}")), 1)?;
        println!("| `{law}` | {cost} |");
    }
    Ok(())
}
