//! Checks every byte of a file, by packing its records again and comparing the pages.

use std::collections::VecDeque;

use super::{
    header::{HEADER_LEN, Header},
    packer::Packer,
    page::digest,
    record::{Record, Spill},
    scan::Scan,
    table::dictionary,
};
use crate::{
    Error, MAX_KEY_LEN, MAX_VALUE_LEN, PageCosts, ReadAt, coding, signature, stored::Kind,
};

impl<S: ReadAt> Scan<'_, S> {
    /// Returns what lookups cost, since the packing shows it.
    pub fn verify(mut self, mut progress: impl FnMut(f64)) -> Result<PageCosts, Error> {
        let header = &self.cursor.table.header;
        self.verify_front(header)?;
        self.cursor.digests = Some(VecDeque::new());

        let mut counted = header.without_counts();
        let (mut packer, mut last) = (Packer::new(header), None::<(u64, Vec<u8>)>);
        let (table, mut packed) = (header.table(), header.table().start);
        let mut compare = |digests: &mut Option<VecDeque<u64>>, page: &[u8]| {
            if digests.as_mut().and_then(VecDeque::pop_front) != Some(digest(page)) {
                let cause = "its records, its directory or its unused bytes are out of place";
                return Err(Error::damaged(packed.min(table.end - 1), cause));
            }
            packed += 1;
            progress((packed - table.start) as f64 / (table.end - table.start) as f64);
            Ok(())
        };
        while let Some((stored, page)) = self.next_slot()? {
            let spill = self.cursor.spill(&stored, page)?;
            let record = match spill {
                Some(spill) => self.cursor.in_heap(spill.head, spill.rest)?,
                None => self.cursor.in_table(stored.clone(), page)?,
            };
            let hash = coding::hash(record.key(), header.seed);
            if last.as_ref().is_some_and(|(last, key)| (*last, &key[..]) >= (hash, record.key())) {
                return Err(Error::damaged(page, "its keys are out of order"));
            }
            let (last, key) = last.get_or_insert_default();
            *last = hash;
            record.key().clone_into(key);
            spill.map_or(Ok(()), |spill| counted.count_spill(spill, &record, hash, page))?;
            counted.count(record, page)?;
            packer.push(hash, &[&stored], |page| compare(&mut self.cursor.digests, page))?;
        }
        let tally = packer.finish(&mut counted, |page| compare(&mut self.cursor.digests, page))?;
        if counted != *header {
            return Err(Error::damaged(0, "the header's counts do not match the pages"));
        }
        Ok(header.measured_costs(&tally))
    }

    /// All before the table but the heap.
    fn verify_front(&self, header: &Header) -> Result<(), Error> {
        let fetcher = &self.cursor.fetcher;
        let start = fetcher.read(0, HEADER_LEN)?;
        signature::version(&start, header.file_size())?;
        if Header::decode(&start, header.file_size())? != *header {
            return Err(Error::damaged(0, "the header has changed since the file was opened"));
        }
        dictionary(header, fetcher)?;
        let (heap_end, first) = (header.heap().end, header.table().start);
        if fetcher.read(heap_end, first * header.page_size - heap_end)?.iter().any(|&it| it != 0) {
            return Err(Error::damaged(first - 1, "the padding after the heap is not all zeros"));
        }
        Ok(())
    }
}

impl Header {
    fn without_counts(&self) -> Self {
        Self {
            keys: 0,
            records: 0,
            raw_size: 0,
            heap_len: 0,
            spilled_keys: 0,
            spilled_pages: 0,
            ..*self
        }
    }

    fn count(&mut self, record: Record, page: u64) -> Result<(), Error> {
        let mut is_too_long = record.key().len() > MAX_KEY_LEN;
        (self.keys, self.raw_size) = (self.keys + 1, self.raw_size + record.key().len() as u64);
        for value in record.into_values()? {
            (self.records, self.raw_size) = (self.records + 1, self.raw_size + value.len() as u64);
            is_too_long |= value.len() > MAX_VALUE_LEN;
        }
        if is_too_long { Err(Error::damaged(page, "a key or a value is too long")) } else { Ok(()) }
    }

    fn count_spill(
        &mut self,
        spill: Spill,
        record: &Record,
        hash: u64,
        page: u64,
    ) -> Result<(), Error> {
        let Spill { head, rest, .. } = spill;
        // The first of these has the records' checksums cover the whole heap.
        if head.offset != self.heap().end
            || spill.hash != hash
            || rest.is_some() != (record.kind == Kind::List)
            || record.first()?.0.end as u64 != head.length
        {
            return Err(Error::damaged(page, "a pointer to the heap does not match its record"));
        }
        self.heap_len += rest.unwrap_or(head).end() - head.offset;
        self.spilled_keys += 1;
        self.spilled_pages += head.pages(self.page_size);
        Ok(())
    }
}
