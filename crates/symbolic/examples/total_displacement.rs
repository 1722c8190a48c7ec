//! The total displacement of all keys, which is the cost of building a table. The paper has only
//! its mean. Run with `cargo run -p linprobe-symbolic --example total_displacement`.

use linprobe_symbolic::{Error, Order, Series, add, pos, pos_q, seq, solve_system};

/// Tables with buckets of 2 that are not full, where q marks the total displacement.
pub fn tables(order: Order) -> Result<Series, Error> {
    // Clusters with one free slot and with two. Each key hashes to a position of a cluster and
    // goes to its end. If it takes the last slot there, the next cluster is joined on.
    let clusters = solve_system(order, 2, |free| {
        let (one, two) = (&free[0], &free[1]);
        Ok(vec![add(pos_q(one) * one + pos_q(two)), add(pos_q(one) * two) + Series::w(order)])
    })?;
    let cluster = &clusters[0] + &clusters[1];
    // A table wraps around, so it may start at any position of its first cluster.
    Ok(pos(&cluster) * seq(&cluster)?)
}

fn main() -> Result<(), Error> {
    let (buckets, keys) = (5, 8);
    let tables = tables(Order::new(buckets, keys)?)?;
    for (total, count) in tables.counts(buckets, keys)?.iter().enumerate() {
        println!("total displacement {total:2}: {count} tables");
    }
    let sum = |series: Series| series.at_q_one().count(buckets, keys, 0);
    println!("mean {}", sum(tables.diff_q())? / sum(tables)?);
    Ok(())
}
