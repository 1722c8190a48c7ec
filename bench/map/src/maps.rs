//! The two maps behind one trait, so that each loop is written once.

use crate::workload::{SameHasher, Value, Workload};

pub type Ours<W> =
    linprobe_map::HashMap<<W as Workload>::Key, <W as Workload>::Value, <W as Workload>::Hasher>;
pub type Peer<W> =
    hashbrown::HashMap<<W as Workload>::Key, <W as Workload>::Value, <W as Workload>::Hasher>;

pub trait Map<W: Workload>: Clone {
    fn sized_for(capacity: usize) -> Self;
    fn bytes(&self) -> usize;
    fn find(&self, key: &W::Key) -> Option<&W::Value>;
    fn find_all<'a>(&'a self, keys: &'a [W::Key]) -> impl Iterator<Item = Option<&'a W::Value>>;
    fn put(&mut self, key: W::Key, value: W::Value);
    fn count(&mut self, key: W::Key);
    fn take(&mut self, key: &W::Key) -> Option<(W::Key, W::Value)>;
    fn entries(&self) -> impl Iterator<Item = (&W::Key, &W::Value)>;
}

macro_rules! implement_map {
    ($map:ty, |$this:ident, $keys:ident| $find_all:expr) => {
        impl<W: Workload> Map<W> for $map {
            fn sized_for(capacity: usize) -> Self {
                Self::with_capacity_and_hasher(capacity, W::Hasher::get())
            }

            fn bytes(&self) -> usize {
                self.allocation_size()
            }

            #[inline(always)]
            fn find(&self, key: &W::Key) -> Option<&W::Value> {
                self.get(key)
            }

            #[inline(always)]
            fn find_all<'a>(
                &'a self,
                $keys: &'a [W::Key],
            ) -> impl Iterator<Item = Option<&'a W::Value>> {
                let $this = self;
                $find_all
            }

            #[inline(always)]
            fn put(&mut self, key: W::Key, value: W::Value) {
                self.insert(key, value);
            }

            #[inline(always)]
            fn count(&mut self, key: W::Key) {
                self.entry(key).or_insert(W::Value::ZERO).add_one();
            }

            #[inline(always)]
            fn take(&mut self, key: &W::Key) -> Option<(W::Key, W::Value)> {
                self.remove_entry(key)
            }

            #[inline(always)]
            fn entries(&self) -> impl Iterator<Item = (&W::Key, &W::Value)> {
                self.iter()
            }
        }
    };
}

implement_map!(Ours<W>, |map, keys| map.get_batch(keys));
implement_map!(Peer<W>, |map, keys| keys.iter().map(|key| map.get(key)));
