//! Finds a key's values without decoding them, and streams a long list in bounded memory.

use std::io::{self, BufReader, Read, Seek};

use tempfile::SpooledTempFile;

use super::{
    open::{Reader, Table, WINDOW_LEN},
    stream::{Parser, copy_extent},
};
use crate::{
    Error, ReadAt,
    source::Fetcher,
    stored::Extent,
    v1,
    v2::{Cursor, Wanted, record::Record},
};

/// A longer list is copied to a temporary file, since no value may be used before the checksum of
/// the whole list has matched.
const LONGEST_IN_MEMORY: usize = 1 << 23;

/// Internal to linprobe. The values of a key, still in their stored form.
#[doc(hidden)]
#[derive(Debug)]
pub struct ValueList {
    /// The record, or its start up to the end of the first value.
    start: Vec<u8>,
    page: u64,
    /// Where the other values are, if `start` lacks them.
    rest: Option<Extent>,
    verified_rest: Option<SpooledTempFile>,
}

impl ValueList {
    /// The bytes that it holds in memory until its values are first read.
    pub fn size(&self) -> usize {
        self.start.len()
    }
}

impl<S: ReadAt> Reader<S> {
    /// Internal to linprobe. Finds `key`, and reads whatever is not cached from another `source` of the
    /// same file. Format 1 has one checksum for a whole list, so there all values are read.
    #[doc(hidden)]
    pub fn value_list_from(
        &self,
        source: &impl ReadAt,
        key: &[u8],
        wanted: Wanted,
    ) -> Result<Option<ValueList>, Error> {
        let hash = self.hash(key);
        let stored = match &self.table {
            Table::V1(table) => {
                table.pages(source).find(key, hash, drop)?.map(|it| (it.into_stored(), None))
            }
            Table::V2(table) => {
                let record = Cursor::new(table, source).find(key, hash, wanted)?;
                record.map(|it| (it.unread, it)).map(|(unread, it)| (it.into_stored(), unread))
            }
        };
        Ok(stored.map(|((start, page), rest)| ValueList {
            start: start.into_owned(),
            page,
            rest,
            verified_rest: None,
        }))
    }

    /// Internal to linprobe. Decodes the first value of `list`.
    #[doc(hidden)]
    pub fn first_value_of(&self, list: ValueList) -> Result<Vec<u8>, Error> {
        let (bytes, page) = (list.start.into(), list.page);
        let value = match &self.table {
            Table::V1(_) => v1::Record::new(bytes, page)?.into_first_value(),
            Table::V2(table) => {
                Record::new(bytes, page, table.decoder.as_ref())?.into_first_value()
            }
        };
        value.map(Vec::from)
    }

    /// Internal to linprobe. Calls `take` on each value of `list`. Only the first call for a list
    /// reads from `source`.
    #[doc(hidden)]
    pub fn for_each_value(
        &self,
        list: &mut ValueList,
        source: &impl ReadAt,
        mut take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut value = Vec::new();
        let mut parser = Parser::new(&self.table, |_: &[u8], length, bytes: &mut dyn Read| {
            value.clear();
            value.try_reserve_exact(length as usize).map_err(io::Error::from)?;
            value.resize(length as usize, 0);
            bytes.read_exact(&mut value).map_err(Error::Input)?;
            take(&value)
        });
        let (start, start_len) = (&list.start[..], list.start.len() as u64);
        let Some(rest) = list.rest else { return parser.record(start.take(start_len), list.page) };
        let copy = match &mut list.verified_rest {
            Some(copy) => copy,
            unread => {
                let fetcher = Fetcher::new(source, self.layout().page_size());
                let mut copy = tempfile::spooled_tempfile(LONGEST_IN_MEMORY);
                copy_extent(&fetcher, rest, WINDOW_LEN, &mut copy).map_err(
                    |error| match error {
                        Error::Input(cause) => Error::Io(cause),
                        Error::Io(cause) => no_room(&cause),
                        other => other,
                    },
                )?;
                unread.insert(copy)
            }
        };
        copy.rewind()?;
        parser.record(start.chain(BufReader::new(copy)).take(start_len + rest.length), list.page)
    }
}

fn no_room(cause: &io::Error) -> Error {
    let folder = std::env::temp_dir();
    let message = format!(
        "a long list of values is checked in a temporary file, which cannot be written in '{}': \
         {cause}",
        folder.display()
    );
    io::Error::new(cause.kind(), message).into()
}
