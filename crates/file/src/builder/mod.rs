//! Building a file.
//!
//! Entries are sorted by hash (`sorter`, `merge`), joined by key (`groups`) and laid out
//! (`writer`) in buckets that suit their sizes (`census`, `plan`). The result replaces the old
//! file only when it is whole (`draft`, `target`).

mod census;
mod draft;
mod entry;
mod groups;
mod merge;
mod options;
mod plan;
mod scratch;
mod sorter;
mod target;
mod value;
mod writer;

use std::{fmt, io::Read, path::Path, thread};

pub use self::options::{BuildOptions, Duplicates};
use self::{
    census::Census,
    draft::Draft,
    groups::Group,
    plan::Plan,
    scratch::{CHUNK, Scratch},
    sorter::Sorter,
    target::Target,
    value::Value,
    writer::Writer,
};
use crate::{Error, Layout, MAX_KEY_LEN, MAX_VALUE_LEN, format};

/// Keys that are bad under this many seeds are bad under any, and are stored as they fall.
const MOST_SEEDS: u32 = 4;

/// Collects records, and writes them as a hash file when it is [finished](Self::finish).
///
/// Until then nothing at its path changes, whether the builder fails, is dropped or is killed.
/// The same records and [options](BuildOptions) give the same bytes, in any order of the keys.
///
/// ```
/// use linprobe_file::Builder;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("pages.lp");
/// let mut builder = Builder::create(&path)?;
/// for number in 0..10_000_u64 {
///     builder.add(&number.to_le_bytes(), &[7; 100])?;
/// }
/// let layout = builder.finish()?;
/// assert_eq!((layout.records(), layout.bucket_size()), (10_000, 36));
/// # Ok::<(), linprobe_file::Error>(())
/// ```
pub struct Builder {
    options: BuildOptions,
    target: Target,
    seed: u64,
    sorter: Sorter,
    long_values: Scratch,
    /// Right as long as no key is repeated.
    census: Census,
    chunk: Vec<u8>,
}

