//! Trains a zstd dictionary on a sample of the values.

use std::io;

use super::records::Records;
use crate::{Error, codec::Encoder};

const LONGEST_DICTIONARY: usize = 1 << 16;

/// The sample is that of the first keys in the order of their hashes. So it is a random one, and
/// depends neither on the order of the input nor on the memory. Training runs on one core, and a
/// sample of 4 MiB takes over twice as long to save 0.1% of a file.
const SAMPLE_LEN: usize = 24 * LONGEST_DICTIONARY;
const SAMPLE_VALUES: usize = 1 << 17;

/// Past its start, a long value is its own best dictionary.
const SAMPLE_OF_A_VALUE: u64 = 1 << 14;

/// One value in this many is kept from the training, to show whether the dictionary pays.
const HELD_BACK: usize = 8;

#[derive(Default)]
struct Sample {
    bytes: Vec<u8>,
    lengths: Vec<usize>,
}

impl Sample {
    /// The bytes that it would be stored in.
    fn stored_len(&self, mut encoder: Encoder) -> io::Result<u64> {
        let mut rest = &self.bytes[..];
        self.lengths.iter().try_fold(0, |sum, &length| {
            let value = rest.split_off(..length).unwrap_or_default();
            Ok(sum + encoder.encode(value)?.unwrap_or(value).len() as u64)
        })
    }
}

/// Gives an empty dictionary where one would not save its own length. It recounts on the way.
pub(super) fn train(records: &mut Records, level: u8) -> Result<Vec<u8>, Error> {
    let (mut training, mut held_back) = (Sample::default(), Sample::default());
    let (mut sampled, mut values) = (0, 0_u64);
    records.recount(|group, long_values| {
        // zstd's own header takes as much as a shorter value has.
        if group.value.len() < 8 {
            return Ok(());
        }
        values += 1;
        if training.bytes.len() < SAMPLE_LEN && sampled < SAMPLE_VALUES {
            sampled += 1;
            let sample = if sampled % HELD_BACK == 0 { &mut held_back } else { &mut training };
            let (start, _) = group.value.split_at(group.value.len().min(SAMPLE_OF_A_VALUE));
            sample.lengths.push(start.len() as usize);
            start.for_each_chunk(long_values, |chunk| {
                io::Write::write_all(&mut sample.bytes, chunk)
            })?;
        }
        Ok(())
    })?;
    let most_bytes = LONGEST_DICTIONARY.min(training.bytes.len() / 16);
    let dictionary = Encoder::train(&training.bytes, &training.lengths, most_bytes);
    let without = held_back.stored_len(Encoder::new(level, &[])?)?;
    let saved = without.saturating_sub(held_back.stored_len(Encoder::new(level, &dictionary)?)?);
    let pays = saved.saturating_mul(values) > (dictionary.len() * held_back.lengths.len()) as u64;
    Ok(if pays { dictionary } else { Vec::new() })
}
