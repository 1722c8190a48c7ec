//! The builder as its user sees it.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::Path,
    thread,
};

use super::{
    budget::Budget, census::Census, entry::Role, fit, options::BuildOptions, planner,
    records::Records, scratch::CHUNK, target::Target, value::Value,
};
use crate::{Error, Layout, MAX_KEY_LEN, MAX_VALUE_LEN, ReadAt, Reader, layout::Header};

const OVER_BUDGET: &str = "so many keys have nearly the same hash, under every seed tried, that \
    lookups make more reads than the default budget allows";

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
    records: Records,
    chunk: Vec<u8>,
}

impl BuildOptions {
    /// Starts a file that will replace any at `path`. Fails at once if a setting is invalid or
    /// the folder cannot be written to.
    pub fn create(self, path: impl AsRef<Path>) -> Result<Builder, Error> {
        self.start(|| Target::new(path.as_ref()))
    }

    /// For `linprobe-remote`, and not promised. Starts a file that will have no name, in `folder`.
    #[doc(hidden)]
    pub fn create_unplaced(self, folder: &Path) -> Result<Builder, Error> {
        self.start(|| Ok(Target::Unplaced(folder.to_owned())))
    }

    fn start(self, target: impl FnOnce() -> io::Result<Target>) -> Result<Builder, Error> {
        self.check()?;
        Budget::new(&self.budgets)?.check()?;
        let target = target()?;
        let records = Records::new(&self, target.folder())?;
        Ok(Builder { options: self, target, records, chunk: Vec::new() })
    }

    /// About the bytes that a file of that `layout` would take with this page size, read size and
    /// budget, if whatever has spilled stayed in the heap. `None` for format 1.
    #[doc(hidden)]
    pub fn estimated_size(&self, layout: &Layout) -> Result<Option<u64>, Error> {
        self.check()?;
        let Some(header) = layout.v2() else { return Ok(None) };
        let plan = planner::plan(self, &Census::of_table(header), header.dictionary_len)?;
        Ok(Some(plan.header(plan.choices[0]).file_size() + header.heap_len))
    }
}

impl Builder {
    /// Starts a file that will replace any at `path`, with the default [`BuildOptions`].
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        BuildOptions::new().create(path)
    }

    /// Adds a record. If that fails, the builder is as it was before.
    #[inline]
    pub fn add(&mut self, key: &[u8], value: &[u8]) -> Result<(), Error> {
        if value.len() > CHUNK {
            return self.add_from(key, value.len() as u64, value);
        }
        check_length("key", key.len() as u64, MAX_KEY_LEN)?;
        self.records.push(key, Role::Plain, Value::Short(value))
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
            self.records.push(key, Role::Plain, Value::Short(&chunk))?;
        } else {
            let start = self.records.long_values.len();
            for done in (0..length).step_by(CHUNK) {
                read(&mut chunk, length - done)?;
                self.records.long_values.append(&chunk)?;
            }
            self.records.push(key, Role::Plain, Value::Long(start..start + length))?;
        }
        self.chunk = chunk;
        Ok(())
    }

    /// Adds every record of a hash file of either format, as a stream and within the memory.
    ///
    /// That is how files are merged, updated and moved to the present format. The file may be the
    /// one that is being replaced. Unless the options have a compression, the first file that is
    /// added gives its own. If its source fails, that is an [`Error::Input`]. After any error the
    /// builder has some of the file's records, all of them right.
    ///
    /// ```
    /// use linprobe_file::{BuildOptions, Builder, Duplicates, Reader};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("stock.lp");
    /// let mut builder = Builder::create(&path)?;
    /// builder.add(b"figs", b"7")?;
    /// builder.add(b"plums", b"2")?;
    /// builder.finish()?;
    ///
    /// let mut update = BuildOptions::new().duplicates(Duplicates::Last).create(&path)?;
    /// update.add_file(&Reader::open(&path)?)?;
    /// update.add(b"figs", b"6")?;
    /// update.remove(b"plums")?;
    /// assert_eq!(update.finish()?.keys(), 1);
    /// assert_eq!(Reader::open(&path)?.get(b"figs")?.as_deref(), Some(&b"6"[..]));
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    pub fn add_file(&mut self, file: &Reader<impl ReadAt>) -> Result<(), Error> {
        self.add_file_with_progress(file, drop)
    }

    /// The same, telling `progress` what share of the file's records is added, from 0 to 1.
    pub fn add_file_with_progress(
        &mut self,
        file: &Reader<impl ReadAt>,
        mut progress: impl FnMut(f64),
    ) -> Result<(), Error> {
        self.options.compression.get_or_insert(file.layout().compression());
        let (folder, all) = (self.target.folder().to_owned(), file.layout().records());
        let mut added = 0_u64;
        file.stream(self.options.memory / 8, &folder, |key, length, value| {
            added += 1;
            if added.is_multiple_of(256) || length > CHUNK as u64 {
                progress((added as f64 / all as f64).min(1.0));
            }
            self.add_from(key, length, value)
        })
    }

    /// Leaves `key` out of the file, whether it is added before this, after it or never.
    pub fn remove(&mut self, key: &[u8]) -> Result<(), Error> {
        check_length("key", key.len() as u64, MAX_KEY_LEN)?;
        self.records.push(key, Role::Removal, Value::Short(&[]))
    }

    /// Writes the file, syncs it, and puts it in place of the old one, whose owner, group,
    /// permissions and ACL it takes as far as it may. After an error the old one is still there.
    pub fn finish(self) -> Result<Layout, Error> {
        self.finish_with_progress(drop)
    }

    /// The same, telling `progress` what share of the keys is done, from 0 to 1. It starts again
    /// for each pass that compresses or writes them.
    pub fn finish_with_progress(self, progress: impl FnMut(f64)) -> Result<Layout, Error> {
        self.finish_with_notes(progress, |_| ())
    }

    /// The same, also telling `note` in a sentence of whatever fell short without stopping the
    /// build: an owner, group or ACL that could not be kept, a folder that could not be synced, or
    /// keys that no table holds within the default budget.
    pub fn finish_with_notes(
        mut self,
        mut progress: impl FnMut(f64),
        mut note: impl FnMut(&str),
    ) -> Result<Layout, Error> {
        let written = fit::write(&mut self.records, &self.options, &self.target, &mut progress)?;
        thread::scope(|scope| {
            // Freeing the memory and the temporary files takes about as long as the sync.
            drop(thread::Builder::new().spawn_scoped(scope, || drop(self.records)));
            self.target.replace_with(written.draft, &mut note)
        })?;
        if !written.keeps_to_budget {
            note(OVER_BUDGET);
        }
        Ok(Layout(Header::V2(written.header)))
    }

    /// For `linprobe-remote`, and not promised. Hands the file over in place of giving it a name.
    #[doc(hidden)]
    pub fn finish_unplaced(
        mut self,
        mut progress: impl FnMut(f64),
        mut note: impl FnMut(&str),
    ) -> Result<(Layout, File), Error> {
        let written = fit::write(&mut self.records, &self.options, &self.target, &mut progress)?;
        if !written.keeps_to_budget {
            note(OVER_BUDGET);
        }
        Ok((Layout(Header::V2(written.header)), written.draft.file().try_clone()?))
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
