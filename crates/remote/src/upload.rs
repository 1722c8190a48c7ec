//! Building a file into a bucket.

use std::{
    collections::VecDeque,
    env, fmt,
    fs::File,
    ops::Range,
    panic::{self, AssertUnwindSafe},
};

use linprobe_file::{BuildOptions, Builder, Layout, ReadAt};
use object_store::{MultipartUpload, ObjectStoreExt};

use crate::{
    Error, Options,
    location::Location,
    runtime::{Runtime, wait},
    store::{HEADER_LEN, Object, cause_of},
};

/// S3 takes up to 10,000 parts, of 5 MiB to 5 GiB but for the last.
const MOST_PARTS: u64 = 10_000;
const PART_LENS: Range<u64> = 1 << 23..(5 << 30) + 1;

const PARTS_UNDER_WAY: usize = 4;

/// The way to an object at an `s3://` URL, which appears whole or not at all.
///
/// The file is built in [the temporary folder](env::temp_dir), and then sent in parts.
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
pub struct Upload(Object);

impl Options {
    /// Prepares to replace the object at an `s3://` URL. Nothing is sent until it is
    /// [finished](Upload::finish).
    pub fn create(&self, url: &str) -> Result<Upload, Error> {
        match Location::parse(url)? {
            Location::Web { .. } => Err(Error::invalid(
                "only an s3:// URL can be written; for a web server, build a file and move it there",
            )),
            location => Object::new(&location, self).map(Upload),
        }
    }
}

impl Upload {
    /// A builder for [`finish`](Self::finish). It has no path, so its own `finish` fails.
    pub fn builder(&self, options: BuildOptions) -> Result<Builder, Error> {
        Ok(options.create_unplaced(&env::temp_dir())?)
    }

    /// Writes the builder's file and uploads it. After an error the old object is still there,
    /// unless the message says that this is not known.
    pub fn finish(self, builder: Builder) -> Result<Layout, Error> {
        self.finish_with_notes(builder, drop, |_| ())
    }

    /// The same, with the `progress` and the `note` of [`Builder::finish_with_notes`]. The upload
    /// is one more pass.
    pub fn finish_with_notes(
        self,
        builder: Builder,
        mut progress: impl FnMut(f64),
        note: impl FnMut(&str),
    ) -> Result<Layout, Error> {
        let (layout, file) = builder.finish_unplaced(&mut progress, note)?;
        let runtime = Runtime::start()?;
        let sender = Sender { object: self.0, file, size: layout.file_size(), runtime };
        progress(0.0);
        match part_len(sender.size)? {
            part_len if part_len < sender.size => sender.send_in_parts(part_len, progress)?,
            _ => sender.send_whole()?,
        }
        Ok(layout)
    }
}

/// The same for every part but the last, which some of S3's relatives need.
fn part_len(size: u64) -> Result<u64, Error> {
    let length = size.div_ceil(MOST_PARTS).next_multiple_of(1 << 20).max(PART_LENS.start);
    let too_large = || Error::invalid(format!("a file of {size} bytes is more than S3 takes"));
    PART_LENS.contains(&length).then_some(length).ok_or_else(too_large)
}

struct Sender {
    object: Object,
    file: File,
    size: u64,
    runtime: Runtime,
}

impl Sender {
    fn send_whole(&self) -> Result<(), Error> {
        let (Object { store, path, .. }, bytes) = (self.object.clone(), self.read(0, self.size)?);
        let sent = self.run(async move { store.put(&path, bytes.into()).await });
        sent.map(drop).or_else(|error| self.settle(error))
    }

    fn send_in_parts(&self, part_len: u64, progress: impl FnMut(f64)) -> Result<(), Error> {
        let Object { store, path, .. } = self.object.clone();
        let mut upload = self.run(async move { store.put_multipart(&path).await })?;
        // Python leaves a build by unwinding from `progress`.
        let send = AssertUnwindSafe(|| self.send_parts(&mut *upload, part_len, progress));
        let mut sent = panic::catch_unwind(send);
        if let Ok(result @ Ok(())) = &mut sent {
            let completed;
            (completed, upload) = self.run(async move { Ok((upload.complete().await, upload)) })?;
            *result = completed.map(drop).or_else(|error| self.settle(cause_of(error)));
        }
        if matches!(sent, Ok(Ok(()))) {
            return Ok(());
        }
        let aborted = self.run(async move { upload.abort().await });
        sent.unwrap_or_else(|panic| panic::resume_unwind(panic)).map_err(|error| match aborted {
            Ok(()) | Err(Error::Status { status: 404, .. }) => error,
            Err(_) => error.reworded(|it| format!("{it}; its parts could not be removed")),
        })
    }

    fn send_parts(
        &self,
        upload: &mut dyn MultipartUpload,
        part_len: u64,
        mut progress: impl FnMut(f64),
    ) -> Result<(), Error> {
        let parts = self.size.div_ceil(part_len);
        let (mut unsent, mut under_way) = (0..parts, VecDeque::new());
        for done in 1..=parts {
            for part in unsent.by_ref().take(PARTS_UNDER_WAY - under_way.len()) {
                let sent = upload.put_part(self.read(part * part_len, part_len)?.into());
                under_way.push_back(self.runtime.spawn(async { sent.await.map_err(cause_of) }));
            }
            under_way.pop_front().map_or(Ok(()), wait)?;
            progress(done as f64 / parts as f64);
        }
        Ok(())
    }

    /// The last request may have done its work, and only its reply have been lost.
    fn settle(&self, error: Error) -> Result<(), Error> {
        if matches!(error, Error::Status { status: ..=403 | 405..=499, .. } | Error::Invalid { .. })
        {
            return Err(error);
        }
        let (object, header) = (self.object.clone(), self.read(0, HEADER_LEN)?);
        match wait(self.runtime.spawn(async move { object.header().await })) {
            Ok(found) if found.size == self.size && found.bytes == header => Ok(()),
            Ok(_) | Err(Error::Status { status: 404, .. }) => Err(error),
            Err(_) => Err(error.reworded(|cause| {
                format!("{cause}; it is not known whether the object is the old file or the new")
            })),
        }
    }

    /// Up to `length` bytes.
    fn read(&self, offset: u64, length: u64) -> Result<Vec<u8>, Error> {
        let mut bytes = vec![0; length.min(self.size - offset) as usize];
        self.file.read_at(&mut bytes, offset)?;
        Ok(bytes)
    }

    fn run<T: Send + 'static>(
        &self,
        request: impl Future<Output = object_store::Result<T>> + Send + 'static,
    ) -> Result<T, Error> {
        wait(self.runtime.spawn(async { request.await.map_err(cause_of) }))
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
