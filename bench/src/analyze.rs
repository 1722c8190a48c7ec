//! The slowest `analyze` over a grid of shapes.

use std::path::Path;

use crate::{
    Outcome,
    process::{command, measure},
};

const BUCKET_SIZES: [u64; 10] = [1, 2, 8, 20, 63, 64, 256, 1024, 4095, 4096];
const LOADS: [f64; 9] = [1e-9, 0.1, 0.5, 0.8, 0.9, 0.95, 0.99, 0.999, 0.9999];

pub fn run(linprobe: &Path) -> Outcome<()> {
    let mut grid = Vec::new();
    for b in BUCKET_SIZES {
        for load in LOADS {
            let cost =
                measure(&mut command(linprobe, &format!("analyze -b {b} --load {load}")), 3)?;
            grid.push((b, load, cost));
        }
    }
    println!("| Shapes | Slowest | Time | Most memory |\n|---|---|---:|---:|");
    for (largest, highest) in [(64, 0.99), (4096, 0.9999)] {
        let within = || grid.iter().filter(|&&(b, load, _)| b <= largest && load <= highest);
        let slowest = within().max_by(|a, b| a.2.seconds.total_cmp(&b.2.seconds));
        let &(b, load, mut cost) = slowest.ok_or("the grid is empty")?;
        cost.megabytes = within().map(|(_, _, cost)| cost.megabytes).fold(0.0, f64::max);
        println!("| b ≤ {largest}, load ≤ {highest} | b = {b}, load {load} | {cost} |");
    }
    Ok(())
}
