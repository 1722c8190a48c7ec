//! Writes records, which arrive sorted by hash, to the heap and the table.

use std::{fs::File, io};

use xxhash_rust::xxh3::Xxh3Default;

use super::{
    background::{Fate, write_at},
    groups::Group,
    output::Output,
    scratch::Scratch,
    value::Value,
};
use crate::{
    Error,
    coding::push_varint,
    stored::{Extent, Kind},
    v2::{
        Header, Packer, Tally,
        record::{self, Spill},
    },
};

pub(super) struct Writer<'a> {
    /// Its spills are counted on the way.
    header: Header,
    longest_record: u64,
    file: &'a File,
    heap: Output<'a>,
    table: Output<'a>,
    packer: Packer,
    /// A record's prefix, or its spill.
    head: Vec<u8>,
}

impl<'a> Writer<'a> {
    /// `file` is empty, and `memory` is the whole builder's.
    pub fn new(
        header: Header,
        longest_record: u64,
        file: &'a File,
        fate: Fate,
        memory: u64,
    ) -> Self {
        Self {
            header,
            longest_record,
            file,
            heap: Output::new(file, fate, header.heap().start, memory),
            table: Output::new(file, fate, header.table().start * header.page_size, memory),
            packer: Packer::new(&header),
            head: Vec::new(),
        }
    }

    #[inline]
    pub fn push(&mut self, group: &Group, long_values: &Scratch) -> Result<(), Error> {
        self.head.clear();
        push_varint(&mut self.head, record::prefix(group.key.len(), group.kind));
        let (key, value) = match group.value {
            Value::Short(value) if group.record_len() <= self.longest_record => (group.key, value),
            _ => {
                self.spill(group, long_values)?;
                Default::default()
            }
        };
        self.packer
            .push(group.hash, &[&self.head, key, value], |page| Ok(self.table.write(page)?))
    }

    /// Writes the record to the heap, and leaves its spill in `head`.
    fn spill(&mut self, group: &Group, long_values: &Scratch) -> io::Result<()> {
        let mut extent = |parts: &[Value]| {
            let (offset, mut hasher) = (self.heap.position(), Xxh3Default::new());
            for part in parts {
                part.for_each_chunk(long_values, |bytes| {
                    hasher.update(bytes);
                    self.heap.write(bytes)
                })?;
            }
            io::Result::Ok(Extent {
                offset,
                length: self.heap.position() - offset,
                checksum: hasher.digest(),
            })
        };
        let (first, others) = group.value.split_at(group.counts.first_end);
        let head = extent(&[Value::Short(&self.head), Value::Short(group.key), first])?;
        let rest = (group.kind == Kind::List).then(|| extent(&[others])).transpose()?;
        self.head.clear();
        Spill { hash: group.hash, head, rest }.encode(&mut self.head);
        self.header.spilled_keys += 1;
        self.header.spilled_pages += head.pages(self.header.page_size);
        Ok(())
    }

    /// Writes the remaining pages, and the header last. `read_pages` may choose its read.
    pub fn finish(
        mut self,
        dictionary: &[u8],
        read_pages: impl FnOnce(&Tally) -> Option<u64>,
    ) -> Result<Header, Error> {
        // A longer heap would have run into the pages.
        if self.heap.position() != self.header.heap().end {
            return Err(
                io::Error::other("the temporary files have changed during the build").into()
            );
        }
        let tally = self.packer.finish(&mut self.header, |page| Ok(self.table.write(page)?))?;
        self.header.read_pages = read_pages(&tally).unwrap_or(self.header.read_pages);
        self.table.finish()?;
        self.heap.finish()?;
        write_at(self.file, &[&self.header.encode(), dictionary].concat(), 0)?;
        Ok(self.header)
    }
}
