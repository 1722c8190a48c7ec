//! A table's maxima, in exact fractions. A table meets a bound if every one of its blocks does.

use dashu_int::UBig;

use super::{RationalDistribution, sizes::Sizes, walks};

/// A stretch of buckets that no key enters or leaves, and the ways to hash its keys.
struct Piece {
    buckets: usize,
    keys: usize,
    ways: UBig,
}

pub(super) struct Maxima {
    sizes: Sizes,
    /// C(r, s), by r.
    binomials: Vec<Vec<UBig>>,
}

impl Maxima {
    pub(super) fn new(sizes: Sizes) -> Self {
        Self { sizes, binomials: (0..=sizes.keys).map(|r| walks::binomials(r).collect()).collect() }
    }

    pub(super) fn longest_block(&self) -> RationalDistribution {
        let all = self.fcfs_blocks(usize::MAX);
        self.law(|most| self.cycles(&all[..all.partition_point(|block| block.buckets <= most)]))
    }

    pub(super) fn fcfs_displacement(&self) -> RationalDistribution {
        let Sizes { buckets, keys, .. } = self.sizes;
        self.law(|most| match self.fcfs_blocks(most + 1) {
            // The last key meets a single block, which may start anywhere.
            blocks if self.is_full() => &blocks[keys - 1].ways * buckets * buckets.min(most + 1),
            blocks => self.cycles(&blocks),
        })
    }

    /// No key passes K buckets just when no bucket passes on more than bK keys.
    pub(super) fn robin_hood_displacement(&self) -> RationalDistribution {
        self.law(|most| self.cycles(&self.low_blocks(most * self.sizes.bucket_size)))
    }

    fn is_full(&self) -> bool {
        self.sizes.keys == self.sizes.bucket_size * self.sizes.buckets
    }

    /// `within(K)` counts the sequences whose worst is at most K.
    fn law(&self, within: impl Fn(usize) -> UBig) -> RationalDistribution {
        let all = self.sizes.sequences();
        let beyond = (0..).map(|most| &all - within(most)).take_while(|count| !count.is_zero());
        RationalDistribution::from_tails(
            [all.clone()].into_iter().chain(beyond).collect(),
            all.clone(),
        )
    }

    /// By keys: the blocks in which each key came from one of the `homes` nearest its place. The
    /// last key took a slot of the last bucket, or filled a bucket and so joined two blocks.
    fn fcfs_blocks(&self, homes: usize) -> Vec<Piece> {
        let b = self.sizes.bucket_size;
        let mut blocks = vec![Piece { buckets: 1, keys: 0, ways: UBig::ONE }];
        for keys in 1..=self.sizes.keys {
            let joined = (1..=keys / b).map(|first| {
                let (head, rest) = (&blocks[b * first - 1], &blocks[keys - b * first]);
                &self.binomials[keys - 1][head.keys] * &head.ways * &rest.ways * first.min(homes)
            });
            let buckets = keys / b + 1;
            let last_homes = if keys.is_multiple_of(b) { 0 } else { buckets.min(homes) };
            let ways = joined.sum::<UBig>() + &blocks[keys - 1].ways * last_homes;
            blocks.push(Piece { buckets, keys, ways });
        }
        blocks
    }

    /// The blocks in which no overflow is above `most`. In a full table they end with no free
    /// slot, as soon as nothing is passed on.
    fn low_blocks(&self, most: usize) -> Vec<Piece> {
        let Sizes { bucket_size, buckets: all_buckets, keys: all_keys } = self.sizes;
        let (mut blocks, mut runs) =
            (Vec::new(), vec![Piece { buckets: 0, keys: 0, ways: UBig::ONE }]);
        for buckets in 1..=all_buckets {
            let slots = bucket_size * buckets;
            let fewest = if self.is_full() { slots } else { slots - bucket_size };
            let longer = (fewest..=all_keys.min(slots + most)).map(|keys| {
                let shorter = runs.iter().take_while(|run| run.keys <= keys);
                let ways = shorter.map(|run| &self.binomials[keys][run.keys] * &run.ways).sum();
                Piece { buckets, keys, ways }
            });
            let (ended, open): (Vec<_>, _) =
                longer.partition(|run| run.keys < slots + usize::from(self.is_full()));
            blocks.extend(ended);
            runs = open;
        }
        blocks
    }

    /// The sequences whose table is made of these `pieces`, which ascend in buckets and in keys.
    fn cycles(&self, pieces: &[Piece]) -> UBig {
        let Sizes { bucket_size, buckets: all_buckets, keys: all_keys } = self.sizes;
        let free = bucket_size * all_buckets - all_keys;
        // By keys and then by buckets: the rows of pieces with no more free slots than the table.
        let mut rows = vec![vec![UBig::ZERO; all_buckets + 1]; all_keys + 1];
        rows[0][0] = UBig::ONE;
        for keys in 0..=all_keys {
            let fitting = pieces.iter().take_while(|piece| piece.keys <= keys);
            let choices: Vec<_> = fitting
                .map(|piece| (piece, &self.binomials[keys][piece.keys] * &piece.ways))
                .collect();
            for buckets in keys.div_ceil(bucket_size).max(1)..=(keys + free) / bucket_size {
                // The piece that holds the table's first bucket may hold it anywhere.
                let is_whole = (keys, buckets) == (all_keys, all_buckets);
                let firsts = choices.iter().take_while(|(piece, _)| piece.buckets <= buckets);
                let row = firsts.map(|(piece, ways)| {
                    let ways = ways * &rows[keys - piece.keys][buckets - piece.buckets];
                    if is_whole { ways * piece.buckets } else { ways }
                });
                rows[keys][buckets] = row.sum();
            }
        }
        std::mem::take(&mut rows[all_keys][all_buckets])
    }
}
