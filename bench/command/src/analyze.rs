//! The slowest `analyze` over a grid of shapes.

use std::path::Path;

use crate::{
    Outcome,
    process::{command, slowest},
};

const BUCKET_SIZES: [u64; 10] = [1, 2, 8, 20, 63, 64, 256, 1024, 4095, 4096];
const LOADS: [f64; 9] = [1e-9, 0.1, 0.5, 0.8, 0.9, 0.95, 0.99, 0.999, 0.9999];

pub fn run(linprobe: &Path) -> Outcome<()> {
    println!("| Shapes | Slowest | Time | Most memory |\n|---|---|---:|---:|");
    for (largest, highest) in [(64, 0.99), (4096, 0.9999)] {
        let grid = BUCKET_SIZES.into_iter().flat_map(|b| LOADS.map(|load| (b, load)));
        let within = grid.filter(|&(b, load)| b <= largest && load <= highest);
        let ((b, load), cost) = slowest(within, 3, |(b, load)| {
            command(linprobe, &format!("analyze -b {b} --load {load}"))
        })?;
        println!("| b ≤ {largest}, load ≤ {highest} | b = {b}, load {load} | {cost} |");
    }
    Ok(())
}
