//! Stores text keys in bounded space. A short key is kept as it is, and a long one only as its
//! hashes.

use std::collections::TryReserveError;

use crate::{Error, HashFunction};

/// The length of a key's hashes side by side. Only shorter keys are kept as they are, so an
/// entry's length tells which it is.
const DIGEST_BYTES: usize = size_of::<u64>() * HashFunction::TEXT.len();

/// Two keys have equal entries if they are equal, or if every text hash agrees on them.
#[derive(Debug, Clone, Default)]
pub(super) struct Texts {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Texts {
    /// Makes room for one more key.
    pub fn try_reserve(&mut self) -> Result<(), TryReserveError> {
        self.bytes.try_reserve(DIGEST_BYTES)?;
        self.ends.try_reserve(1)
    }

    pub fn push(&mut self, key: &[u8]) -> Result<(), Error> {
        if key.len() < DIGEST_BYTES {
            self.bytes.extend_from_slice(key);
        } else {
            for function in HashFunction::TEXT {
                self.bytes.extend(function.hash(key)?.to_le_bytes());
            }
        }
        self.ends.push(self.bytes.len());
        Ok(())
    }

    pub fn entry(&self, position: usize) -> &[u8] {
        &self.bytes[self.start(position)..self.ends[position]]
    }

    /// Keeps, of the keys from `first` on, those that `is_kept` marks.
    pub fn retain_from(&mut self, first: usize, is_kept: &[bool]) {
        let (mut start, mut kept) = (self.start(first), first);
        for (position, &is_kept) in (first..).zip(is_kept) {
            let (end, target) = (self.ends[position], self.start(kept));
            if is_kept {
                self.bytes.copy_within(start..end, target);
                self.ends[kept] = target + end - start;
                kept += 1;
            }
            start = end;
        }
        self.bytes.truncate(self.start(kept));
        self.ends.truncate(kept);
    }

    pub fn hashes(&self, function: HashFunction) -> Result<Vec<u64>, Error> {
        let column = HashFunction::TEXT.iter().position(|&other| other == function);
        let column = column.ok_or(Error::TextKeys)?;
        let mut hashes = Vec::with_capacity(self.ends.len());
        for entry in (0..self.ends.len()).map(|position| self.entry(position)) {
            hashes.push(match entry.len() {
                DIGEST_BYTES => u64::from_le_bytes(entry.as_chunks().0[column]),
                _ => function.hash(entry)?,
            });
        }
        Ok(hashes)
    }

    fn start(&self, position: usize) -> usize {
        position.checked_sub(1).map_or(0, |before| self.ends[before])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_of_any_length_keep_their_hashes_when_others_are_dropped() {
        let keys: Vec<_> = (0..2 * DIGEST_BYTES).map(|len| vec![len as u8; len]).collect();
        let is_kept: Vec<_> = (0..keys.len()).map(|len| len < 5 || len % 3 != 0).collect();
        let mut texts = Texts::default();
        keys.iter().for_each(|key| texts.push(key).unwrap());
        texts.retain_from(5, &is_kept[5..]);
        for &function in HashFunction::TEXT {
            let kept = keys.iter().filter(|key| is_kept[key.len()]);
            assert_eq!(texts.hashes(function), kept.map(|key| function.hash(key)).collect());
        }
    }
}
