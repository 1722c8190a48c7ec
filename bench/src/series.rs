//! The slowest `series` at b = 4, 8 buckets and 32 keys, where every name must end within 5 s, and
//! at a larger order.

use std::path::Path;

use crate::{
    Outcome,
    process::{command, measure},
};

/// Buckets and keys.
const ORDERS: [(u64, u64); 2] = [(8, 32), (25, 100)];

pub fn run(linprobe: &Path) -> Outcome<()> {
    let listing = String::from_utf8(command(linprobe, "series --format csv").output()?.stdout)?;
    let names = || listing.lines().skip(1).filter_map(|row| row.split(',').next());

    println!("| Order | Slowest name | Time | Most memory |\n|---|---|---:|---:|");
    for (buckets, keys) in ORDERS {
        let mut costs = Vec::new();
        for name in names() {
            let arguments = format!("series {name} -b 4 -m {buckets} -n {keys} --format json");
            costs.push((name, measure(&mut command(linprobe, &arguments), 3)?));
        }
        let slowest = costs.iter().max_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
        let &(name, mut cost) = slowest.ok_or("`series` lists no name")?;
        cost.megabytes = costs.iter().map(|(_, cost)| cost.megabytes).fold(0.0, f64::max);
        println!("| b = 4, {buckets} buckets, {keys} keys | {name} | {cost} |");
    }
    Ok(())
}
