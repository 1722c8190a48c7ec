//! The public `Builder`.

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::Path,
    thread,
};

use super::{
    census::Census, entry::Role, fit, options::BuildOptions, planner, records::Records,
    scratch::CHUNK, target::Target, value::Value,
};
use crate::{Error, Layout, MAX_KEY_LEN, MAX_VALUE_LEN, ReadAt, Reader, layout::Header};

const OVER_BUDGET: &str = "lookups make more reads than the default budget allows, because many \
    keys have nearly the same hash under every seed that was tried";

/// Collects records, and writes them as a hash file when it is [finished](Self::finish).
///
/// The file at its path does not change before then, even if the builder fails, is dropped or is
/// killed. The same records and [options](BuildOptions) always give the same bytes, whatever the
/// order of the keys and the number of threads.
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
    /// The version of the target that may be replaced, if not any.
    expected: Option<Layout>,
}

impl BuildOptions {
    /// Starts a file that will replace any file at `path`. It fails at once if a setting is invalid
    /// or the folder is not writable.
    pub fn create(self, path: impl AsRef<Path>) -> Result<Builder, Error> {
        self.start(|| Target::new(path.as_ref()))
    }

    /// Internal to linprobe. Starts a file in `folder` that will never get a name.
    #[doc(hidden)]
    pub fn create_unplaced(self, folder: &Path) -> Result<Builder, Error> {
        self.start(|| Ok(Target::Unplaced(folder.to_owned())))
    }

    fn start(self, target: impl FnOnce() -> io::Result<Target>) -> Result<Builder, Error> {
        self.validate()?;
        let target = target()?;
        let records = Records::new(&self, target.folder())?;
        Ok(Builder { options: self, target, records, chunk: Vec::new(), expected: None })
    }

    /// Internal to linprobe. Estimates the size of the file with that `layout` if it were rebuilt
    /// with these options and the same records spilled. Returns `None` for format 1.
    #[doc(hidden)]
    pub fn estimated_size(&self, layout: &Layout) -> Result<Option<u64>, Error> {
        self.check()?;
        let Some(header) = layout.v2() else { return Ok(None) };
        let plan = planner::plan(self, &Census::of_table(header), header.dictionary_len)?;
        Ok(Some(plan.header(plan.choices[0]).file_size() + header.heap_len))
    }
}

impl Builder {
    /// Starts a file that will replace any file at `path`, with the default [`BuildOptions`].
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        BuildOptions::new().create(path)
    }

    /// Adds a record. After an error, the builder is unchanged.
    #[inline]
    pub fn add(&mut self, key: &[u8], value: &[u8]) -> Result<(), Error> {
        if value.len() > CHUNK {
            return self.add_from(key, value.len() as u64, value);
        }
        check_length("key", key.len() as u64, MAX_KEY_LEN)?;
        self.records.push(key, Role::Plain, Value::Short(value))
    }

    /// Adds a record whose value is the next `length` bytes of `value`. The value need not fit in
    /// memory.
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

    /// Adds every record of a hash file of any format version, within the builder's memory limit.
    ///
    /// Use it to merge files, update a file, or convert one to the current format. The file may be
    /// the one that this builder replaces. Unless the options set a compression, the new file uses
    /// that of the first file added.
    ///
    /// A failure to read `file` is an [`Error::Input`]. After any error the builder holds some of
    /// the file's records, and all of those are correct.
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
    /// let old = Reader::open(&path)?;
    /// update.add_file(&old)?;
    /// update.if_unchanged(old.layout());
    /// update.add(b"figs", b"6")?;
    /// update.remove(b"plums")?;
    /// assert_eq!(update.finish()?.keys(), 1);
    /// assert_eq!(Reader::open(&path)?.get(b"figs")?.as_deref(), Some(&b"6"[..]));
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    pub fn add_file(&mut self, file: &Reader<impl ReadAt>) -> Result<(), Error> {
        self.add_file_with_progress(file, drop)
    }

    /// Like [`add_file`](Self::add_file), and calls `progress` with the share of the file's records
    /// that have been added, from 0 to 1.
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

    /// Makes [`finish`](Self::finish) fail with [`Error::Conflict`] unless the file at the builder's
    /// path is still the version that has this `layout`.
    ///
    /// Call it when you update a file from its own records, as in the example of
    /// [`add_file`](Self::add_file). Without it, the slower of two concurrent updates silently undoes
    /// the other. Every builder holds a lock while it renames its file into place, so no other builder
    /// can commit between the check and the rename.
    pub fn if_unchanged(&mut self, layout: &Layout) {
        self.expected = Some(*layout);
    }

    /// Leaves `key` out of the file, whether it is added before this call, after it or never.
    pub fn remove(&mut self, key: &[u8]) -> Result<(), Error> {
        check_length("key", key.len() as u64, MAX_KEY_LEN)?;
        self.records.push(key, Role::Removal, Value::Short(&[]))
    }

    /// Writes the file, syncs it to disk, and atomically replaces the old one. After an error the
    /// old file is still there.
    ///
    /// The new file gets the owner, group, permissions and access control list (ACL) of the old
    /// one, as far as this process is allowed to set them.
    pub fn finish(self) -> Result<Layout, Error> {
        self.finish_with_progress(drop)
    }

    /// Like [`finish`](Self::finish), and calls `progress` with the share of the keys that are
    /// done, from 0 to 1. The share starts again from 0 for each pass that compresses or writes
    /// them.
    pub fn finish_with_progress(self, progress: impl FnMut(f64)) -> Result<Layout, Error> {
        self.finish_with_notes(progress, |_| ())
    }

    /// Like [`finish_with_progress`](Self::finish_with_progress), and calls `note` with a warning
    /// for each problem that did not stop the build: an owner, group or ACL that could not be kept,
    /// a folder that could not be synced, or keys that exceed the default budget in every table.
    pub fn finish_with_notes(
        mut self,
        mut progress: impl FnMut(f64),
        mut note: impl FnMut(&str),
    ) -> Result<Layout, Error> {
        let written = fit::write(&mut self.records, &self.options, &self.target, &mut progress)?;
        thread::scope(|scope| {
            // Freeing the memory and the temporary files takes about as long as the sync.
            drop(thread::Builder::new().spawn_scoped(scope, || drop(self.records)));
            self.target.replace_with(written.draft, self.expected.as_ref(), &mut note)
        })?;
        if !written.keeps_to_budget {
            note(OVER_BUDGET);
        }
        Ok(Layout(Header::V2(written.header)))
    }

    /// Internal to linprobe. Returns the finished file instead of giving it a name.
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
