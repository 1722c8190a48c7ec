//! Two-choice hashing: a key goes to the emptier of two buckets, or to the first on a tie. It is
//! dropped if both are full.

use linprobe_model::index::ToIndex;

use super::{
    Scheme,
    buckets::{Buckets, Entry},
};
use crate::random::scramble;

pub(super) struct TwoChoice(pub Buckets);

impl TwoChoice {
    /// Two different buckets, unless the table has only one.
    pub fn choices(&self, key: u64) -> [usize; 2] {
        let (first, others) = (self.0.home(key), self.0.count() as u64 - 1);
        [first, self.0.after(first, 1 + (scramble(key) % others.max(1)).to_index())]
    }
}

impl Scheme for TwoChoice {
    fn insert(&mut self, key: u64) {
        let choices = self.choices(key);
        let [first, second] = choices.map(|bucket| self.0.entries(bucket).len());
        let passed = usize::from(second < first);
        if !self.0.is_full(choices[passed]) {
            self.0.push(choices[passed], Entry { key, passed });
        }
    }

    fn remove(&mut self, key: u64) {
        let found = |bucket| Some((bucket, self.0.slot_of(bucket, key)?));
        if let Some((bucket, slot)) = self.choices(key).into_iter().find_map(found) {
            self.0.take(bucket, slot);
        }
    }

    fn for_each(&self, visit: &mut dyn FnMut(u64, usize)) {
        self.0.for_each(visit);
    }

    /// A key may be in its second bucket even if the first has room, so a miss reads both.
    fn miss(&self, _: u64) -> Option<usize> {
        Some(usize::from(self.0.count() > 1))
    }

    fn stored(&self) -> usize {
        self.0.stored()
    }
}
