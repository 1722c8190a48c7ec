//! Keeping the kernel, and linprobe, from reading more of a mapped file than a lookup needs.

#![allow(unsafe_code)]

use std::{fs, io, path::Path};

use linprobe_file::ReadAt;
use memmap2::Mmap;

use crate::outcome::Outcome;

/// A memory map that ignores the reader's hints.
pub struct Unhinted(Mmap);

impl Unhinted {
    pub fn map(path: &Path) -> Outcome<Self> {
        // SAFETY: the folder is this process's own, and nothing is built while a store is open.
        let map = unsafe { Mmap::map(&fs::File::open(path)?)? };
        map.advise(memmap2::Advice::Random)?;
        Ok(Self(map))
    }
}

impl ReadAt for Unhinted {
    fn size(&self) -> io::Result<u64> {
        self.0.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.0.read_at(buffer, offset)
    }

    fn as_bytes(&self) -> Option<&[u8]> {
        Some(&self.0)
    }
}

/// For this process's map of the file at `path`, which cdb2 does not hand out.
pub fn turn_off(path: &Path) -> Outcome<()> {
    let (maps, path) = (fs::read_to_string("/proc/self/maps")?, fs::canonicalize(path)?);
    let line = maps.lines().find(|line| line.ends_with(&*path.to_string_lossy()));
    let range = line.and_then(|line| line.split(' ').next()?.split_once('-'));
    let (start, end) = range.ok_or("the file is not mapped")?;
    let (start, end) = (usize::from_str_radix(start, 16)?, usize::from_str_radix(end, 16)?);
    // SAFETY: the range is a live map, and this advice changes none of its bytes.
    Ok(unsafe { rustix::mm::madvise(start as *mut _, end - start, rustix::mm::Advice::Random) }?)
}
