//! Measures linprobe-map beside hashbrown and Boost, and prints the tables of `docs/reference/benchmarks.md`.
//!
//! Arguments name workloads, sizes and rows. Where none of a kind is named, all of them run.

mod boost;
mod levels;
mod loops;
mod maps;
mod measure;
mod row;
mod tiny;
mod workload;

use std::{env, error::Error, hash::RandomState, marker::PhantomData};

use boost::Boost;
use measure::Comparison;
use row::Row;
use workload::{Integers, Words, Workload};

type Outcome = Result<(), Box<dyn Error>>;
type Selection<T> = [(&'static str, T)];
type Section = fn(&Selection<f64>, &Selection<Row>) -> Outcome;

const WORKLOADS: [(&str, Section); 7] = [
    ("pairs", |scales, rows| report(&Integers::<u64>(PhantomData), scales, rows)),
    ("words", |scales, rows| report(&Words::load()?, scales, &without_copies(rows))),
    ("wide", |scales, rows| {
        report(&Integers::<[u64; 8]>(PhantomData), scales, &without_copies(rows))
    }),
    ("siphash", |scales, rows| {
        report(&Integers::<u64, RandomState>(PhantomData), scales, &without_copies(rows))
    }),
    ("boost", report_boost),
    ("levels", |_, _| {
        levels::report();
        Ok(())
    }),
    ("tiny", |_, _| {
        tiny::report(&Integers::<u64>(PhantomData));
        Ok(())
    }),
];

const SCALES: [(&str, f64); 3] = [("1e3", 1e3), ("1e5", 1e5), ("1e7", 1e7)];

/// The sizes in one doubling.
const STEPS: usize = 6;

fn main() -> Outcome {
    let mut arguments: Vec<String> = env::args().skip(1).collect();
    let workloads = select(&WORKLOADS, &mut arguments);
    let scales = select(&SCALES, &mut arguments);
    let rows = select(&Row::ALL, &mut arguments);
    if let Some(unknown) = arguments.first() {
        return Err(format!("there is no workload, size or row '{unknown}'").into());
    }
    for (name, section) in workloads {
        println!("\n## {name}\n");
        section(&scales, &rows)?;
    }
    Ok(())
}

/// Takes the names of `choices` out of `arguments`.
fn select<T: Copy>(choices: &Selection<T>, arguments: &mut Vec<String>) -> Vec<(&'static str, T)> {
    let is_choice = |argument: &mut String| choices.iter().any(|(name, _)| name == argument);
    let named: Vec<String> = arguments.extract_if(.., is_choice).collect();
    let is_named = |name: &str| named.is_empty() || named.iter().any(|other| other == name);
    choices.iter().copied().filter(|(name, _)| is_named(name)).collect()
}

/// The rows on copying test the order of the keys, whatever their type, so one workload has them.
fn without_copies(rows: &Selection<Row>) -> Vec<(&'static str, Row)> {
    rows.iter().copied().filter(|&(_, row)| row < Row::Copy).collect()
}

/// Sizes that span one doubling around `scale`. They lie midway between the steps that lead from
/// one of hashbrown's capacities to the next, so it gets neither its best size nor its worst.
fn sizes(scale: f64) -> [usize; STEPS] {
    let steps = STEPS as f64;
    let first = ((scale / 7.0).log2() * steps - steps / 2.0).round() + 0.5;
    std::array::from_fn(|step| (7.0 * ((first + step as f64) / steps).exp2()) as usize)
}

fn report(workload: &impl Workload, scales: &Selection<f64>, rows: &Selection<Row>) -> Outcome {
    print_table(scales, rows, |len, rows| measure::compare(workload, len, rows));
    Ok(())
}

fn report_boost(scales: &Selection<f64>, rows: &Selection<Row>) -> Outcome {
    let (peer, pairs) = (Boost::compile()?, Integers::<u64>(PhantomData));
    let rows: Vec<_> = rows.iter().copied().filter(|(_, row)| boost::ROWS.contains(row)).collect();
    print_table(scales, &rows, |len, rows| {
        measure::compare_with(|len| peer.measure(len), &pairs, len, rows)
    });
    Ok(())
}

fn print_table(
    scales: &Selection<f64>,
    rows: &Selection<Row>,
    compare: impl Fn(usize, &[Row]) -> Comparison,
) {
    let wanted: Vec<Row> = rows.iter().map(|&(_, row)| row).collect();
    let columns: Vec<_> =
        scales.iter().map(|&(_, scale)| sizes(scale).map(|len| compare(len, &wanted))).collect();

    let headings: String = scales.iter().map(|(name, _)| format!(" {name} | |")).collect();
    println!("| |{headings}\n|---|{}", "---:|---|".repeat(scales.len()));
    for &(name, row) in rows {
        print!("| {name} |");
        for column in &columns {
            let [ours, peer] = [0, 1].map(|side| {
                let logarithms = column.iter().map(|costs| costs[&row][side].ln());
                (logarithms.sum::<f64>() / STEPS as f64).exp() * row.unit()
            });
            print!(" **{:.2}** | {ours:.1} / {peer:.1} |", ours / peer);
        }
        println!();
    }
}
