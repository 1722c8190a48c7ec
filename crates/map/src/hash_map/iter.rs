//! The iterators of a map.

use core::{fmt, iter::FusedIterator};

use super::HashMap;
use crate::raw::{Allocator, Global};
use crate::{
    forward::{forward_iterator, forward_trait},
    raw,
};

impl<K, V, S, A: Allocator> HashMap<K, V, S, A> {
    /// Iterates over the entries in arbitrary order, in time proportional to the capacity.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert!(HashMap::from([("oak", 3)]).iter().eq([(&"oak", &3)]));
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter { inner: self.table.iter() }
    }

    /// Iterates over the entries, with mutable references to the values.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 0)]);
    /// map.iter_mut().for_each(|(name, letters)| *letters = name.len());
    /// assert_eq!(map["oak"], 3);
    /// ```
    #[inline]
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        IterMut { inner: self.table.pairs_mut() }
    }

    /// Iterates over the keys.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::from([("oak", 3), ("elm", 5)]).keys().min(), Some(&"elm"));
    /// ```
    #[inline]
    pub fn keys(&self) -> Keys<'_, K, V> {
        Keys { inner: self.table.iter() }
    }

    /// Iterates over the values.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::from([("oak", 3), ("elm", 5)]).values().sum::<u32>(), 8);
    /// ```
    #[inline]
    pub fn values(&self) -> Values<'_, K, V> {
        Values { inner: self.table.iter() }
    }

    /// Iterates over mutable references to the values.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// map.values_mut().for_each(|height| *height *= 2);
    /// assert_eq!(map["oak"], 6);
    /// ```
    #[inline]
    pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> {
        ValuesMut { inner: self.table.pairs_mut() }
    }

    /// Consumes the map, and iterates over its keys.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert!(HashMap::from([("oak", 3)]).into_keys().eq(["oak"]));
    /// ```
    #[inline]
    pub fn into_keys(self) -> IntoKeys<K, V, A> {
        IntoKeys { inner: self.table.into_iter() }
    }

    /// Consumes the map, and iterates over its values.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert!(HashMap::from([("oak", 3)]).into_values().eq([3]));
    /// ```
    #[inline]
    pub fn into_values(self) -> IntoValues<K, V, A> {
        IntoValues { inner: self.table.into_iter() }
    }

    /// Removes and yields all entries, and keeps the allocation. Dropping the iterator drops the rest.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// assert!(map.drain().eq([("oak", 3)]));
    /// assert!(map.is_empty());
    /// ```
    #[inline]
    pub fn drain(&mut self) -> Drain<'_, K, V> {
        Drain { inner: self.table.drain() }
    }

    /// Lazily removes and yields the entries for which `wanted` returns true. `wanted` sees each
    /// entry at most once and may change its value. Entries not reached stay in the map.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3), ("elm", 5)]);
    /// assert!(map.extract_if(|_, &mut height| height > 4).eq([("elm", 5)]));
    /// assert_eq!(map.len(), 1);
    /// ```
    #[inline]
    pub fn extract_if<F: FnMut(&K, &mut V) -> bool>(
        &mut self,
        wanted: F,
    ) -> ExtractIf<'_, K, V, F> {
        ExtractIf { inner: self.table.extract(), wanted }
    }
}

impl<'a, K, V, S, A: Allocator> IntoIterator for &'a HashMap<K, V, S, A> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    #[inline]
    fn into_iter(self) -> Iter<'a, K, V> {
        self.iter()
    }
}

impl<'a, K, V, S, A: Allocator> IntoIterator for &'a mut HashMap<K, V, S, A> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    #[inline]
    fn into_iter(self) -> IterMut<'a, K, V> {
        self.iter_mut()
    }
}

impl<K, V, S, A: Allocator> IntoIterator for HashMap<K, V, S, A> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V, A>;

    #[inline]
    fn into_iter(self) -> IntoIter<K, V, A> {
        IntoIter { inner: self.table.into_iter() }
    }
}

