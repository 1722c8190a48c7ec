//! Streams all the records of a file in bounded memory, however long they are.

use std::{
    io::{self, BufRead, BufReader, Read, Seek, Write},
    path::Path,
};

use xxhash_rust::xxh3::Xxh3Default;

use super::{
    iter::Scan,
    open::{Reader, Table, WINDOW_LEN},
};
use crate::{
    Error, MAX_KEY_LEN, MAX_VALUE_LEN, ReadAt,
    codec::Decoder,
    coding::read_varint,
    source::Fetcher,
    stored::{Extent, Grammar, Kind, Stored},
    v1,
    v2::record,
    values::too_long,
};

impl<S: ReadAt> Reader<S> {
    /// Hands `take` every key with the length and the bytes of each of its values. It holds about
    /// `memory` bytes, and checks a longer record on its way to a temporary file in `folder`.
    /// Only a failure of the source is an [`Error::Input`].
    pub(crate) fn stream(
        &self,
        memory: u64,
        folder: &Path,
        take: impl FnMut(&[u8], u64, &mut dyn Read) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut parser = Parser::new(&self.table, take);
        let (page_size, piece) = (self.layout().page_size(), (memory / 4).min(WINDOW_LEN));
        let mut scan = Scan::new(self, piece);
        let of_source = |error: Error| of_input(error.or_change_of(&self.source));
        while let Some(stored) = scan.next_stored().map_err(of_source)? {
            let (head, rest) = match stored {
                Stored::InHeap(head, rest) => (head, rest),
                Stored::InTable(bytes, page) => {
                    parser.record(Read::take(&bytes[..], bytes.len() as u64), page)?;
                    continue;
                }
            };
            let mut copy = tempfile::spooled_tempfile_in(piece as usize, folder);
            for extent in [head].into_iter().chain(rest) {
                copy_extent(scan.fetcher(), extent, piece, &mut copy)?;
            }
            copy.rewind()?;
            let length = rest.unwrap_or(head).end() - head.offset;
            parser.record(BufReader::new(copy).take(length), head.offset / page_size)?;
        }
        Ok(())
    }
}

/// Copies an extent `piece` bytes at a time, and fails afterwards if its checksum does not match.
/// A failure of the source is an [`Error::Input`].
pub(super) fn copy_extent(
    fetcher: &Fetcher<impl ReadAt>,
    extent: Extent,
    piece: u64,
    copy: &mut impl Write,
) -> Result<(), Error> {
    let mut hasher = Xxh3Default::new();
    for start in (extent.offset..extent.end()).step_by(piece as usize) {
        let bytes = fetcher.read(start, piece.min(extent.end() - start)).map_err(of_input)?;
        hasher.update(&bytes);
        copy.write_all(&bytes)?;
    }
    let checked = extent.check_sum(hasher.digest(), fetcher.page_size);
    checked.map_err(|error| of_input(error.or_change_of(fetcher.source)))
}

fn of_input(error: Error) -> Error {
    if let Error::Io(cause) = error { Error::Input(cause) } else { error }
}

/// Splits stored records into keys and values, without holding a record in memory.
pub(super) struct Parser<'a, F> {
    grammar: Grammar,
    decoder: Option<&'a Decoder>,
    key: Vec<u8>,
    /// Where the record starts.
    page: u64,
    take: F,
}

impl<'a, F: FnMut(&[u8], u64, &mut dyn Read) -> Result<(), Error>> Parser<'a, F> {
    /// `take` gets a key and the length of a value, and must read exactly that many bytes.
    pub fn new(table: &'a Table, take: F) -> Self {
        let (grammar, decoder) = match table {
            Table::V1(_) => (v1::GRAMMAR, None),
            Table::V2(table) => (record::GRAMMAR, table.decoder.as_ref()),
        };
        Self { grammar, decoder, key: Vec::new(), page: 0, take }
    }

    pub fn record(&mut self, mut bytes: io::Take<impl BufRead>, page: u64) -> Result<(), Error> {
        self.page = page;
        let prefix = (self.grammar.prefix)(self.varint(&mut bytes)?);
        let prefix = prefix.filter(|&(length, _)| length <= bytes.limit().min(MAX_KEY_LEN as u64));
        let (key_len, kind) = prefix.ok_or_else(|| too_long(page))?;
        self.key.resize(key_len as usize, 0);
        bytes.read_exact(&mut self.key)?;
        if kind != Kind::List {
            return self.value((bytes.limit(), kind), &mut bytes);
        }
        loop {
            self.value((self.grammar.item)(self.varint(&mut bytes)?), &mut bytes)?;
            if bytes.limit() == 0 {
                return Ok(());
            }
        }
    }

    fn varint(&self, bytes: &mut impl BufRead) -> Result<u64, Error> {
        let mut start = [0x80; 5];
        for (byte, next) in start.iter_mut().zip(bytes.bytes()) {
            *byte = next?;
            if *byte < 0x80 {
                break;
            }
        }
        read_varint(&start).map(|(number, _)| number).ok_or_else(|| too_long(self.page))
    }

    fn value(
        &mut self,
        (length, kind): (u64, Kind),
        bytes: &mut io::Take<impl BufRead>,
    ) -> Result<(), Error> {
        if length > bytes.limit().min(MAX_VALUE_LEN as u64) {
            return Err(too_long(self.page));
        }
        let mut take = |length, value: &mut dyn Read| (self.take)(&self.key, length, value);
        match (kind, self.decoder) {
            (Kind::Compressed, Some(decoder)) => {
                decoder.stream(bytes.take(length), self.page, take)
            }
            (Kind::Compressed, None) => Err(record::not_compressed(self.page)),
            _ => take(length, bytes),
        }
    }
}
