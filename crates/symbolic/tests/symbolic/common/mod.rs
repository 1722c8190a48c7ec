//! Counting by brute force, and shorthands.

use linprobe_model::{
    BucketCount, BucketSize, Complex, KeyCount, Policy, RationalModel, Shape, tree_function,
};
use linprobe_sim::{Table, Wrap};
use linprobe_symbolic::{GeneratingFunction, Order, Rational, Series};
use num_complex::Complex64;

/// Bucket sizes, each with the most buckets and keys that are quick to enumerate.
pub const SMALL: [(u64, u64, u64); 5] = [(1, 5, 5), (2, 3, 7), (2, 4, 6), (3, 3, 9), (4, 2, 10)];

pub fn order(buckets: u64, keys: u64) -> Order {
    Order::new(buckets, keys).unwrap()
}

pub fn expand(function: GeneratingFunction, bucket_size: u64, order: Order) -> Series {
    function.expand(bucket_size, order).unwrap()
}

pub fn power(base: u64, exponent: u64) -> Rational {
    Rational::from(base).pow(exponent.try_into().unwrap())
}

pub fn tree(z: Complex64) -> Complex64 {
    let Complex { re, im } = tree_function(Complex::new(z.re, z.im)).unwrap();
    Complex64::new(re, im)
}

/// The sum of the counts of one size.
pub fn total(series: &Series, buckets: u64, keys: u64) -> Rational {
    series.counts(buckets, keys).unwrap().into_iter().sum()
}

/// The mean and the variance of the statistic that q marks.
pub fn moments(series: &Series, buckets: u64, keys: u64) -> (Rational, Rational) {
    let counts = series.counts(buckets, keys).unwrap();
    let moment = |order: u64| {
        let terms = (0..).zip(&counts).map(|(k, count)| power(k, order) * count);
        terms.sum::<Rational>() / total(series, buckets, keys)
    };
    (moment(1), moment(2) - moment(1).pow(2))
}

pub fn rational_model(b: u64, m: u64, n: u64) -> RationalModel {
    let (size, buckets) = (BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap());
    RationalModel::new(Shape::new(size, buckets, KeyCount::new(n)).unwrap()).unwrap()
}

/// One hash sequence, as distinct keys in the order of insertion.
pub struct Sequence {
    pub bucket_size: u64,
    pub buckets: u64,
    pub keys: Vec<u64>,
}

impl Sequence {
    pub fn slots(&self) -> u64 {
        self.bucket_size * self.buckets
    }

    pub fn len(&self) -> u64 {
        self.keys.len() as u64
    }

    /// The table that wraps around, if the keys fit.
    pub fn table(&self, policy: Policy) -> Option<Table> {
        (self.len() <= self.slots()).then(|| self.fill(policy, Wrap::Around))
    }

    /// The table that loses what its last bucket passes on.
    pub fn parking(&self) -> Table {
        self.fill(Policy::Fcfs, Wrap::Never)
    }

    /// The keys in the last bucket and the length of the last block, if that bucket is not full.
    pub fn last_block(&self) -> Option<(u64, u64)> {
        let sizes: Vec<u64> = self.parking().buckets().map(|keys| keys.len() as u64).collect();
        let (&last, others) = sizes.split_last()?;
        let full = others.iter().rev().take_while(|&&size| size == self.bucket_size).count();
        (last < self.bucket_size).then_some((last, full as u64 + 1))
    }

    /// The free slots, if the table is almost full.
    pub fn free_if_almost_full(&self) -> Option<u64> {
        let (last, length) = self.last_block()?;
        (length == self.buckets).then_some(self.bucket_size - last)
    }

    /// The displacement of each key whose home is one to `keep`.
    pub fn displacements(&self, policy: Policy, keep: impl Fn(u64) -> bool) -> Vec<u64> {
        let Some(table) = self.table(policy) else {
            return vec![];
        };
        let kept = self.keys.iter().filter(|&&key| keep(table.home(key)));
        kept.map(|&key| table.search(key).buckets_read - 1).collect()
    }

    fn fill(&self, policy: Policy, wrap: Wrap) -> Table {
        let size = BucketSize::new(self.bucket_size).unwrap();
        let mut table =
            Table::new(size, BucketCount::new(self.buckets).unwrap(), policy, wrap).unwrap();
        for &key in &self.keys {
            table.insert(key).unwrap();
        }
        table
    }
}

/// The series with one qᵏ for each k that `observe` gives for each hash sequence.
/// It has no term of 0 buckets.
pub fn enumerate<K: IntoIterator<Item = u64>>(
    bucket_size: u64,
    order: Order,
    observe: impl Fn(&Sequence) -> K,
) -> Series {
    Series::from_counts(order, |m, n| {
        let mut counts: Vec<u64> = Vec::new();
        for code in (0..m.pow(n as u32)).filter(|_| m > 0) {
            let keys = (0..n).map(|i| i * m + code / m.pow(i as u32) % m).collect();
            for k in observe(&Sequence { bucket_size, buckets: m, keys }) {
                counts.resize(counts.len().max(k as usize + 1), 0);
                counts[k as usize] += 1;
            }
        }
        counts
    })
}
