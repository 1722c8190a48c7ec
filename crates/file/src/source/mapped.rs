//! The source for a file that was opened by its path.

use std::{
    fs::File,
    io,
    path::{self, Path, PathBuf},
};

use memmap2::Mmap;

use super::read_at::ReadAt;

/// The source of a reader that was opened by path. It uses system calls after
/// [`Reader::open`](crate::Reader::open), and a memory map after
/// [`Reader::map`](crate::Reader::map).
#[derive(Debug)]
pub struct Mapped {
    access: Access,
    /// Absolute, so that it survives a change of the working directory.
    path: PathBuf,
}

#[derive(Debug)]
enum Access {
    Calls(File),
    Map(Mmap),
}

impl Mapped {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let file = open(path)?;
        // Reading ahead would fetch dozens of pages for a lookup that needs one. It is only advice.
        #[cfg(target_os = "linux")]
        let _ = rustix::fs::fadvise(&file, 0, None, rustix::fs::Advice::Random);
        Ok(Self { access: Access::Calls(file), path: path::absolute(path)? })
    }

    /// # Safety
    ///
    /// That of [`Reader::map`](crate::Reader::map).
    #[allow(unsafe_code)]
    pub(crate) unsafe fn map(path: &Path) -> io::Result<Self> {
        // SAFETY: the caller promises that the file is neither changed in place nor cut short.
        let map = unsafe { Mmap::map(&open(path)?)? };
        #[cfg(unix)]
        let _ = map.advise(memmap2::Advice::Random);
        Ok(Self { access: Access::Map(map), path: path::absolute(path)? })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

fn open(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    if file.metadata()?.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(file) }
}

impl ReadAt for Mapped {
    fn size(&self) -> io::Result<u64> {
        match &self.access {
            Access::Calls(file) => file.size(),
            Access::Map(map) => map.size(),
        }
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        match &self.access {
            Access::Calls(file) => file.read_at(buffer, offset),
            Access::Map(map) => map.read_at(buffer, offset),
        }
    }

    #[inline]
    fn as_bytes(&self) -> Option<&[u8]> {
        match &self.access {
            Access::Calls(_) => None,
            Access::Map(map) => Some(map),
        }
    }

    #[cfg(unix)]
    fn prefetch(&self, offset: u64, length: u64) {
        // Linux heeds only so much of one piece of advice.
        const PIECE: u64 = 1 << 17;
        let end = offset.saturating_add(length);
        let pieces = |end: u64| {
            (offset..end).step_by(PIECE as usize).map(move |start| (start, PIECE.min(end - start)))
        };
        match &self.access {
            Access::Map(map) => pieces(end.min(map.len() as u64)).for_each(|(start, length)| {
                let _ =
                    map.advise_range(memmap2::Advice::WillNeed, start as usize, length as usize);
            }),
            #[cfg(target_os = "linux")]
            Access::Calls(file) => {
                let end = if length > PIECE { end.min(file.size().unwrap_or(0)) } else { end };
                for (start, length) in pieces(end) {
                    let advice = rustix::fs::Advice::WillNeed;
                    let _ = rustix::fs::fadvise(file, start, length.try_into().ok(), advice);
                }
            }
            #[cfg(not(target_os = "linux"))]
            Access::Calls(_) => {}
        }
    }
}
