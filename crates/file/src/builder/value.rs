//! A value that is waiting to be written, held in memory or in a temporary file.

use std::{io, ops::Range};

use xxhash_rust::xxh3::Xxh3;

use super::scratch::{CHUNK, Scratch};
use crate::coding;

/// A value, or a list of values.
#[derive(Debug, Clone)]
pub(super) enum Value<'a> {
    Short(&'a [u8]),
    /// In the scratch file of long values, where those of over [`CHUNK`] bytes are.
    Long(Range<u64>),
}

impl Value<'_> {
    pub fn len(&self) -> u64 {
        match self {
            Self::Short(bytes) => bytes.len() as u64,
            Self::Long(range) => range.end - range.start,
        }
    }

    /// Its first `length` bytes, and the others.
    pub fn split_at(&self, length: u64) -> (Self, Self) {
        match self {
            Self::Short(bytes) => {
                let (first, others) = bytes.split_at(length as usize);
                (Self::Short(first), Self::Short(others))
            }
            Self::Long(Range { start, end }) => {
                (Self::Long(*start..start + length), Self::Long(start + length..*end))
            }
        }
    }

    #[inline]
    pub fn digest(&self, seed: u64, long_values: &Scratch) -> io::Result<u64> {
        match self {
            Self::Short(bytes) => Ok(coding::hash(bytes, seed)),
            Self::Long(_) => self.long_digest(seed, long_values),
        }
    }

    fn long_digest(&self, seed: u64, long_values: &Scratch) -> io::Result<u64> {
        let mut hasher = Xxh3::with_seed(seed);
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
