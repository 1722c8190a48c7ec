//! Finds shortest paths in a grid of streets: a few across all of it, and many short ones.

use petgraph::{
    algo::{astar, dijkstra},
    graph::{NodeIndex, UnGraph},
};

const SIDE: u32 = 700;

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let streets = (0..SIDE * SIDE).flat_map(|from| [(from, from + 1), (from, from + SIDE)]);
    let city = UnGraph::<(), u32>::from_edges(streets.map(|(a, b)| (a, b, random.u32(1..10))));
    let mut total = 0_u64;
    for _ in 0..4 {
        let start = random.u32(..SIDE * SIDE).into();
        let distances = dijkstra(&city, start, None, |street| *street.weight());
        total += distances.values().map(|&it| u64::from(it)).sum::<u64>();
    }
    for _ in 0..1000 {
        let start = random.u32(..SIDE * (SIDE - 30));
        let goal = NodeIndex::from(start + random.u32(..30) * SIDE + random.u32(..30));
        let path = astar(&city, start.into(), |at| at == goal, |street| *street.weight(), |_| 0);
        total += path.map_or(0, |(length, _)| u64::from(length));
    }
    println!("{total}");
}
