//! Lookups whose waits for memory or for the disk overlap.

use std::{borrow::Cow, collections::VecDeque, fmt, iter::Fuse};

use super::open::{Reader, Table};
use crate::{Error, ReadAt};

/// The keys whose pages are asked for together.
const AHEAD: usize = 32;

impl<S: ReadAt> Reader<S> {
    /// What [`get`](Self::get) gives for each of `keys`, in order. It asks for the pages of
    /// several keys before it waits for any, which is quicker where they are not in the
    /// processor's cache, and far quicker for a file that is not in the page cache.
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
        }
    }
}

/// The answers for some keys. See [`Reader::get_batch`].
pub struct Batch<'a, S, I: Iterator> {
    reader: &'a Reader<S>,
    keys: Fuse<I>,
    /// With their hashes.
    waiting: VecDeque<(I::Item, u64)>,
}

impl<S: ReadAt, I: Iterator<Item: AsRef<[u8]>>> Batch<'_, S, I> {
    fn refill(&mut self) {
        let reader = self.reader;
        let hashed = |key: I::Item| {
            let hash = reader.hash(key.as_ref());
            (key, hash)
        };
        self.waiting.extend(self.keys.by_ref().take(AHEAD).map(hashed));
        let hashes = self.waiting.iter().map(|&(_, hash)| hash);
        match &reader.table {
            Table::V1(table) => table.pages(&reader.source).warm(hashes),
            Table::V2(table) => table.warm(&reader.source, hashes),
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
