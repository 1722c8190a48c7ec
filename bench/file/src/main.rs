//! Prints the tables of `docs/benchmarks.md`.
//!
//! Arguments are data sets, `words` or a number of records, and then perhaps `--` and the stores
//! to take. With none it takes `words` and `1e7`, in all stores.

mod data;
mod stores;

use std::{env, error::Error, fs, path::Path, process::Command, time::Instant};

use self::data::Data;

type Outcome<T> = Result<T, Box<dyn Error>>;

const BUILD_VERB: &str = "build-once";
const WARM_LOOKUPS: usize = 1_000_000;
const COLD_LOOKUPS: usize = 1000;
const ROUNDS: usize = 3;

fn main() -> Outcome<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let [BUILD_VERB, store, path, data] = arguments[..] {
        return build_once(store, Path::new(path), &Data::named(data)?);
    }
    let mut parts = arguments.split(|&word| word == "--");
    let sets = parts.next().filter(|sets| !sets.is_empty()).unwrap_or(&["words", "1e7"]);
    let stores = parts.next().unwrap_or(&stores::NAMES);
    if let Some(unknown) = stores.iter().find(|store| !stores::NAMES.contains(store)) {
        return Err(format!("there is no store '{unknown}'").into());
    }
    sets.iter().try_for_each(|set| compare(set, stores))
}

/// Runs in a process of its own, and prints its seconds and the megabytes that it added.
fn build_once(store: &str, path: &Path, data: &Data) -> Outcome<()> {
    let peak = || -> Outcome<f64> {
        let status = fs::read_to_string("/proc/self/status")?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
        Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024e-6)
    };
    // This resets the peak, which reading the words has raised.
    fs::write("/proc/self/clear_refs", "5")?;
    let (before, start) = (peak()?, Instant::now());
    stores::build(store, path, data)?;
    println!("{} {}", start.elapsed().as_secs_f64(), peak()? - before);
    Ok(())
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Seconds and megabytes: the medians of three builds, or of one if it is slow.
fn build(store: &str, path: &Path, set: &str) -> Outcome<(f64, f64)> {
    let (mut seconds, mut megabytes) = (Vec::new(), Vec::new());
    while seconds.len() < ROUNDS && seconds.iter().all(|&seconds| seconds < 10.0) {
        if path.exists() {
            fs::remove_file(path)?;
        }
        let child = Command::new(env::current_exe()?)
            .args([BUILD_VERB, store])
            .arg(path)
            .arg(set)
            .output()?;
        let figures = String::from_utf8(child.stdout)?;
        let failure = String::from_utf8_lossy(&child.stderr).into_owned();
        let (time, memory) = figures.trim().split_once(' ').ok_or(failure)?;
        seconds.push(time.parse()?);
        megabytes.push(memory.parse()?);
    }
    Ok((median(seconds), median(megabytes)))
}

/// The seconds a key, where `expected` of them must be found.
fn time(lookup: &mut stores::Lookup, keys: &[&[u8]], expected: usize) -> Outcome<f64> {
    let start = Instant::now();
    let found = lookup(keys)?;
    if found != expected {
        return Err(format!("{found} keys were found, not {expected}").into());
    }
    Ok(start.elapsed().as_secs_f64() / keys.len() as f64)
}

fn compare(set: &str, stores: &[&str]) -> Outcome<()> {
    let data = Data::named(set)?;
    // Beside the executable, since a temporary folder may be in memory.
    let folder = tempfile::tempdir_in(env::current_exe()?.parent().ok_or("no folder")?)?;
    let path = |store: &str| folder.path().join(store.split(',').next().unwrap_or(store));
    let mut random = fastrand::Rng::with_seed(1957);
    let [hits, misses] = [0, data.len()].map(|first| {
        (0..WARM_LOOKUPS).map(|_| data.key(first + random.u64(..data.len()))).collect::<Vec<_>>()
    });
    let [hits, misses] =
        [&hits, &misses].map(|keys| keys.iter().map(Vec::as_slice).collect::<Vec<_>>());

    println!("\n{set}: {} records\n", data.len());
    println!(
        "| Store | Bytes | Build | Memory | Pages a hit | Pages a miss |\n|---|---:|---:|---:|---:|---:|"
    );
    for store in stores {
        let (seconds, megabytes) = build(store, &path(store), set)?;
        let (bytes, pages) =
            (fs::metadata(path(store))?.len(), stores::pages(store, &path(store), &hits, &misses)?);
        println!("| {store} | {bytes} | {seconds:.3} s | {megabytes:.0} MB | {pages} |");
    }

    println!("\n| Store | Warm hit | Warm miss | Cold hit |\n|---|---:|---:|---:|");
    let batched = stores.contains(&"linprobe").then_some("linprobe, batched");
    for store in batched.iter().chain(stores) {
        let [hit, miss] = stores::with_open(store, &path(store), |lookup| {
            fs::read(path(store))?;
            lookup(&hits)?;
            lookup(&misses)?;
            let mut rounds = |keys, found| {
                (0..ROUNDS).map(|_| time(lookup, keys, found)).collect::<Outcome<_>>()
            };
            Ok([rounds(&hits, hits.len())?, rounds(&misses, 0)?].map(|rounds| 1e9 * median(rounds)))
        })?;
        let cold = hits.chunks(COLD_LOOKUPS).take(ROUNDS).map(|keys| {
            rustix::fs::fadvise(
                fs::File::open(path(store))?,
                0,
                None,
                rustix::fs::Advice::DontNeed,
            )?;
            stores::with_open(store, &path(store), |lookup| time(lookup, keys, keys.len()))
        });
        let cold = 1e6 * median(cold.collect::<Outcome<_>>()?);
        println!("| {store} | {hit:.0} ns | {miss:.0} ns | {cold:.1} µs |");
    }
    Ok(())
}
