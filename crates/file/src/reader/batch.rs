//! Batched lookups, which overlap their waits for memory or for the disk.

use std::{
    borrow::Cow,
    collections::VecDeque,
    fmt,
    hint::black_box,
    iter::Fuse,
    time::{Duration, Instant},
};

use super::open::{Reader, Table};
use crate::{Error, ReadAt};

/// The keys whose pages are asked for together.
const AHEAD: usize = 32;

/// If that many lookups took less than this, none waited for a disk, and hints would only add a system
/// call to each.
const WITHOUT_DISK: Duration = Duration::from_micros(150);

/// Internal to linprobe. Tells from the time that each group of 32 lookups takes whether hints help.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Pace(Option<Instant>);

impl Pace {
    fn may_be_waiting_for_disk(&mut self) -> bool {
        let now = Instant::now();
        self.0.replace(now).is_none_or(|last| now - last >= WITHOUT_DISK)
    }

    /// Hints at the next group of `lookups`, each of which may be in another file.
    pub fn prefetch<'a, S: ReadAt + 'a>(
        &mut self,
        lookups: impl Iterator<Item = (&'a Reader<S>, &'a [u8])>,
    ) {
        let (mut wanted, is_slow) = (Vec::with_capacity(AHEAD), self.may_be_waiting_for_disk());
        for (reader, key) in lookups.filter(|(reader, _)| is_slow || !reader.has_page_cache()) {
            if let Table::V2(table) = &reader.table {
                wanted.push((table, &reader.source, reader.hash(key)));
            }
        }
        let wanted = wanted.iter().copied();
        black_box(
            wanted.clone().fold(0, |sum, (it, source, hash)| sum ^ it.touch_page(source, hash)),
        );
        black_box(wanted.fold(0, |sum, (it, source, hash)| sum ^ it.touch_record(source, hash)));
    }
}

impl<S: ReadAt> Reader<S> {
    fn has_page_cache(&self) -> bool {
        self.cache_size > 0 && self.source.as_bytes().is_none()
    }

    fn warm(&self, hashes: impl Iterator<Item = u64> + Clone) {
        match &self.table {
            Table::V1(table) => table.pages(&self.source).warm(hashes),
            Table::V2(table) => table.warm(&self.source, hashes),
        }
    }

    /// Looks up each of `keys`, and yields the results of [`get`](Self::get) in the same order.
    ///
    /// It requests the pages of several keys before it waits for any. That is faster when the pages
    /// are not in the processor's cache, and far faster when they have to come from disk.
    ///
    /// ```
    /// # use linprobe_file::{Builder, Reader};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("digits.lp");
    /// let mut builder = Builder::create(&path)?;
    /// builder.add(b"one", b"1")?;
    /// builder.finish()?;
    ///
    /// let reader = Reader::open(&path)?;
    /// let values = reader.get_batch(["none", "one"]).collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(values, [None, Some(b"1".into())]);
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    pub fn get_batch<I>(&self, keys: I) -> Batch<'_, S, I::IntoIter>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        Batch {
            reader: self,
            keys: keys.into_iter().fuse(),
            waiting: VecDeque::with_capacity(AHEAD),
            pace: Pace::default(),
        }
    }
}

/// An iterator over the results of [`Reader::get_batch`].
pub struct Batch<'a, S, I: Iterator> {
    reader: &'a Reader<S>,
    keys: Fuse<I>,
    /// With their hashes.
    waiting: VecDeque<(I::Item, u64)>,
    pace: Pace,
}

impl<S: ReadAt, I: Iterator<Item: AsRef<[u8]>>> Batch<'_, S, I> {
    fn refill(&mut self) {
        let reader = self.reader;
        let hashed = |key: I::Item| {
            let hash = reader.hash(key.as_ref());
            (key, hash)
        };
        self.waiting.extend(self.keys.by_ref().take(AHEAD).map(hashed));
        if !reader.has_page_cache() || self.pace.may_be_waiting_for_disk() {
            reader.warm(self.waiting.iter().map(|&(_, hash)| hash));
        }
    }
}

impl<'a, S: ReadAt, I: Iterator<Item: AsRef<[u8]>>> Iterator for Batch<'a, S, I> {
    type Item = Result<Option<Cow<'a, [u8]>>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.waiting.is_empty() {
            self.refill();
        }
        let (key, hash) = self.waiting.pop_front()?;
        Some(self.reader.get_hashed(key.as_ref(), hash))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ((fewest, most), waiting) = (self.keys.size_hint(), self.waiting.len());
        (fewest.saturating_add(waiting), most.and_then(|most| most.checked_add(waiting)))
    }
}

impl<S, I: Iterator> fmt::Debug for Batch<'_, S, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("reader", self.reader).finish_non_exhaustive()
    }
}
