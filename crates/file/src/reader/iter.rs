//! Iteration over all the records of a file.

use std::{borrow::Cow, fmt, iter::FusedIterator};

use super::open::{Reader, Table, WINDOW_LEN};
use crate::{Error, ReadAt, Values, source::Fetcher, stored::Stored, v1, v2};

type Entry<'a> = (Cow<'a, [u8]>, Values<'a>);

pub(super) enum Scan<'a, S> {
    V1(v1::Scan<'a, S>),
    V2(v2::Scan<'a, S>),
}

impl<'a, S: ReadAt> Scan<'a, S> {
    pub fn new(Reader { table, source, .. }: &'a Reader<S>, window_len: u64) -> Self {
        match table {
            Table::V1(table) => Self::V1(v1::Scan::new(table.walk(source, window_len))),
            Table::V2(table) => {
                Self::V2(v2::Scan::new(v2::Cursor::walking(table, source, window_len)))
            }
        }
    }

    pub fn fetcher(&self) -> &Fetcher<'a, S> {
        match self {
            Self::V1(scan) => &scan.pages.fetcher,
            Self::V2(scan) => &scan.cursor.fetcher,
        }
    }

    pub fn next_stored(&mut self) -> Result<Option<Stored<'a>>, Error> {
        match self {
            Self::V1(scan) => scan.next_stored(),
            Self::V2(scan) => scan.next_stored(),
        }
    }

    fn next_entry(&mut self) -> Result<Option<Entry<'a>>, Error> {
        match self {
            Self::V1(scan) => scan.next_record()?.map(|it| it.into_entry()).transpose(),
            Self::V2(scan) => scan.next_record()?.map(|it| it.into_entry()).transpose(),
        }
    }
}

impl<S: ReadAt> Reader<S> {
    /// Iterates over all records as `(key, value)` pairs, in the order of the keys' hashes.
    ///
    /// A damaged page or spilled record yields one error, and the iteration continues after it. You
    /// can use this to salvage the rest of a damaged file.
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
        Iter { scan: Scan::new(self, WINDOW_LEN), key: Cow::default(), values: Values::none() }
    }
}

/// An iterator over the records of a file. See [`Reader::iter`].
pub struct Iter<'a, S> {
    scan: Scan<'a, S>,
    key: Cow<'a, [u8]>,
    values: Values<'a>,
}

impl<'a, S: ReadAt> Iterator for Iter<'a, S> {
    type Item = Result<(Cow<'a, [u8]>, Cow<'a, [u8]>), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.values.len() == 0 {
            (self.key, self.values) = match self.scan.next_entry().transpose()? {
                Ok(entry) => entry,
                Err(error) => return Some(Err(error.or_change_of(self.scan.fetcher().source))),
            };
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
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}
