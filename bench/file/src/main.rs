//! Prints the tables of `docs/reference/benchmarks.md`.
//!
//! Arguments are data sets, `words`, `debian` or a number of records, and then perhaps `--` and the
//! stores to take. `sizes` stands for linprobe's size and reads at each length of record. With no
//! argument it takes them all, with 10⁷ records.

mod data;
mod outcome;
mod read_ahead;
mod sizes;
mod stores;

use std::{env, fs, path::Path, process::Command, time::Instant};

use self::{data::Data, outcome::Outcome, stores::Way};

const BUILD_VERB: &str = "build-once";
const WARM_LOOKUPS: usize = 1_000_000;
const COLD_LOOKUPS: usize = 1000;
const ROUNDS: usize = 5;

fn main() -> Outcome<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let [BUILD_VERB, store, path, data] = arguments[..] {
        return build_once(store, Path::new(path), &Data::named(data)?);
    }
    let mut parts = arguments.split(|&word| word == "--");
    let sets = parts
        .next()
        .filter(|sets| !sets.is_empty())
        .unwrap_or(&["words", "1e7", "debian", "sizes"]);
    let stores = parts.next().unwrap_or(&stores::NAMES);
    if let Some(unknown) = stores.iter().find(|store| !stores::NAMES.contains(store)) {
        return Err(format!("there is no store '{unknown}'").into());
    }
    // Beside the executable, since a temporary folder may be in memory.
    let parent = env::current_exe()?.parent().ok_or("no folder")?.to_owned();
    sets.iter().try_for_each(|&set| {
        let folder = tempfile::tempdir_in(&parent)?;
        // The other sets' values are too short, or too alike, for compression to mean anything.
        let stores =
            stores.iter().copied().filter(|store| set == "debian" || !store.ends_with("zstd"));
        match set {
            "sizes" => sizes::print(folder.path()),
            _ => compare(set, &Vec::from_iter(stores), folder.path()),
        }
    })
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

/// Seconds and megabytes.
fn build(store: &str, path: &Path, set: &str) -> Outcome<[f64; 2]> {
    if path.exists() {
        fs::remove_file(path)?;
    }
    let child =
        Command::new(env::current_exe()?).args([BUILD_VERB, store]).arg(path).arg(set).output()?;
    let figures = String::from_utf8(child.stdout)?;
    let failure = String::from_utf8_lossy(&child.stderr).into_owned();
    let (time, memory) = figures.trim().split_once(' ').ok_or(failure)?;
    Ok([time.parse()?, memory.parse()?])
}

/// The medians of each figure of `measure` for each of `rows`. The rows take turns, so that a slow
/// spell of the machine falls on all alike. One that takes over 10 s gets a single turn.
fn in_turns<R, const N: usize>(
    rows: &[R],
    mut measure: impl FnMut(&R, usize) -> Outcome<[f64; N]>,
) -> Outcome<Vec<[f64; N]>> {
    let mut rounds = vec![(Vec::new(), false); rows.len()];
    for round in 0..ROUNDS {
        for (row, (figures, is_slow)) in rows.iter().zip(&mut rounds).filter(|it| !it.1.1) {
            let start = Instant::now();
            figures.push(measure(row, round)?);
            *is_slow = start.elapsed().as_secs() >= 10;
        }
    }
    let medians = |all: &[[f64; N]]| {
        std::array::from_fn(|index| median(all.iter().map(|it| it[index]).collect()))
    };
    Ok(rounds.iter().map(|(figures, _)| medians(figures)).collect())
}

fn drop_from_cache(path: &Path) -> Outcome<()> {
    Ok(rustix::fs::fadvise(fs::File::open(path)?, 0, None, rustix::fs::Advice::DontNeed)?)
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

fn compare(set: &str, stores: &[&str], folder: &Path) -> Outcome<()> {
    let data = Data::named(set)?;
    let path = |store: &str| folder.join(store);
    let lookups = WARM_LOOKUPS.min(2 * data.len() as usize).max(ROUNDS * COLD_LOOKUPS);
    let mut random = fastrand::Rng::with_seed(1957);
    let [hits, misses] = [0, data.len()].map(|first| {
        (0..lookups).map(|_| data.key(first + random.u64(..data.len()))).collect::<Vec<_>>()
    });
    let [hits, misses] =
        [&hits, &misses].map(|keys| keys.iter().map(Vec::as_slice).collect::<Vec<_>>());

    println!("\n{set}: {} records\n", data.len());
    println!(
        "| Store | Bytes | Build | Memory | Pages a hit | Pages a miss |\n|---|---:|---:|---:|---:|---:|"
    );
    let builds = in_turns(stores, |store, _| build(store, &path(store), set))?;
    for (store, [seconds, megabytes]) in stores.iter().zip(builds) {
        let (bytes, pages) =
            (fs::metadata(path(store))?.len(), stores::pages(store, &path(store), &hits, &misses)?);
        println!("| {store} | {bytes} | {seconds:.3} s | {megabytes:.0} MB | {pages} |");
    }

    let ways = |&store| Way::all_of(store).iter().map(move |&(way, name)| ((store, way), name));
    let rows: Vec<((&str, Way), &str)> = stores.iter().flat_map(ways).collect();
    let cold = in_turns(&rows, |&(row, _), round| {
        let keys = &hits[round * COLD_LOOKUPS..][..COLD_LOOKUPS];
        let [without, with] = [false, true].map(|may_read_ahead| {
            drop_from_cache(&path(row.0))?;
            stores::with_open(row, &path(row.0), may_read_ahead, |lookup| {
                time(lookup, keys, keys.len())
            })
        });
        Ok([1e6 * without?, 1e6 * with?])
    })?;

    // How a file came into the cache decides how quickly it is mapped, so all come the same way.
    for store in stores {
        drop_from_cache(&path(store))?;
        std::io::copy(&mut fs::File::open(path(store))?, &mut std::io::sink())?;
    }
    let warm = in_turns(&rows, |&(row, _), _| {
        // Lookups that make system calls are slow, and do not depend on how many there are.
        let is_slow = matches!(row.1, Way::SafeWithSmallCache | Way::SafeWithoutCache);
        let count = if is_slow { lookups / 5 } else { lookups };
        let (hits, misses) = (&hits[..count], &misses[..count]);
        stores::with_open(row, &path(row.0), true, |lookup| {
            lookup(hits)?;
            lookup(misses)?;
            Ok([1e9 * time(lookup, hits, count)?, 1e9 * time(lookup, misses, 0)?])
        })
    })?;

    println!(
        "\n| Store | Warm hit | Warm miss | Cold hit | With read-ahead |\n|---|---:|---:|---:|---:|"
    );
    for ((((store, _), way), [hit, miss]), [cold, ahead]) in rows.iter().zip(warm).zip(cold) {
        println!("| {store}{way} | {hit:.0} ns | {miss:.0} ns | {cold:.1} µs | {ahead:.1} µs |");
    }
    Ok(())
}
