//! A loop over `Distribution::sf`, for the Python benchmark to compare with.

use std::{hint::black_box, path::Path, time::Instant};

use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape, Statistic};

use crate::Outcome;

pub fn run(_: &Path) -> Outcome<()> {
    let shape = Shape::new(BucketSize::new(20)?, BucketCount::new(500)?, KeyCount::new(9000))?;
    let law = ExactModel::new(shape).distribution(Statistic::DisplacementFcfs)?;
    let points = Vec::from_iter((0..1_000_000).map(|index| index % 400));
    let seconds = (0..20).map(|_| {
        let start = Instant::now();
        black_box(Vec::from_iter(black_box(&points).iter().map(|&k| law.sf(k))));
        start.elapsed().as_secs_f64()
    });
    println!("{:.3} ms for a million points", 1e3 * seconds.fold(f64::INFINITY, f64::min));
    Ok(())
}
