//! Simulation beside the reference table, on one thread.

use std::{hint::black_box, num::NonZeroUsize, path::Path, time::Instant};

use linprobe_sim::{BucketCount, BucketSize, KeyCount, Policy, Shape, Simulation, Table, Wrap};
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

use crate::{
    Outcome,
    process::{command, measure},
};

const KEYS_PER_RUN: u64 = 4_500_000;
const ROUNDS: usize = 3;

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
    println!("| b | m | n | Policy | Keys/s | Equal work | Fill alone | Whole command |");
    println!("|---:|---:|---:|---|---:|---:|---:|---:|");
    for (b, m, n) in SHAPES {
        let shape = Shape::new(BucketSize::new(b)?, BucketCount::new(m)?, KeyCount::new(n))?;
        let trials = KEYS_PER_RUN / n;
        for policy in [Policy::Fcfs, Policy::RobinHood] {
            let simulation =
                Simulation::new(shape).policy(policy).trials(trials).threads(NonZeroUsize::MIN);
            let line = format!("simulate -b {b} -m {m} -n {n} --trials {trials} --policy {policy}");
            let [whole, ours, both, fill] = least_seconds([
                &|| measure(command(linprobe, &line).args(["--threads", "1"]), 1).map(drop),
                &|| Ok(simulation.run().map(|outcome| drop(black_box(outcome)))?),
                &|| fill_reference(shape, policy, trials, |table| drop(black_box(table.measure()))),
                &|| fill_reference(shape, policy, trials, |_| ()),
            ])?;
            let rate = (n * trials) as f64 / ours / 1e6;
            let ratios = [both / ours, fill / ours, both / whole].map(|it| format!("{it:.1}×"));
            println!("| {b} | {m} | {n} | {policy} | {rate:.0} M | {} |", ratios.join(" | "));
        }
    }

    let line = "simulate -b 20 -m 55555556 -n 1e9 --trials 2";
    println!("\n| Command | Time | Memory |\n|---|---:|---:|");
    println!("| `{line}` | {} |", measure(&mut command(linprobe, line), 1)?);
    Ok(())
}

/// The jobs take turns, so that a slow spell of the machine falls on all of them.
fn least_seconds<const N: usize>(jobs: [&dyn Fn() -> Outcome<()>; N]) -> Outcome<[f64; N]> {
    let mut least = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (job, least) in jobs.iter().zip(&mut least) {
            let start = Instant::now();
            job()?;
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    Ok(least)
}

fn fill_reference(shape: Shape, policy: Policy, trials: u64, then: fn(&Table)) -> Outcome<()> {
    for trial in 0..trials {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(trial);
        let mut table = Table::new(shape.bucket_size(), shape.buckets(), policy, Wrap::Around)?;
        for _ in 0..shape.keys().get() {
            table.insert(random.next_u64())?;
        }
        then(black_box(&table));
    }
    Ok(())
}
