//! Compresses every value, in batches that are spread over the processor's cores.
//!
//! Each value is compressed alone and the batches return in order, so the file's bytes do not depend
//! on the number of threads.

use std::{io, mem, num::NonZero, ops::Range, thread};

use super::{
    dictionary,
    entry::{Entry, Role},
    options::BuildOptions,
    records::Records,
    scratch::{CHUNK, Scratch},
    value::Value,
    workers::Workers,
};
use crate::{Compression, Error, codec::Encoder};

/// About what a thread's zstd context and its batches take. Threads get a quarter of the memory.
const MEMORY_PER_THREAD: u64 = 1 << 22;

/// How the records have been compressed.
#[derive(Debug, Default)]
pub(super) struct Compressed {
    pub compression: Compression,
    pub dictionary: Vec<u8>,
    /// The size of the keys and values before compression, if they were compressed.
    pub raw_size: Option<u64>,
}

/// The `records` must have been sorted.
pub(super) fn compress(
    records: &mut Records,
    level: u8,
    options: &BuildOptions,
    progress: &mut impl FnMut(f64),
) -> Result<Compressed, Error> {
    let dictionary = dictionary::train(records, level)?;
    let raw_size = Some(records.census.content);
    let cores = options.threads.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let threads = (options.memory / 4 / MEMORY_PER_THREAD).clamp(1, cores as u64) as usize;
    let encoders: Result<Vec<_>, _> =
        (0..threads).map(|_| Encoder::new(level, &dictionary)).collect();
    let works =
        encoders?.into_iter().map(|mut it| move |batch: &mut Batch| batch.compress(&mut it));

    records.refill(|records, old| {
        thread::scope(|scope| {
            let mut pipeline = Pipeline {
                workers: Workers::start(scope, works)?,
                most_in_flight: 2 * threads,
                batch_len: (options.memory / 64).min(1 << 18) as usize,
                longest_batched: (options.memory / 64 / threads as u64).min(1 << 24),
                batch: Batch::default(),
                encoder: Encoder::new(level, &dictionary)?,
            };
            let mut unreported = 0;
            old.scan(|entry| {
                unreported += entry.value().len();
                if unreported >= CHUNK as u64 {
                    progress(entry.hash() as f64 / u64::MAX as f64);
                    unreported = 0;
                }
                pipeline.push(entry, records)
            })?;
            pipeline.flush(records)
        })
    })?;
    Ok(Compressed { compression: Compression::Zstd(level), dictionary, raw_size })
}

struct Pipeline {
    workers: Workers<Batch>,
    most_in_flight: usize,
    batch_len: usize,
    /// A longer value does not fit in memory, so this thread compresses it piece by piece.
    longest_batched: u64,
    batch: Batch,
    encoder: Encoder,
}

impl Pipeline {
    fn push(&mut self, entry: Entry, records: &mut Records) -> Result<(), Error> {
        if let Value::Long(range) = entry.value() {
            if range.end - range.start > self.longest_batched {
                self.flush(records)?;
                let mut short = Vec::new();
                let shorter = compress_on_disk(
                    &mut self.encoder,
                    range,
                    &mut records.long_values,
                    &mut short,
                )?;
                return push_shorter(records, entry, shorter);
            }
            let long_values = &mut self.batch.long_values;
            entry
                .value()
                .for_each_chunk(&records.long_values, |it| io::Write::write_all(long_values, it))?;
        }
        self.batch.entries.extend_from_slice(entry.bytes());
        if self.batch.entries.len() + self.batch.long_values.len() >= self.batch_len {
            let is_full = self.workers.in_flight() == self.most_in_flight;
            let spare = if is_full { self.collect(records)? } else { None };
            self.workers.send(mem::replace(&mut self.batch, spare.unwrap_or_default()));
        }
        Ok(())
    }

    /// Adds the oldest batch to `records`, and returns it empty.
    fn collect(&mut self, records: &mut Records) -> Result<Option<Batch>, Error> {
        let Some(mut batch) = self.workers.receive()? else { return Ok(None) };
        let mut compressed = &batch.compressed[..];
        for (entry, length) in Entry::all_of(&batch.entries).zip(batch.lengths.drain(..)) {
            let shorter = match length.and_then(|length| compressed.split_off(..length)) {
                Some(bytes) if bytes.len() > CHUNK => {
                    let start = records.long_values.len();
                    records.long_values.append(bytes)?;
                    Some(Value::Long(start..records.long_values.len()))
                }
                bytes => bytes.map(Value::Short),
            };
            push_shorter(records, entry, shorter)?;
        }
        batch.entries.clear();
        batch.long_values.clear();
        batch.compressed.clear();
        Ok(Some(batch))
    }

    fn flush(&mut self, records: &mut Records) -> Result<(), Error> {
        self.workers.send(mem::take(&mut self.batch));
        while self.collect(records)?.is_some() {}
        Ok(())
    }
}

fn push_shorter(records: &mut Records, entry: Entry, shorter: Option<Value>) -> Result<(), Error> {
    match shorter {
        Some(value) => records.push(entry.key(), Role::Compressed, value),
        None => records.push(entry.key(), entry.role(), entry.value()),
    }
}

#[derive(Default)]
struct Batch {
    entries: Vec<u8>,
    /// The values that the entries only point to, end to end.
    long_values: Vec<u8>,
    compressed: Vec<u8>,
    /// For each entry, its length in `compressed`, or `None` if compression does not shorten it.
    lengths: Vec<Option<usize>>,
}

impl Batch {
    fn compress(&mut self, encoder: &mut Encoder) -> io::Result<()> {
        let mut long_values = &self.long_values[..];
        for entry in Entry::all_of(&self.entries) {
            let (start, raw_len) = (self.compressed.len(), entry.value().len() as usize);
            if let Value::Short(value) = entry.value() {
                self.compressed.extend_from_slice(encoder.encode(value)?.unwrap_or(value));
            } else {
                // In the same pieces as on disk, so that the memory limit changes no byte.
                encoder.start(raw_len as u64)?;
                for chunk in long_values.split_off(..raw_len).unwrap_or_default().chunks(CHUNK) {
                    self.compressed.extend_from_slice(encoder.feed(chunk)?);
                }
            }
            let length = Some(self.compressed.len() - start).filter(|&length| length < raw_len);
            self.compressed.truncate(start + length.unwrap_or(0));
            self.lengths.push(length);
        }
        Ok(())
    }
}

/// Compresses a long value to the end of the long values, or into `short` if the result is short.
/// Returns `None` if the result is no shorter than the value.
fn compress_on_disk<'a>(
    encoder: &mut Encoder,
    range: Range<u64>,
    long_values: &mut Scratch,
    short: &'a mut Vec<u8>,
) -> io::Result<Option<Value<'a>>> {
    let start = long_values.len();
    encoder.start(range.end - range.start)?;
    for offset in range.clone().step_by(CHUNK) {
        short.resize(CHUNK.min((range.end - offset) as usize), 0);
        long_values.read_at(short, offset)?;
        long_values.append(encoder.feed(short)?)?;
    }
    let length = long_values.len() - start;
    if (CHUNK as u64 + 1..range.end - range.start).contains(&length) {
        return Ok(Some(Value::Long(start..start + length)));
    }
    long_values.forget_after(start);
    if length > CHUNK as u64 {
        return Ok(None);
    }
    short.resize(length as usize, 0);
    long_values.read_at(short, start).map(|()| Some(Value::Short(short)))
}
