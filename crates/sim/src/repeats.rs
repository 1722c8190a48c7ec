//! Streams of random keys in which each key may be repeated.

use linprobe_model::Copies;
use rand_distr::{Distribution, StandardUniform};

use crate::random::Random;

/// Each number of copies, with the share of distinct keys that have at most that many. It is empty
/// if every key occurs once.
#[derive(Debug, Clone, Default)]
pub(crate) struct Repeats(Vec<(u64, f64)>);

impl Repeats {
    pub fn new(copies: &Copies) -> Self {
        let cumulative = copies.shares().iter().scan(0.0, |sum, &(copies, share)| {
            *sum += share;
            Some((copies, *sum))
        });
        Self(cumulative.collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Exactly `count` keys, counting every copy. The last key loses the copies that do not fit.
    pub fn keys(
        &self,
        count: u64,
        mut random: Random,
        new_key: impl Fn(&mut Random) -> u64 + Clone,
    ) -> impl Iterator<Item = u64> + Clone {
        let (mut key, mut copies_left) = (0, 0);
        (0..count).map(move |_| {
            if copies_left == 0 {
                (key, copies_left) = (new_key(&mut random), self.draw(&mut random));
            }
            copies_left -= 1;
            key
        })
    }

    #[inline]
    fn draw(&self, random: &mut Random) -> u64 {
        let Some((&(most, _), fewer)) = self.0.split_last() else { return 1 };
        let level: f64 = StandardUniform.sample(random);
        fewer.get(fewer.partition_point(|&(_, share)| share <= level)).map_or(most, |it| it.0)
    }
}
