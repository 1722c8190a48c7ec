//! The size of a default file, and its reads, for records of each length. Nothing is timed.

use std::path::Path;

use linprobe_file::{BuildOptions, Builder, Reader};

use crate::{
    data::{Data, random_key},
    outcome::Outcome,
};

/// About the bytes in each set of random records.
const BYTES: u64 = 50_000_000;

pub fn print(folder: &Path) -> Outcome<()> {
    println!(
        "\n| Records | File over raw | Read | Reads a hit | Reads a miss | Pages a hit | Spilled |"
    );
    println!("|---|---:|---:|---:|---:|---:|---:|");
    let path = folder.join("sizes");
    for length in [8, 50, 100, 300, 600, 1000, 1500, 3000, 10_000] {
        row(&format!("values of {length} bytes"), &path, "none", |builder| {
            add_random(builder, BYTES / (16 + length), || length as usize)
        })?;
    }
    row("log-normal, median 200, σ = 1", &path, "none", |builder| {
        let mut random = fastrand::Rng::with_seed(1957);
        add_random(builder, BYTES / 346, || {
            let (radius, turn) = ((-2.0 * (1.0 - random.f64()).ln()).sqrt(), random.f64());
            (200.0 * (radius * (std::f64::consts::TAU * turn).cos()).exp()) as usize
        })
    })?;
    let debian = Data::named("debian")?;
    for (name, compression) in [("Debian's packages", "none"), ("the same with zstd", "zstd")] {
        row(name, &path, compression, |builder| {
            debian.for_each(|key, value| Ok(builder.add(key, value)?))
        })?;
    }
    Ok(())
}

fn add_random(
    builder: &mut Builder,
    records: u64,
    mut length: impl FnMut() -> usize,
) -> Outcome<()> {
    (0..records).try_for_each(|index| Ok(builder.add(&random_key(index), &vec![b'v'; length()])?))
}

fn row(
    name: &str,
    path: &Path,
    compression: &str,
    add: impl FnOnce(&mut Builder) -> Outcome<()>,
) -> Outcome<()> {
    let mut builder = BuildOptions::new().compression(compression.parse()?).create(path)?;
    add(&mut builder)?;
    let layout = builder.finish()?;
    let (measured, predicted) = (Reader::open(path)?.measured_costs()?, layout.predicted_costs()?);
    let hit = |cost: Option<f64>| cost.unwrap_or(f64::NAN);
    println!(
        "| {name} | {:.3} | {} KiB | {:.3} ({:.3}) | {:.3} ({:.3}) | {:.2} | {:.2}% |",
        layout.file_size() as f64 / layout.raw_size().ok_or("no raw size")? as f64,
        layout.read_size() / 1024,
        hit(measured.reads_per_hit),
        hit(predicted.reads_per_hit),
        measured.reads_per_miss,
        predicted.reads_per_miss,
        hit(measured.per_hit),
        100.0 * layout.spilled_keys() as f64 / layout.keys() as f64,
    );
    Ok(())
}