/// The iterator returned by [`HashMap::iter`].
pub struct Iter<'a, K, V> {
    inner: raw::Iter<'a, (K, V)>,
}

/// The iterator returned by [`HashMap::iter_mut`].
pub struct IterMut<'a, K, V> {
    inner: raw::PairsMut<'a, K, V>,
}

/// An owning iterator over the entries of a [`HashMap`].
pub struct IntoIter<K, V, A: Allocator = Global> {
    inner: raw::IntoIter<(K, V), A>,
}

/// The iterator returned by [`HashMap::drain`].
pub struct Drain<'a, K, V> {
    inner: raw::Drain<'a, (K, V)>,
}

/// The iterator returned by [`HashMap::keys`].
pub struct Keys<'a, K, V> {
    inner: raw::Iter<'a, (K, V)>,
}

/// The iterator returned by [`HashMap::into_keys`].
pub struct IntoKeys<K, V, A: Allocator = Global> {
    inner: raw::IntoIter<(K, V), A>,
}

/// The iterator returned by [`HashMap::values`].
pub struct Values<'a, K, V> {
    inner: raw::Iter<'a, (K, V)>,
}

/// The iterator returned by [`HashMap::values_mut`].
pub struct ValuesMut<'a, K, V> {
    inner: raw::PairsMut<'a, K, V>,
}

/// The iterator returned by [`HashMap::into_values`].
pub struct IntoValues<K, V, A: Allocator = Global> {
    inner: raw::IntoIter<(K, V), A>,
}

forward_iterator!(Iter<'a, K, V>, |(k, v)| -> (&'a K, &'a V) { (k, v) }, Debug for K, V: |e| e);
forward_iterator!(IterMut<'a, K, V>, |e| -> (&'a K, &'a mut V) { e }, Debug for K, V: |e| e);
forward_iterator!(IntoIter<K, V; A>, |entry| -> (K, V) { entry }, Debug for K, V: |e| e);
forward_iterator!(Drain<'a, K, V>, |entry| -> (K, V) { entry }, Debug for K, V: |e| e);
forward_iterator!(Keys<'a, K, V>, |(key, _)| -> &'a K { key }, Debug for K: |(key, _)| key);
forward_iterator!(IntoKeys<K, V; A>, |(key, _)| -> K { key }, Debug for K: |(key, _)| key);
forward_iterator!(Values<'a, K, V>, |(_, v)| -> &'a V { v }, Debug for V: |(_, v)| v);
forward_iterator!(ValuesMut<'a, K, V>, |(_, v)| -> &'a mut V { v }, Debug for V: |(_, v)| v);
forward_iterator!(IntoValues<K, V; A>, |(_, v)| -> V { v }, Debug for V: |(_, v)| v);

forward_trait!(Clone for Iter<'a, K, V>, Keys<'a, K, V>, Values<'a, K, V>);
forward_trait!(Default for Iter<'a, K, V>, Keys<'a, K, V>, Values<'a, K, V>);
forward_trait!(Default for IterMut<'a, K, V>, ValuesMut<'a, K, V>);
forward_trait!(Default for IntoIter<K, V>, IntoKeys<K, V>, IntoValues<K, V>);

/// The iterator returned by [`HashMap::extract_if`].
#[must_use = "nothing is removed until this is iterated; `retain` removes at once"]
pub struct ExtractIf<'a, K, V, F> {
    inner: raw::Extract<'a, (K, V)>,
    wanted: F,
}

impl<K, V, F: FnMut(&K, &mut V) -> bool> Iterator for ExtractIf<'_, K, V, F> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        self.inner.next(|(key, value)| (self.wanted)(key, value))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.inner.size_hint()
    }
}

impl<K, V, F: FnMut(&K, &mut V) -> bool> FusedIterator for ExtractIf<'_, K, V, F> {}

impl<K, V, F> fmt::Debug for ExtractIf<'_, K, V, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").finish_non_exhaustive()
    }
}
