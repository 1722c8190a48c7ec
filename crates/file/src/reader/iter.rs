//! Going through a whole file.

use std::{borrow::Cow, fmt, iter::FusedIterator};

use super::{
    Reader,
    pages::Pages,
    values::{Record, Values},
};
use crate::{Error, ReadAt, format::record::Spill};

/// The bytes that are asked for ahead of a walk through the pages.
const AHEAD: u64 = 1 << 21;

impl<S: ReadAt> Pages<S> {
    /// Asks for the pages that a walk through them all, now at `number`, will need next.
    pub(super) fn read_ahead(&self, number: u64) {
        let pages = AHEAD / self.layout().page_size;
        match number - self.layout().first_page() {
            0 => self.prefetch(number, 2 * pages),
            done if done % pages == 0 => self.prefetch(number + pages, pages),
            _ => {}
        }
    }
}

/// The record of each key in turn.
pub(super) struct Records<'a, S> {
    pages: &'a Pages<S>,
    /// Of the page after `bytes`.
    next_page: u64,
    bytes: Cow<'a, [u8]>,
    slots: std::ops::Range<usize>,
}

impl<'a, S: ReadAt> Records<'a, S> {
    pub fn new(pages: &'a Pages<S>) -> Self {
        Self { pages, next_page: pages.layout().first_page(), bytes: Cow::default(), slots: 0..0 }
    }

    pub fn next(&mut self) -> Result<Option<Record<'a>>, Error> {
        loop {
            if let Some(slot) = self.slots.next() {
                let number = self.next_page - 1;
                let stored = self.pages.slot(&self.bytes, number, slot)?;
                return match Spill::decode(&stored) {
                    Some(spill) => self.pages.spilled(spill, number).map(Some),
                    None => Record::new(stored, number).map(Some),
                };
            }
            if self.next_page == self.pages.layout().end_page() {
                return Ok(None);
            }
            self.pages.read_ahead(self.next_page);
            self.next_page += 1;
            self.bytes = self.pages.bucket(self.next_page - 1)?;
            self.slots = 0..self.pages.view(&self.bytes).count();
        }
    }
}

impl<S: ReadAt> Reader<S> {
    /// Every key with each of its values, in the order of the keys' hashes.
    ///
    /// A damaged page or spilled record gives one error, and the iteration can go on after it,
    /// so the rest of a damaged file can be saved.
    ///
    /// ```
    /// # use linprobe_file::{Builder, Reader};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("digits.lp");
    /// let mut builder = Builder::create(&path)?;
    /// builder.add(b"one", b"1")?;
    /// builder.finish()?;
    ///
    /// for record in Reader::open(&path)?.iter() {
    ///     assert_eq!(record?, (b"one".into(), b"1".into()));
    /// }
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    pub fn iter(&self) -> Iter<'_, S> {
        Iter { records: Records::new(&self.pages), key: Cow::default(), values: Values::none() }
    }
}

/// The keys and values of a file. See [`Reader::iter`].
pub struct Iter<'a, S> {
    records: Records<'a, S>,
    key: Cow<'a, [u8]>,
    values: Values<'a>,
}

impl<S: ReadAt> Iter<'_, S> {
    fn next_key(&mut self) -> Result<(), Error> {
        if let Some(record) = self.records.next()? {
            self.key = record.lasting_key();
            self.values = record.into_values()?;
        }
        Ok(())
    }
}

impl<'a, S: ReadAt> Iterator for Iter<'a, S> {
    type Item = Result<(Cow<'a, [u8]>, Cow<'a, [u8]>), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.values.len() == 0
            && let Err(error) = self.next_key()
        {
            return Some(Err(error));
        }
        let value = self.values.next()?;
        let key =
            if self.values.len() == 0 { std::mem::take(&mut self.key) } else { self.key.clone() };
        Some(Ok((key, value)))
    }
}

impl<S: ReadAt> FusedIterator for Iter<'_, S> {}

impl<'a, S: ReadAt> IntoIterator for &'a Reader<S> {
    type IntoIter = Iter<'a, S>;
    type Item = <Iter<'a, S> as Iterator>::Item;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<S> fmt::Debug for Iter<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("next_page", &self.records.next_page).finish_non_exhaustive()
    }
}
