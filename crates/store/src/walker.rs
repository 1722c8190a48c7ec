//! A reader for scanning a whole file, which reports how far it has read.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use linprobe_file::{Error, Layout, ReadAt, Reader};
use linprobe_reports::Reporter;

pub type Walker = Reader<Watched>;

pub struct Watched {
    source: Box<dyn ReadAt + Send + Sync>,
    size: u64,
    read: AtomicU64,
    report: Reporter,
}

/// Fails if `source` no longer has the `layout` that it had when it was opened.
pub fn open(
    source: Box<dyn ReadAt + Send + Sync>,
    layout: &Layout,
    report: Reporter,
) -> Result<Walker, Error> {
    let reader = Reader::new(Watched { source, size: layout.file_size(), read: 0.into(), report })?;
    match reader.layout() == layout {
        true => Ok(reader),
        false => Err(io::Error::other("the file has been changed since it was opened").into()),
    }
}

impl ReadAt for Watched {
    fn size(&self) -> io::Result<u64> {
        self.source.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        let read = self.read.fetch_add(buffer.len() as u64, Relaxed);
        (self.report)((read as f64 / self.size as f64).min(1.0))
            .map_err(|_| io::Error::other("cancelled"))?;
        self.source.read_at(buffer, offset)
    }

    fn prefetch(&self, offset: u64, length: u64) {
        self.source.prefetch(offset, length);
    }

    fn check_unchanged(&self) -> io::Result<()> {
        self.source.check_unchanged()
    }
}

/// The file that a local reader has open.
pub struct SourceOf(pub Arc<Reader>);

impl ReadAt for SourceOf {
    fn size(&self) -> io::Result<u64> {
        self.0.source().size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.0.source().read_at(buffer, offset)
    }

    fn prefetch(&self, offset: u64, length: u64) {
        self.0.source().prefetch(offset, length);
    }
}
