//! Short ways to make shapes and tables.

use linprobe_model::{BucketCount, BucketSize, KeyCount, Policy, Shape};
use linprobe_sim::{Table, Wrap};

pub fn shape(b: u64, m: u64, n: u64) -> Shape {
    Shape::new(BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap(), KeyCount::new(n)).unwrap()
}

pub fn table(b: u64, m: u64, policy: Policy, wrap: Wrap, keys: &[u64]) -> Table {
    let shape = shape(b, m, 0);
    let mut table = Table::new(shape.bucket_size(), shape.buckets(), policy, wrap).unwrap();
    for &key in keys {
        table.insert(key).unwrap();
    }
    table
}
