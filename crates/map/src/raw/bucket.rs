//! Access to an entry by the index of its slot, which hashbrown calls its bucket.

use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::{
    allocator::Allocator,
    entry::{AbsentEntry, OccupiedEntry},
    iter_hash::Candidates,
    path::UNKNOWN_HOME,
    scan::Scan,
    scatter::Probe,
    search::Place,
    storage::Storage,
    table::HashTable,
    tag::{Tag, VACANT},
};

/// # Bucket indices
///
/// An entry's *bucket index* is the position of its slot, and finds it again without hashing.
///
/// An index stays valid through lookups, changes to entries, and the removal of other entries. It
/// is also valid in a clone. **It stops being valid at any call that takes a `hasher`.** Unlike in
/// hashbrown, that includes [`entry`](Self::entry) and [`insert_unique`](Self::insert_unique) with
/// room to spare, because they may move other entries. An old index then finds another entry or none.
///
/// ```
/// # use linprobe_map::HashTable;
/// let mut table = HashTable::new();
/// let index = table.insert_unique(7, (7, "oak"), |entry| entry.0).bucket_index();
///
/// assert_eq!(table.find_bucket_index(7, |entry| entry.0 == 7), Some(index));
/// assert!(table.iter_buckets().eq([index]) && table.iter_hash_buckets(7).eq([index]));
/// table.get_bucket_mut(index).unwrap().1 = "elm";
/// assert_eq!(table.get_bucket_entry(index).unwrap().remove().0, (7, "elm"));
/// assert_eq!(table.get_bucket(index), None);
/// ```
impl<T, A: Allocator> HashTable<T, A> {
    /// Returns a number that is above every bucket index.
    #[inline]
    pub fn num_buckets(&self) -> usize {
        if self.storage.is_tiny() { self.capacity() } else { self.storage.tags().len() }
    }

    /// Like [`find`](Self::find), but returns the entry's bucket index.
    #[inline(always)]
    pub fn find_bucket_index(&self, hash: u64, eq: impl FnMut(&T) -> bool) -> Option<usize> {
        self.locate(hash, eq).map(|place| place.index)
    }

    /// Returns the entry at `index`, or `None` if that bucket is vacant or does not exist.
    #[inline]
    pub fn get_bucket(&self, index: usize) -> Option<&T> {
        // SAFETY: the slot has a tag, and is borrowed with the table.
        self.place_at(index).map(|place| unsafe { place.slot.as_ref() })
    }

    /// Like [`get_bucket`](Self::get_bucket), but mutable. A change must not alter the entry's hash.
    #[inline]
    pub fn get_bucket_mut(&mut self, index: usize) -> Option<&mut T> {
        self.get_bucket_entry(index).ok().map(OccupiedEntry::into_mut)
    }

    /// Like [`get_bucket`](Self::get_bucket), for an entry that may be removed.
    ///
    /// # Errors
    ///
    /// If that bucket is vacant or does not exist.
    #[inline]
    pub fn get_bucket_entry(
        &mut self,
        index: usize,
    ) -> Result<OccupiedEntry<'_, T, A>, AbsentEntry<'_, T, A>> {
        let permit = self.prepare_to_store();
        match self.place_at(index) {
            Some(place) => Ok(OccupiedEntry { table: self, place, permit }),
            None => Err(AbsentEntry { table: self }),
        }
    }

    /// The same as [`get_bucket`](Self::get_bucket), for code that was written against hashbrown.
    ///
    /// # Safety
    ///
    /// The bucket must hold an entry. This version still checks, and panics if it does not.
    #[inline]
    pub unsafe fn get_bucket_unchecked(&self, index: usize) -> &T {
        self.get_bucket(index).expect(NO_ENTRY)
    }

    /// Like [`get_bucket_unchecked`](Self::get_bucket_unchecked), but mutable.
    ///
    /// # Safety
    ///
    /// As for that method.
    #[inline]
    pub unsafe fn get_bucket_unchecked_mut(&mut self, index: usize) -> &mut T {
        self.get_bucket_mut(index).expect(NO_ENTRY)
    }

    /// Like [`get_bucket_unchecked`](Self::get_bucket_unchecked), for an entry that may be removed.
    ///
    /// # Safety
    ///
    /// As for that method.
    #[inline]
    pub unsafe fn get_bucket_entry_unchecked(&mut self, index: usize) -> OccupiedEntry<'_, T, A> {
        self.get_bucket_entry(index).expect(NO_ENTRY)
    }

    /// Iterates over the bucket indices of all entries, in the order of [`iter`](Self::iter).
    #[inline]
    pub fn iter_buckets(&self) -> IterBuckets<'_, T> {
        IterBuckets { storage: &self.storage, scan: self.storage.scan::<T>(), marker: PhantomData }
    }

    /// Iterates over the bucket indices of the entries that [`iter_hash`](Self::iter_hash) gives.
    #[inline]
    pub fn iter_hash_buckets(&self, hash: u64) -> IterHashBuckets<'_, T> {
        IterHashBuckets { candidates: Candidates::new(&self.storage, hash), marker: PhantomData }
    }

    #[inline(always)]
    fn place_at(&self, index: usize) -> Option<Place<T>> {
        let &tag = self.storage.tags().get(index).filter(|&&tag| tag != VACANT)?;
        let probe = Probe { home: UNKNOWN_HOME, tag: Tag::new(tag) };
        // SAFETY: a tag that is set has a slot.
        Some(Place { probe, index, slot: unsafe { self.slot(index) }, may_be_far: true })
    }
}

const NO_ENTRY: &str = "the bucket holds no entry";

impl<T, A: Allocator> OccupiedEntry<'_, T, A> {
    /// Returns the entry's [bucket index](HashTable#bucket-indices).
    #[inline]
    pub fn bucket_index(&self) -> usize {
        self.place.index
    }
}

/// The iterator returned by [`HashTable::iter_buckets`].
pub struct IterBuckets<'a, T> {
    storage: &'a Storage,
    scan: Scan,
    marker: PhantomData<&'a T>,
}

impl<T> Iterator for IterBuckets<'_, T> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        // SAFETY: the storage is borrowed, and holds entries of type `T`.
        let (_, tag) = unsafe { self.scan.next_with_tag::<T>() }?;
        Some(tag.addr() - self.storage.tags().as_ptr().addr())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.scan.len(), Some(self.scan.len()))
    }
}

impl<T> ExactSizeIterator for IterBuckets<'_, T> {}

impl<T> FusedIterator for IterBuckets<'_, T> {}

impl<T> Clone for IterBuckets<'_, T> {
    fn clone(&self) -> Self {
        Self { scan: self.scan.clone(), ..*self }
    }
}

impl<T> fmt::Debug for IterBuckets<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The iterator returned by [`HashTable::iter_hash_buckets`].
pub struct IterHashBuckets<'a, T> {
    candidates: Candidates<'a>,
    marker: PhantomData<&'a T>,
}

impl<T> Iterator for IterHashBuckets<'_, T> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.candidates.next_index()
    }
}

impl<T> FusedIterator for IterHashBuckets<'_, T> {}

impl<T> Clone for IterHashBuckets<'_, T> {
    fn clone(&self) -> Self {
        Self { candidates: self.candidates.clone(), marker: PhantomData }
    }
}

impl<T> fmt::Debug for IterHashBuckets<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
