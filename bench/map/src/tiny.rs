//! Many maps of a few entries each, grown from empty.

use std::{hint::black_box, time::Instant};

use crate::{
    loops,
    maps::{Map, Ours, Peer},
    workload::{Value, Workload},
};

const LONGEST: usize = 16;
const SEARCHES: usize = 1 << 18;
const ROUNDS: usize = 5;

/// As many maps as fit the second level of the cache, and as many as fit none.
const COUNTS: [usize; 2] = [1000, 300_000];

/// For each map its bytes, itself included, and nanoseconds to build it and for a hit.
fn measure<W: Workload, M: Map<W>>(workload: &W, count: usize, len: usize) -> [f64; 3] {
    let build = |map: usize| {
        let mut built = M::sized_for(0);
        (0..len).for_each(|entry| built.put(workload.key(map * len + entry), W::Value::ONE));
        built
    };
    let start = Instant::now();
    let maps: Vec<M> = black_box((0..count).map(build).collect());
    let building = start.elapsed().as_secs_f64() / count as f64;

    let mut rng = fastrand::Rng::with_seed(len as u64);
    let entries = (0..SEARCHES).map(|_| rng.usize(..count * len));
    let searches: Vec<_> = entries.map(|entry| (entry / len, workload.key(entry))).collect();
    let hit = loops::search_many(&maps, &searches).min(loops::search_many(&maps, &searches));
    [(size_of::<M>() + maps[0].bytes()) as f64, building * 1e9, hit * 1e9 / SEARCHES as f64]
}

/// Prints the geometric mean over the lengths, and the worst ratio at any.
pub fn report<W: Workload>(workload: &W) {
    println!("| Maps | | Ratio | | Worst length |\n|---:|---|---:|---|---:|");
    for count in COUNTS {
        let mut least = [[[f64::INFINITY; 2]; LONGEST]; 3];
        for len in (0..ROUNDS).flat_map(|_| 1..=LONGEST) {
            let sides = [measure::<W, Ours<W>>, measure::<W, Peer<W>>];
            for (side, measure) in sides.into_iter().enumerate() {
                for (row, cost) in least.iter_mut().zip(measure(workload, count, len)) {
                    row[len - 1][side] = cost.min(row[len - 1][side]);
                }
            }
        }
        for (name, row) in ["bytes", "build", "hit"].into_iter().zip(least) {
            let [ours, peer] = [0, 1].map(|side| {
                (row.iter().map(|costs| costs[side].ln()).sum::<f64>() / LONGEST as f64).exp()
            });
            let worst = row.iter().map(|[ours, peer]| ours / peer).fold(0.0, f64::max);
            let ratio = ours / peer;
            println!("| {count} | {name} | **{ratio:.2}** | {ours:.1} / {peer:.1} | {worst:.2} |");
        }
    }
}
