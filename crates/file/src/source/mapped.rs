//! A file mapped into memory.

use std::{fs::File, io, path::Path};

use memmap2::Mmap;

use crate::ReadAt;

/// The source of a [`Reader::open`](crate::Reader::open): a file mapped into memory.
#[derive(Debug)]
pub struct Mapped(Mmap);

impl Mapped {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        if file.metadata()?.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // SAFETY: the map is sound while nobody changes the file in place. The builder never
        // does, as it renames a new file over the old, and `Reader::open` asks the same of others.
        #[allow(unsafe_code)]
        let map = unsafe { Mmap::map(&file)? };
        // Reading ahead would fetch dozens of pages for a lookup that needs one. It is only advice.
        #[cfg(unix)]
        let _ = map.advise(memmap2::Advice::Random);
        Ok(Self(map))
    }
}

impl ReadAt for Mapped {
    fn size(&self) -> io::Result<u64> {
        self.0.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.0.read_at(buffer, offset)
    }

    #[inline]
    fn as_bytes(&self) -> Option<&[u8]> {
        Some(&self.0)
    }

    #[cfg(unix)]
    fn prefetch(&self, offset: u64, length: u64) {
        // Linux heeds only so much of one piece of advice.
        const PIECE: u64 = 1 << 17;
        let end = offset.saturating_add(length).min(self.0.len() as u64);
        for start in (offset..end).step_by(PIECE as usize) {
            let length = PIECE.min(end - start) as usize;
            let _ = self.0.advise_range(memmap2::Advice::WillNeed, start as usize, length);
        }
    }
}
