//! A value that waits to be written, in memory or on disk.

use std::{io, ops::Range};

use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

use super::scratch::{CHUNK, Scratch};

/// A value, or a list of values.
#[derive(Debug, Clone)]
pub(super) enum Value<'a> {
    Short(&'a [u8]),
    /// Over [`CHUNK`] bytes, in the scratch file of long values.
    Long(Range<u64>),
}

impl Value<'_> {
    pub fn len(&self) -> u64 {
        match self {
            Self::Short(bytes) => bytes.len() as u64,
            Self::Long(range) => range.end - range.start,
        }
    }

    #[inline]
    pub fn digest(&self, long_values: &Scratch) -> io::Result<u64> {
        if let Self::Short(bytes) = self {
            return Ok(xxh3_64(bytes));
        }
        let mut hasher = Xxh3Default::new();
        self.for_each_chunk(long_values, |chunk| {
            hasher.update(chunk);
            Ok(())
        })?;
        Ok(hasher.digest())
    }

    pub fn for_each_chunk(
        &self,
        long_values: &Scratch,
        mut take: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let range = match self {
            Self::Short(bytes) => return take(bytes),
            Self::Long(range) => range,
        };
        let mut buffer = vec![0; CHUNK];
        range.clone().step_by(CHUNK).try_for_each(|start| {
            let chunk = &mut buffer[..CHUNK.min((range.end - start) as usize)];
            long_values.read_at(chunk, start).and_then(|()| take(chunk))
        })
    }
}
