//! Finds the next bucket that has a free slot.

use linprobe_model::index::ToIndex;

use crate::{Error, memory};

const WORD: usize = 64;

/// The buckets that still have a free slot, as a tree of bits.
///
/// Finding the next one takes logarithmic time, so a hash that sends every key to one bucket is
/// audited as quickly as a good one.
pub(crate) struct OpenBuckets {
    bits: Vec<u64>,
    /// Which words of `bits` are not zero.
    summary: Option<Box<OpenBuckets>>,
}

impl OpenBuckets {
    pub fn all(buckets: usize) -> Result<Self, Error> {
        let words = buckets.div_ceil(WORD);
        let mut bits = memory::per_bucket(words as u64)?;
        bits.fill(u64::MAX);
        bits[words - 1] >>= words * WORD - buckets;
        let summary = if words > 1 { Some(Box::new(Self::all(words)?)) } else { None };
        Ok(Self { bits, summary })
    }

    /// The first open bucket at or after `bucket`.
    #[inline]
    pub fn first_from(&self, bucket: usize) -> Option<usize> {
        match self.bits.get(bucket / WORD)? >> (bucket % WORD) {
            0 => self.first_after_word(bucket / WORD),
            ahead => Some(bucket + ahead.trailing_zeros().to_index()),
        }
    }

    #[inline(never)]
    fn first_after_word(&self, word: usize) -> Option<usize> {
        let word = self.summary.as_ref()?.first_from(word + 1)?;
        Some(word * WORD + self.bits[word].trailing_zeros().to_index())
    }

    #[inline]
    pub fn close(&mut self, bucket: usize) {
        let word = &mut self.bits[bucket / WORD];
        *word &= !(1 << (bucket % WORD));
        if *word == 0 {
            self.close_word(bucket / WORD);
        }
    }

    #[inline(never)]
    fn close_word(&mut self, word: usize) {
        if let Some(summary) = &mut self.summary {
            summary.close(word);
        }
    }
}
