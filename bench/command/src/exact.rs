//! `analyze` with the exact model: two ordinary tables, and the slowest of each part of its reach.

use std::path::Path;

use crate::{
    Outcome,
    process::{command, slowest},
};

type Table = (u64, u64, u64);

/// The fullest table that is an average of the limit model.
fn fullest(b: u64, m: u64) -> Table {
    let slots = b * m;
    (b, m, slots - ((16 * slots).isqrt() + 1).max(slots.div_ceil(10_000)))
}

pub fn run(linprobe: &Path) -> Outcome<()> {
    let counted = [1, 2, 5, 20, 200, 10_000]
        .into_iter()
        .flat_map(|b| [10_000, 19_999, 20_000].map(|n| (b, 20_000 / b, n)));
    let large = |sizes: &[u64]| -> Vec<Table> {
        let buckets = [2, 23, 24, 1000, 30_000, 1 << 30, 1 << 40];
        let tables = sizes.iter().flat_map(|&b| buckets.map(|m| (b, m)));
        tables.filter(|(b, m)| b * m > 20_000).map(|(b, m)| fullest(b, m)).collect()
    };
    let crowded = |sizes: &[u64], slots: &[u64]| -> Vec<Table> {
        let tables = sizes.iter().flat_map(|&b| slots.iter().map(move |&slots| (b, slots)));
        let free = |slots: u64| [0, 1, 3 * slots.isqrt()];
        tables.flat_map(|(b, slots)| free(slots).map(|free| (b, slots / b, slots - free))).collect()
    };
    let parts = [
        ("the README's", vec![(20, 500, 9000)]),
        ("10⁹ buckets at load 0.9", vec![(16, 1_000_000_000, 14_400_000_000)]),
        ("up to 20,000 slots", counted.collect()),
        ("larger, b ≤ 4096", large(&[1, 16, 256, 4096])),
        ("larger, b = 2¹⁷", large(&[1 << 17])),
        ("larger, b = 2²⁰", large(&[1 << 20])),
        ("nearly full or full, b ≤ 256", crowded(&[1, 256], &[1 << 24])),
        ("nearly full or full, b ≤ 4096", crowded(&[1, 4096], &[1 << 18, 1 << 40])),
    ];

    println!("| Tables | Slowest: b, m, n | Time | Most memory |\n|---|---|---:|---:|");
    for (name, tables) in parts {
        let runs = if tables.len() > 1 { 1 } else { 3 };
        let ((b, m, n), cost) = slowest(tables, runs, |(b, m, n)| {
            command(linprobe, &format!("analyze -b {b} -m {m} -n {n}"))
        })?;
        println!("| {name} | {b}, {m}, {n} | {cost} |");
    }
    Ok(())
}
