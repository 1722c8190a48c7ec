//! Fills and measures a table, given each key's home, by the fastest method that its policy allows.

use std::{cell::Cell, ops::ControlFlow};

use linprobe_model::{Policy, index::ToIndex};

use crate::{
    Error, Measurements, Table, Wrap, counting,
    layout::Layout,
    memory,
    progress::{PROGRESS_KEYS, proceed},
};

/// What the reference table takes, with its vectors half empty and while it is measured.
const TABLE_BYTES_PER_BUCKET: u128 = 80;
const TABLE_BYTES_PER_KEY: u128 = 16;

impl Layout {
    /// The memory that measuring one table takes.
    pub fn bytes(self) -> u128 {
        if !self.stores_keys() {
            return counting::bytes(self);
        }
        u128::from(self.buckets()) * TABLE_BYTES_PER_BUCKET
            + u128::from(self.shape.keys().get()) * TABLE_BYTES_PER_KEY
    }

    /// Fails unless there are keys, they fit in the table, and the table fits in memory.
    pub fn check(self) -> Result<(), Error> {
        if self.shape.keys().get() == 0 {
            return Err(Error::NoKeys);
        }
        if self.wrap == Wrap::Around {
            self.shape.check_fit()?;
        }
        memory::check(self.buckets(), self.bytes())
    }

    /// The layout must have passed [`check`](Self::check).
    pub fn measure(self, homes: impl Iterator<Item = u64> + Clone) -> Result<Measurements, Error> {
        if self.stores_keys() {
            self.measure_stored(Policy::Lcfs, homes)
        } else {
            counting::measure(self, homes)
        }
    }

    /// Like [`measure`](Self::measure), but reports each batch of keys to `advance`, which may
    /// cancel the work. A last, partial batch is not reported.
    pub fn measure_cancellable(
        self,
        homes: impl Iterator<Item = u64> + Clone,
        advance: &dyn Fn(u64) -> ControlFlow<()>,
    ) -> Result<Measurements, Error> {
        let flow = Cell::new(ControlFlow::Continue(()));
        let homes = (1_u64..).zip(homes).take_while(|(count, _)| {
            if count.is_multiple_of(PROGRESS_KEYS) {
                flow.set(advance(PROGRESS_KEYS));
            }
            flow.get().is_continue()
        });
        let measurements = self.measure(homes.map(|(_, home)| home));
        proceed(flow.get()).and(measurements)
    }

    fn measure_stored(
        self,
        policy: Policy,
        homes: impl Iterator<Item = u64>,
    ) -> Result<Measurements, Error> {
        let mut table =
            Table::new(self.shape.bucket_size(), self.shape.buckets(), policy, self.wrap)?;
        let mut next_keys: Vec<u64> = memory::per_bucket(self.buckets())?;
        for home in homes {
            table.insert(home + next_keys[home.to_index()])?;
            next_keys[home.to_index()] += self.buckets();
        }
        Ok(table.measure())
    }
}

#[cfg(test)]
mod tests {
    use linprobe_model::{BucketCount, BucketSize, KeyCount, Shape, Statistic};
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;
    use crate::{Histogram, random};

    fn counts(histogram: Option<&Histogram>) -> Option<Vec<u64>> {
        histogram.map(|histogram| {
            let mut counts = vec![0; histogram.max().to_index() + 1];
            for (run, times) in histogram.runs() {
                (0..run.length)
                    .for_each(|i| counts[(run.first + i * run.step).to_index()] += times);
            }
            counts
        })
    }

    /// Sends `n` keys to the last `spread` of `m` buckets.
    fn assert_counting_matches_table(b: u64, m: u64, n: u64, spread: u64, wrap: Wrap, seed: u64) {
        let (size, buckets) = (BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap());
        let shape = Shape::new(size, buckets, KeyCount::new(n)).unwrap();
        let mut random = random::stream(seed, 0);
        let homes: Vec<u64> = (0..n).map(|_| m - 1 - random::below(&mut random, spread)).collect();
        let both = Layout { shape, wrap, policy: None }.measure(homes.iter().copied()).unwrap();

        for policy in [Policy::Fcfs, Policy::RobinHood] {
            let layout = Layout { shape, wrap, policy: Some(policy) };
            let counted = layout.measure(homes.iter().copied()).unwrap();
            let stored = layout.measure_stored(policy, homes.iter().copied()).unwrap();
            for &statistic in Statistic::ALL {
                let expected = counts(stored.get(statistic));
                assert_eq!(counts(counted.get(statistic)), expected, "{statistic}, {layout:?}");
                if expected.is_some() {
                    assert_eq!(counts(both.get(statistic)), expected, "{statistic}, {layout:?}");
                }
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..ProptestConfig::with_cases(400) })]

        #[test]
        fn counting_measures_what_the_reference_table_does(
            b in prop_oneof![1..6_u64, 120..140_u64],
            m in prop_oneof![1..12_u64, 60..140_u64],
            load in 0.0..1.3,
            crowded: bool,
            wraps: bool,
            seed: u64,
        ) {
            let n = ((b * m) as f64 * load) as u64 + 1;
            let (n, wrap) = if wraps { (n.min(b * m), Wrap::Around) } else { (n, Wrap::Never) };
            assert_counting_matches_table(b, m, n, if crowded { m.div_ceil(4) } else { m }, wrap, seed);
        }
    }

    #[test]
    fn counting_survives_overflowing_counters_and_deep_bit_trees() {
        assert_counting_matches_table(1, 5000, 4500, 1, Wrap::Around, 1);
        assert_counting_matches_table(1, 9000, 9000, 9000, Wrap::Around, 2);
    }

    #[test]
    fn counting_survives_values_past_the_dense_histograms() {
        assert_counting_matches_table(100, 700, 69_999, 700, Wrap::Around, 3);
        assert_counting_matches_table(2, 3, 70_000, 1, Wrap::Never, 4);
    }
}
