//! Builds a hash file and uploads it to an S3 bucket.

use std::{
    collections::VecDeque,
    env, fmt,
    fs::File,
    ops::Range,
    panic::{self, AssertUnwindSafe},
    sync::Arc,
};

use bytes::Bytes;
use http::Method;
use linprobe_file::{BuildOptions, Builder, Layout, ReadAt};

use crate::{
    Error, Options, RemoteFile,
    address::Address,
    location::Location,
    runtime::{Runtime, wait},
    store::{Commit, Committed, HEADER_LEN, Multipart, Object, Piece},
    transport::Request,
};

/// S3 accepts up to 10,000 parts. Each part except the last must be from 5 MiB to 5 GiB.
const MOST_PARTS: u64 = 10_000;
const PART_LENS: Range<u64> = 1 << 23..(5 << 30) + 1;

const CONCURRENT_PARTS: usize = 4;

/// Writes a hash file to an `s3://` URL. Readers see either the old object or the complete new one.
///
/// The file is built in [the temporary folder](env::temp_dir) and then uploaded, in parts if it is
/// larger than 8 MiB.
///
/// ```no_run
/// use linprobe_file::BuildOptions;
/// use linprobe_remote::Options;
///
/// let options = Options::new().endpoint("http://127.0.0.1:9000").credentials("me", "key", None);
/// let upload = options.create("s3://atlas/capitals.lp")?;
/// let mut builder = upload.builder(BuildOptions::new())?;
/// builder.add(b"Peru", b"Lima")?;
/// assert_eq!(upload.finish(builder)?.keys(), 1);
/// # Ok::<(), linprobe_remote::Error>(())
/// ```
pub struct Upload {
    object: Object,
    /// For a conditional upload, the header of the file that may be replaced.
    expected: Option<Piece>,
    /// That of the folder whose connections it uses, if any.
    runtime: Option<Arc<Runtime>>,
}

impl Options {
    /// Prepares to create or replace the object at an `s3://` URL. No request is made until
    /// [`Upload::finish`].
    pub fn create(&self, url: &str) -> Result<Upload, Error> {
        match Location::parse(url)? {
            Location::Web(_) => Err(Error::invalid(
                "only an s3:// URL can be written; for a web server, build a local file and move \
                 it into the server's folder",
            )),
            Location::S3 { version: Some(_), .. } => Err(Error::invalid(
                "a version of an object cannot be overwritten; remove ?versionId from the URL",
            )),
            location => {
                Ok(Upload { object: Object::new(&location, self)?, expected: None, runtime: None })
            }
        }
    }
}

impl Upload {
    pub(crate) fn in_folder(object: Object, runtime: Arc<Runtime>) -> Self {
        Self { object, expected: None, runtime: Some(runtime) }
    }

    /// Makes the upload conditional: it replaces the object only if that is still the file that
    /// `read` has open. Otherwise [`finish`](Self::finish) returns [`Error::Conflict`].
    ///
    /// The object is checked just before the write, which also carries an `If-Match` header. If
    /// the server ignores that header, an update between the check and the write can still be lost.
    /// The same holds if the server gives no strong ETag or answers that it does not implement the
    /// header; [`finish_with_notes`](Self::finish_with_notes) reports those two cases in a note.
    ///
    /// ```
    /// use linprobe_file::{BuildOptions, Reader};
    /// use linprobe_remote::{Error, Options};
    ///
    /// /// Adds one record, starting again whenever another writer gets there first.
    /// fn add(options: &Options, url: &str, key: &[u8], value: &[u8]) -> Result<(), Error> {
    ///     loop {
    ///         let old = options.open(url)?;
    ///         let upload = options.create(url)?.if_unchanged(&old);
    ///         let mut builder = upload.builder(BuildOptions::new())?;
    ///         builder.add(key, value)?;
    ///         let copied = Reader::new(old.stream()).and_then(|it| builder.add_file(&it));
    ///         match copied.map_err(Error::from).and_then(|_| upload.finish(builder)) {
    ///             Err(Error::Replaced | Error::Conflict { .. }) => continue,
    ///             result => return result.map(drop),
    ///         }
    ///     }
    /// }
    /// ```
    #[must_use]
    pub fn if_unchanged(self, read: &RemoteFile) -> Self {
        Self { expected: Some(read.pinned().header.clone()), ..self }
    }

    /// Returns whether this upload writes to the object that `file` reads, judging by the server
    /// and the path. That is never so for a URL that names a fixed version with `versionId`.
    pub fn replaces(&self, file: &RemoteFile) -> bool {
        let (ours, theirs) = (&self.object.address, &file.pinned().object.address);
        let path =
            |it: &Address| Vec::from_iter(percent_encoding::percent_decode_str(it.url.path()));
        ours.has_same_origin(theirs)
            && path(ours) == path(theirs)
            && theirs.url.query_pairs().all(|(name, _)| name != "versionId")
    }

    /// Creates a builder to pass to [`finish`](Self::finish). The builder has no path, so its own
    /// `finish` method fails.
    pub fn builder(&self, options: BuildOptions) -> Result<Builder, Error> {
        Ok(options.create_unplaced(&env::temp_dir())?)
    }

