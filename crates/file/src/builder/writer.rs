//! Laying records out, in the order of their hashes, in the heap and the pages.

use std::{
    fs::File,
    io::{self, BufWriter, Seek, SeekFrom, Write},
};

use xxhash_rust::xxh3::Xxh3Default;

use super::{
    groups::Group,
    scratch::{CHUNK, Scratch},
    value::Value,
};
use crate::{
    Layout,
    format::{
        HEADER_LEN,
        page::PageBuffer,
        record::{self, Spill},
    },
};

/// One of several places at which a file is being written.
struct Cursor<'a> {
    file: &'a File,
    offset: u64,
}

impl Write for Cursor<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.offset))?;
        let written = self.file.write(bytes)?;
        self.offset += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct Writer<'a> {
    /// Its spare buckets and spills are counted on the way.
    layout: Layout,
    longest_record: u64,
    heap: BufWriter<Cursor<'a>>,
    heap_end: u64,
    table: BufWriter<Cursor<'a>>,
    page: PageBuffer,
    /// The bucket that `page` is.
    bucket: u64,
    /// A record's prefix, or its spill.
    head: Vec<u8>,
    /// The buckets between each key and its home, summed.
    pub displacement: u64,
}

impl<'a> Writer<'a> {
    /// `file` is empty.
    pub fn new(layout: Layout, longest_record: u64, file: &'a File) -> Self {
        let heap = Cursor { file, offset: HEADER_LEN };
        let table = Cursor { file, offset: layout.first_page() * layout.page_size };
        Self {
            layout,
            longest_record,
            heap: BufWriter::with_capacity(CHUNK, heap),
            heap_end: HEADER_LEN,
            table: BufWriter::with_capacity(4 * CHUNK, table),
            page: PageBuffer::new(layout.page_size, layout.bucket_size),
            bucket: 0,
            head: Vec::new(),
            displacement: 0,
        }
    }

    #[inline]
    pub fn push(&mut self, group: &Group, long_values: &Scratch) -> io::Result<()> {
        self.head.clear();
        record::push_varint(&mut self.head, record::prefix(group.key.len(), group.values > 1));
        let (key, value) = match group.value {
            Value::Short(value) if group.record_len() <= self.longest_record => (group.key, value),
            _ => {
                self.spill(group, long_values)?;
                Default::default()
            }
        };

        let home = self.layout.home(group.hash);
        while self.bucket < home {
            self.end_page(None)?;
        }
        if !self.page.has_room(self.head.len() + key.len() + value.len()) {
            self.end_page(Some(group.hash))?;
        }
        self.page.push(group.hash, [&self.head, key, value]);
        self.displacement += self.bucket - home;
        Ok(())
    }

    /// Writes the record to the heap, and leaves its spill in `head`.
    fn spill(&mut self, group: &Group, long_values: &Scratch) -> io::Result<()> {
        let mut hasher = Xxh3Default::new();
        let mut write = |bytes: &[u8]| {
            hasher.update(bytes);
            self.heap.write_all(bytes)
        };
        write(&self.head)?;
        write(group.key)?;
        group.value.for_each_chunk(long_values, write)?;

        let (offset, length) = (self.heap_end, group.record_len());
        self.head.clear();
        Spill { hash: group.hash, offset, length, checksum: hasher.digest() }
            .encode(&mut self.head);
        self.heap_end += length;
        self.layout.spilled_keys += 1;
        self.layout.spilled_pages += self.layout.pages_touched(offset, length);
        Ok(())
    }

    fn end_page(&mut self, first_overflow: Option<u64>) -> io::Result<()> {
        let number = self.layout.first_page() + self.bucket;
        self.table
            .write_all(self.page.seal(first_overflow, self.layout.salt.wrapping_add(number)))?;
        self.page.clear();
        self.bucket += 1;
        Ok(())
    }

    /// Writes the remaining pages, and the header last.
    pub fn finish(mut self) -> io::Result<Layout> {
        // A longer heap would have run into the pages.
        if self.heap_end != HEADER_LEN + self.layout.heap_len {
            return Err(io::Error::other("the temporary files have changed during the build"));
        }
        self.end_page(None)?;
        while self.bucket < self.layout.buckets {
            self.end_page(None)?;
        }
        self.table.flush()?;
        self.layout.spare_buckets = self.bucket - self.layout.buckets;
        self.heap.flush()?;
        Cursor { offset: 0, ..*self.heap.get_ref() }.write_all(&self.layout.encode())?;
        Ok(self.layout)
    }
}