impl Builder {
    /// Starts a file that will replace any at `path`, with the default [`BuildOptions`].
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        BuildOptions::new().create(path)
    }

    fn new(options: BuildOptions, path: &Path) -> Result<Self, Error> {
        let target = Target::new(path)?;
        Ok(Self {
            seed: options.seed,
            sorter: Sorter::new(options.memory, target.folder())?,
            long_values: Scratch::new(target.folder())?,
            census: Census::new(options.page_size),
            chunk: Vec::new(),
            options,
            target,
        })
    }

    /// Adds a record. If that fails, the builder is as it was before.
    #[inline]
    pub fn add(&mut self, key: &[u8], value: &[u8]) -> Result<(), Error> {
        if value.len() > CHUNK {
            return self.add_from(key, value.len() as u64, value);
        }
        check_length("key", key.len() as u64, MAX_KEY_LEN)?;
        self.push(key, Value::Short(value))
    }

    /// The same for the next `length` bytes of `value`, which need not fit in memory.
    pub fn add_from(&mut self, key: &[u8], length: u64, mut value: impl Read) -> Result<(), Error> {
        check_length("key", key.len() as u64, MAX_KEY_LEN)?;
        check_length("value", length, MAX_VALUE_LEN)?;
        let mut chunk = std::mem::take(&mut self.chunk);
        let mut read = |chunk: &mut Vec<u8>, left: u64| {
            chunk.resize(CHUNK.min(left as usize), 0);
            value.read_exact(chunk).map_err(Error::Input)
        };
        if length <= CHUNK as u64 {
            read(&mut chunk, length)?;
            self.push(key, Value::Short(&chunk))?;
        } else {
            let start = self.long_values.len();
            for done in (0..length).step_by(CHUNK) {
                read(&mut chunk, length - done)?;
                self.long_values.append(&chunk)?;
            }
            self.push(key, Value::Long(start..start + length))?;
        }
        self.chunk = chunk;
        Ok(())
    }

    #[inline]
    fn push(&mut self, key: &[u8], value: Value) -> Result<(), Error> {
        let group = Group { hash: format::hash(key, self.seed), key, value, values: 1 };
        let digest = group.value.digest(&self.long_values)?;
        self.sorter.push(group.hash, key, &group.value)?;
        self.census.add(&group, digest);
        Ok(())
    }

    /// Writes the file, syncs it, and puts it in place of the old one.
    pub fn finish(self) -> Result<Layout, Error> {
        self.finish_with_progress(|_| ())
    }

    /// The same, telling `progress` what share of the keys is written, from 0 to 1. It starts
    /// again after the first repeated key, and for another seed.
    pub fn finish_with_progress(mut self, mut progress: impl FnMut(f64)) -> Result<Layout, Error> {
        // Planning takes about as long as sorting a million keys.
        let mut plan = thread::scope(|scope| {
            let (options, census) = (&self.options, &self.census);
            let planning =
                thread::Builder::new().spawn_scoped(scope, || Plan::new(options, census))?;
            self.sorter.finish()?;
            planning.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })?;
        let (mut duplicates, mut seeds) = (Duplicates::Error, 1);
        loop {
            match self.write(&plan, duplicates, &mut progress) {
                Err(Error::DuplicateKey { .. }) if duplicates != self.options.duplicates => {
                    duplicates = self.options.duplicates;
                    self.recount()?;
                    plan = Plan::new(&self.options, &self.census)?;
                }
                Ok((.., displacement))
                    if displacement > plan.most_displacement && seeds < MOST_SEEDS =>
                {
                    seeds += 1;
                    self.reseed()?;
                }
                written => {
                    let (draft, layout, _) = written?;
                    self.target.replace_with(draft)?;
                    return Ok(layout);
                }
            }
        }
    }

    /// Returns the file, its layout and the mean displacement of its keys.
    fn write(
        &mut self,
        plan: &Plan,
        duplicates: Duplicates,
        progress: &mut impl FnMut(f64),
    ) -> Result<(Draft, Layout, f64), Error> {
        let draft = self.target.draft()?;
        let layout = plan.layout(self.seed);
        let mut writer = Writer::new(layout, plan.longest_record, draft.file());
        let (mut done, mut reported) = (0, 0);
        groups::scan(&self.sorter, duplicates, &mut self.long_values, |group, long_values| {
            done += group.record_len();
            if done - reported >= CHUNK as u64 {
                progress(group.hash as f64 / u64::MAX as f64);
                reported = done;
            }
            Ok(writer.push(group, long_values)?)
        })?;
        let displacement = writer.displacement as f64 / layout.keys.max(1) as f64;
        let layout = writer.finish()?;
        Ok((draft, layout, displacement))
    }

    /// Takes the census again, now that some keys are known to be repeated.
    fn recount(&mut self) -> Result<(), Error> {
        self.census = Census::new(self.options.page_size);
        groups::scan(
            &self.sorter,
            self.options.duplicates,
            &mut self.long_values,
            |group, long_values| {
                self.census.add(group, group.value.digest(long_values)?);
                Ok(())
            },
        )
    }

    fn reseed(&mut self) -> Result<(), Error> {
        self.seed = format::hash(&self.seed.to_le_bytes(), self.census.digest);
        self.sorter.move_to_disk()?;
        let mut sorter = Sorter::new(self.options.memory, self.target.folder())?;
        self.sorter.scan(|entry| {
            Ok(sorter.push(format::hash(entry.key(), self.seed), entry.key(), &entry.value())?)
        })?;
        self.sorter = sorter;
        self.sorter.finish()
    }
}

fn check_length(part: &'static str, length: u64, limit: usize) -> Result<(), Error> {
    let limit = limit as u64;
    if length > limit { Err(Error::TooLong { part, length, limit }) } else { Ok(()) }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("target", &self.target)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
