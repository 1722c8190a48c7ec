//! Parallel iteration, extension and collection for a map, with rayon.
//!
//! ```
//! use linprobe_map::HashMap;
//! use rayon::prelude::*;
//!
//! let mut squares: HashMap<u64, u64> = (1..=3_u64).into_par_iter().map(|n| (n, n)).collect();
//! squares.par_iter_mut().for_each(|(n, square)| *square *= n);
//! assert_eq!(squares.par_values().sum::<u64>(), 14);
//! ```

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use rayon::prelude::*;

use super::HashMap;
use crate::{
    forward::{forward_parallel, forward_trait, opaque_debug},
    raw::{Allocator, Global, parallel},
};

/// A parallel iterator over the entries of a [`HashMap`].
pub struct ParIter<'a, K, V> {
    inner: parallel::ParIter<'a, (K, V)>,
}

/// The parallel iterator returned by [`HashMap::par_keys`].
pub struct ParKeys<'a, K, V> {
    inner: parallel::ParIter<'a, (K, V)>,
}

/// The parallel iterator returned by [`HashMap::par_values`].
pub struct ParValues<'a, K, V> {
    inner: parallel::ParIter<'a, (K, V)>,
}

/// A parallel iterator over the entries of a [`HashMap`], with mutable references to the values.
pub struct ParIterMut<'a, K, V> {
    inner: parallel::ParPairsMut<'a, K, V>,
}

/// The parallel iterator returned by [`HashMap::par_values_mut`].
pub struct ParValuesMut<'a, K, V> {
    inner: parallel::ParPairsMut<'a, K, V>,
}

/// The parallel iterator returned by [`HashMap::par_drain`].
pub struct ParDrain<'a, K, V> {
    inner: parallel::ParDrain<'a, (K, V)>,
}

/// An owning parallel iterator over the entries of a [`HashMap`].
pub struct IntoParIter<K, V, A: Allocator = Global> {
    inner: parallel::IntoParIter<(K, V), A>,
}

forward_parallel!(['a, K: Sync, V: Sync] ParIter<'a, K, V>, |(k, v)| -> (&'a K, &'a V) { (k, v) });
forward_parallel!(['a, K: Sync, V: Sync] ParKeys<'a, K, V>, |(key, _)| -> &'a K { key });
forward_parallel!(['a, K: Sync, V: Sync] ParValues<'a, K, V>, |(_, value)| -> &'a V { value });
forward_parallel!(['a, K: Sync, V: Send] ParIterMut<'a, K, V>, |e| -> (&'a K, &'a mut V) { e });
forward_parallel!(['a, K: Sync, V: Send] ParValuesMut<'a, K, V>, |(_, v)| -> &'a mut V { v });
forward_parallel!([K: Send, V: Send] ParDrain<'_, K, V>, |entry| -> (K, V) { entry });
forward_parallel!([K: Send, V: Send, A: Allocator + Send] IntoParIter<K, V, A>, |e| -> (K, V) { e });

forward_trait!(Clone for ParIter<'a, K, V>, ParKeys<'a, K, V>, ParValues<'a, K, V>);
opaque_debug!(ParIter<'a, K, V>, ParKeys<'a, K, V>, ParValues<'a, K, V>, ParIterMut<'a, K, V>);
opaque_debug!(ParValuesMut<'a, K, V>, ParDrain<'a, K, V>, IntoParIter<K, V; A>);

/// # Parallel iteration
///
/// The module [`rayon`](self) has an example.
impl<K, V, S, A: Allocator> HashMap<K, V, S, A> {
    /// Like [`keys`](Self::keys), but in parallel.
    pub fn par_keys(&self) -> ParKeys<'_, K, V>
    where
        (K, V): Sync,
    {
        ParKeys { inner: self.table.par_iter() }
    }

    /// Like [`values`](Self::values), but in parallel.
    pub fn par_values(&self) -> ParValues<'_, K, V>
    where
        (K, V): Sync,
    {
        ParValues { inner: self.table.par_iter() }
    }

    /// Like [`values_mut`](Self::values_mut), but in parallel.
    pub fn par_values_mut(&mut self) -> ParValuesMut<'_, K, V> {
        ParValuesMut { inner: self.table.par_pairs_mut() }
    }

    /// Like [`drain`](Self::drain), but in parallel.
    pub fn par_drain(&mut self) -> ParDrain<'_, K, V>
    where
        (K, V): Send,
    {
        ParDrain { inner: self.table.par_drain() }
    }

    /// Like `==`, but in parallel.
    pub fn par_eq(&self, other: &Self) -> bool
    where
        K: Eq + Hash + Sync,
        V: PartialEq + Sync,
        S: BuildHasher + Sync,
        A: Sync,
    {
        self.len() == other.len()
            && self.par_iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<'a, K: Sync, V: Sync, S, A: Allocator> IntoParallelIterator for &'a HashMap<K, V, S, A> {
    type Item = (&'a K, &'a V);
    type Iter = ParIter<'a, K, V>;

    fn into_par_iter(self) -> Self::Iter {
        ParIter { inner: self.table.par_iter() }
    }
}

impl<'a, K: Sync, V: Send, S, A: Allocator> IntoParallelIterator for &'a mut HashMap<K, V, S, A> {
    type Item = (&'a K, &'a mut V);
    type Iter = ParIterMut<'a, K, V>;

    fn into_par_iter(self) -> Self::Iter {
        ParIterMut { inner: self.table.par_pairs_mut() }
    }
}

impl<K: Send, V: Send, S, A: Allocator + Send> IntoParallelIterator for HashMap<K, V, S, A> {
    type Item = (K, V);
    type Iter = IntoParIter<K, V, A>;

    fn into_par_iter(self) -> Self::Iter {
        IntoParIter { inner: self.table.into_par_iter() }
    }
}

/// The entries are produced in parallel, and then inserted in order on one thread.
impl<K, V, S, A> ParallelExtend<(K, V)> for HashMap<K, V, S, A>
where
    K: Eq + Hash + Send,
    V: Send,
    S: BuildHasher,
    A: Allocator,
{
    fn par_extend<I: IntoParallelIterator<Item = (K, V)>>(&mut self, entries: I) {
        let parts = entries.into_par_iter().collect_vec_list();
        self.reserve(parts.iter().map(Vec::len).sum::<usize>().saturating_sub(self.len()));
        self.extend(parts.into_iter().flatten());
    }
}

impl<'a, K, V, S, A> ParallelExtend<(&'a K, &'a V)> for HashMap<K, V, S, A>
where
    K: Eq + Hash + Copy + Sync,
    V: Copy + Sync,
    S: BuildHasher,
    A: Allocator,
{
    fn par_extend<I: IntoParallelIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
        let parts = entries.into_par_iter().collect_vec_list();
        self.reserve(parts.iter().map(Vec::len).sum::<usize>().saturating_sub(self.len()));
        self.extend(parts.into_iter().flatten());
    }
}

impl<K, V, S> FromParallelIterator<(K, V)> for HashMap<K, V, S>
where
    K: Eq + Hash + Send,
    V: Send,
    S: BuildHasher + Default,
{
    fn from_par_iter<I: IntoParallelIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.par_extend(entries);
        map
    }
}