    /// Writes the builder's file and uploads it. After an error the object is unchanged, unless the
    /// message says that the outcome is not known.
    pub fn finish(self, builder: Builder) -> Result<Layout, Error> {
        self.finish_with_notes(builder, drop, |_| ())
    }

    /// Like [`finish`](Self::finish), with the `progress` and `note` callbacks of
    /// [`Builder::finish_with_notes`]. Progress runs from 0 to 1 once more for the upload.
    pub fn finish_with_notes(
        self,
        builder: Builder,
        mut progress: impl FnMut(f64),
        mut note: impl FnMut(&str),
    ) -> Result<Layout, Error> {
        let (layout, file) = builder.finish_unplaced(&mut progress, &mut note)?;
        let runtime = self.runtime.map_or_else(|| Runtime::start().map(Arc::new), Ok)?;
        let size = layout.file_size();
        let sender = Sender { object: self.object.clone(), file, size, runtime };
        let new = Piece { bytes: sender.read(0, HEADER_LEN)?, size: Some(size), tag: None };
        let commit = Commit::new(self.object, new, self.expected);
        progress(0.0);
        let committed = match part_len(size)? {
            part_len if part_len < size => sender.send_in_parts(commit, part_len, progress)?,
            _ => sender.send_whole(commit)?,
        };
        committed.note.as_deref().into_iter().for_each(note);
        Ok(layout)
    }
}

/// Every part except the last has this length, which some S3-compatible servers require.
fn part_len(size: u64) -> Result<u64, Error> {
    let length = size.div_ceil(MOST_PARTS).next_multiple_of(1 << 20).max(PART_LENS.start);
    let too_large = || Error::invalid(format!("a file of {size} bytes is too large for S3"));
    PART_LENS.contains(&length).then_some(length).ok_or_else(too_large)
}

struct Sender {
    object: Object,
    file: File,
    size: u64,
    runtime: Arc<Runtime>,
}

impl Sender {
    fn send_whole(&self, commit: Commit) -> Result<Committed, Error> {
        let address = Address::clone(&self.object.address);
        self.run(commit.send(Request::new(Method::PUT, address, self.read(0, self.size)?)))
    }

    fn send_in_parts(
        &self,
        commit: Commit,
        part_len: u64,
        progress: impl FnMut(f64),
    ) -> Result<Committed, Error> {
        let commit = self.run(async { commit.check().await.map(|()| commit) })?;
        let upload = self.run(Multipart::start(self.object.clone()))?;
        // Python cancels a build by unwinding from `progress`.
        let sent = panic::catch_unwind(AssertUnwindSafe(|| {
            let tags = self.send_parts(&upload, part_len, progress)?;
            self.run(commit.send(upload.completion(&tags)?))
        }));
        let is_closed = matches!(sent, Ok(Ok(Committed { is_acknowledged: true, .. })))
            || self.run(upload.abort()).is_ok();
        sent.unwrap_or_else(|panic| panic::resume_unwind(panic)).map_err(|error| match is_closed {
            true => error,
            false => error.followed_by("; the parts that were uploaded could not be removed"),
        })
    }

    /// Returns the ETags of the parts.
    fn send_parts(
        &self,
        upload: &Multipart,
        part_len: u64,
        mut progress: impl FnMut(f64),
    ) -> Result<Vec<String>, Error> {
        let parts = self.size.div_ceil(part_len);
        let (mut unsent, mut in_flight, mut tags) = (0..parts, VecDeque::new(), Vec::new());
        loop {
            for part in unsent.by_ref().take(CONCURRENT_PARTS - in_flight.len()) {
                let bytes = self.read(part * part_len, part_len)?;
                in_flight.push_back(self.runtime.spawn(upload.clone().send_part(part + 1, bytes)));
            }
            let Some(oldest) = in_flight.pop_front() else { return Ok(tags) };
            tags.push(wait(oldest)?);
            progress(tags.len() as f64 / parts as f64);
        }
    }

    /// Reads up to `length` bytes of the new file.
    fn read(&self, offset: u64, length: u64) -> Result<Bytes, Error> {
        let mut bytes = vec![0; length.min(self.size - offset) as usize];
        self.file.read_at(&mut bytes, offset)?;
        Ok(bytes.into())
    }

    fn run<T: Send + 'static>(
        &self,
        work: impl Future<Output = Result<T, Error>> + Send + 'static,
    ) -> Result<T, Error> {
        wait(self.runtime.spawn(work))
    }
}

impl fmt::Debug for Upload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Upload").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_keep_to_the_limits_of_s3() {
        let largest = MOST_PARTS * (5 << 30);
        for size in [1024, 80_000 << 20, (80_000 << 20) + 1, 1 << 40, largest] {
            let length = part_len(size).unwrap();
            assert!((5 << 20..=5 << 30).contains(&length) && size.div_ceil(length) <= 10_000);
        }
        assert!(part_len(largest + 1).is_err());
    }
}
