//! Packs records, which arrive sorted by hash, into the table's pages.

use super::{
    header::Header,
    page::{GUESTS, Geometry, PageBuffer, SLOT_LEN},
    tally::Tally,
};
use crate::{Error, coding};

pub(crate) struct Packer {
    geometry: Geometry,
    buckets: u64,
    /// Of the first page's checksum.
    seed: u64,
    tally: Tally,
    buffer: PageBuffer,
    /// The page that `buffer` is, counted from the table's first.
    page: u64,
    used: u64,
}

impl Packer {
    pub fn new(header: &Header) -> Self {
        Self {
            geometry: header.geometry(),
            buckets: header.buckets,
            seed: header.salt.wrapping_add(header.table().start),
            tally: Tally::new(header.geometry(), header.buckets),
            buffer: PageBuffer::new(header.geometry()),
            page: 0,
            used: 0,
        }
    }

    /// Adds the record or spill that `pieces` make up, and hands `take` the pages before it.
    #[inline]
    pub fn push(
        &mut self,
        hash: u64,
        pieces: &[&[u8]],
        take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let length = pieces.iter().map(|piece| piece.len() as u64).sum();
        let start = self.tally.add(hash, length);
        if self.page < start {
            self.seal_before(start, hash, take)?;
        }
        let (home, through) = coding::home(hash, self.buckets);
        let cell = if home < start { GUESTS } else { self.geometry.cell(through) };
        self.buffer.push(hash, cell, pieces);
        self.used += SLOT_LEN + length;
        Ok(())
    }

    /// Hands `take` the remaining pages, and fills in what `header` says of them.
    pub fn finish(
        mut self,
        header: &mut Header,
        take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<Tally, Error> {
        self.seal_before(self.tally.pages(), u64::MAX, take)?;
        header.spare_buckets = self.page - self.buckets;
        (header.table_used, header.tails) = (self.used, self.tally.tails());
        Ok(self.tally)
    }

    #[inline(never)]
    fn seal_before(
        &mut self,
        end: u64,
        next_hash: u64,
        mut take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        while self.page < end {
            take(self.buffer.seal(next_hash, self.seed.wrapping_add(self.page)))?;
            self.page += 1;
        }
        Ok(())
    }
}
