//! `simulate` beside the reference table, on one thread.

use std::{env, hint::black_box, path::Path};

use linprobe_model::{BucketCount, BucketSize, Policy};
use linprobe_sim::{Table, Wrap};
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

use crate::{
    Outcome,
    process::{command, measure},
};

/// Makes this program the reference table's side, so that both sides are whole processes.
pub const REFERENCE_VERB: &str = "fill-reference-tables";

const KEYS_PER_RUN: u64 = 4_500_000;

/// Bucket size, buckets and keys.
const SHAPES: [(u64, u64, u64); 6] = [
    (1, 1000, 900),
    (1, 1_000_000, 900_000),
    (4, 250_000, 900_000),
    (20, 500, 9000),
    (20, 250_000, 4_500_000),
    (256, 4000, 900_000),
];

pub fn run(linprobe: &Path) -> Outcome<()> {
    println!("| b | m | n | Policy | Keys/s | Against fill and measure | Against fill alone |");
    println!("|---:|---:|---:|---|---:|---:|---:|");
    for (b, m, n) in SHAPES {
        for policy in [Policy::Fcfs, Policy::RobinHood] {
            let trials = KEYS_PER_RUN / n;
            let ours = format!("simulate -b {b} -m {m} -n {n} --trials {trials} --policy {policy}");
            let ours = measure(command(linprobe, &ours).args(["--threads", "1"]), 3)?.seconds;
            let ratio = |measures: bool| -> Outcome<f64> {
                let theirs = format!("{REFERENCE_VERB} {policy} {b} {m} {n} {trials} {measures}");
                Ok(measure(&mut command(&env::current_exe()?, &theirs), 3)?.seconds / ours)
            };
            let rate = (n * trials) as f64 / ours / 1e6;
            let (both, fill) = (ratio(true)?, ratio(false)?);
            println!("| {b} | {m} | {n} | {policy} | {rate:.0} M | {both:.1}× | {fill:.1}× |");
        }
    }

    let line = "simulate -b 20 -m 55555556 -n 1e9 --trials 2";
    println!("\n| Command | Time | Memory |\n|---|---:|---:|");
    println!("| `{line}` | {} |", measure(&mut command(linprobe, line), 1)?);
    Ok(())
}

/// Takes a policy, b, m, n, the number of tables, and whether to measure each as `simulate` does.
pub fn fill_reference_tables(arguments: &[String]) -> Outcome<()> {
    let [policy, b, m, n, trials, measures] = arguments else {
        return Err("expected a policy, b, m, n, the number of tables and true or false".into());
    };
    let (size, buckets) = (BucketSize::new(b.parse()?)?, BucketCount::new(m.parse()?)?);
    for trial in 0..trials.parse()? {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(trial);
        let mut table = Table::new(size, buckets, policy.parse()?, Wrap::Around)?;
        for _ in 0..n.parse::<u64>()? {
            table.insert(random.next_u64())?;
        }
        black_box(measures.parse::<bool>()?.then(|| table.measure()));
        black_box(table);
    }
    Ok(())
}
