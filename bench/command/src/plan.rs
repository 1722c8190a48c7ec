//! The slowest `plan`, for both policies, over a grid of keys and bucket sizes.

use std::path::Path;

use crate::{
    Outcome,
    process::{command, slowest},
};

const KEYS: [&str; 6] = ["1e3", "1e4", "1e5", "1e6", "1e9", "1e12"];
const BUDGETS: [&str; 3] =
    ["--hit mean<=1.05 --miss mean<=2", "--hit p99.9<=2 --miss p99<=4", "--max-reads 16 --no-wrap"];

pub fn run(linprobe: &Path) -> Outcome<()> {
    println!("| Budgets | b | Slowest | Time | Most memory |\n|---|---|---|---:|---:|");
    for budgets in BUDGETS {
        for (name, sizes) in [("up to 256", &[1, 8, 40, 256][..]), ("4096", &[4096])] {
            let tables = sizes.iter().flat_map(|b| KEYS.map(|n| format!("-b {b} -n {n}")));
            let (table, cost) =
                slowest(tables, 3, |table| command(linprobe, &format!("plan {table} {budgets}")))?;
            println!("| `{budgets}` | {name} | `{table}` | {cost} |");
        }
    }
    Ok(())
}
