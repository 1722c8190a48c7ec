//! The slowest `series` at b = 4, 8 buckets and 32 keys, where every name must end within 5 s, and
//! at a larger order.

use std::path::Path;

use crate::{
    Outcome,
    process::{command, slowest},
};

/// Buckets and keys.
const ORDERS: [(u64, u64); 2] = [(8, 32), (25, 100)];

pub fn run(linprobe: &Path) -> Outcome<()> {
    let listing = String::from_utf8(command(linprobe, "series --format csv").output()?.stdout)?;
    let names = || listing.lines().skip(1).filter_map(|row| row.split(',').next());

    println!("| Order | Slowest name | Time | Most memory |\n|---|---|---:|---:|");
    for (buckets, keys) in ORDERS {
        let (name, cost) = slowest(names(), 3, |name| {
            command(linprobe, &format!("series {name} -b 4 -m {buckets} -n {keys} --format json"))
        })?;
        println!("| b = 4, {buckets} buckets, {keys} keys | {name} | {cost} |");
    }
    Ok(())
}
