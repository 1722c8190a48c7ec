//! Detects that a new file has been published at a reader's path, and reopens it.

use std::{
    fs::{self, File},
    io::ErrorKind,
    path::Path,
};

use super::open::Reader;
use crate::{Error, Layout};

impl Reader {
    /// Returns true if the path that was opened now holds different contents, or no hash file.
    ///
    /// A stale reader goes on serving the file that it opened. This reads only the header of the file
    /// at the path, so it is cheap enough to call on a timer. A file that was rebuilt with exactly the
    /// same bytes does not make the reader stale.
    ///
    /// ```
    /// # use linprobe_file::{Builder, Reader};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("stock.lp");
    /// let publish = |figs: &[u8]| {
    ///     let mut builder = Builder::create(&path)?;
    ///     builder.add(b"figs", figs)?;
    ///     builder.finish()
    /// };
    /// publish(b"7")?;
    /// let mut reader = Reader::open(&path)?;
    /// publish(b"6")?;
    ///
    /// if reader.is_stale()? {
    ///     reader = reader.reopen()?;
    /// }
    /// assert_eq!(reader.get(b"figs")?.as_deref(), Some(&b"6"[..]));
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    pub fn is_stale(&self) -> Result<bool, Error> {
        Ok(!has_layout(self.source.path(), self.layout())?)
    }

    /// Opens the file that is now at this reader's path, with the same cache size and read size.
    ///
    /// The new reader always uses system calls. To map the new file, call [`map`](Self::map) again.
    pub fn reopen(&self) -> Result<Self, Error> {
        let reader = Self::open(self.source.path())?.with_cache_size(self.cache_size);
        Ok(self.read_size.into_iter().fold(reader, Self::with_read_size))
    }
}

/// Whether the file at `path` is the version that has this `layout`. A header holds a hash of all
/// the records, so comparing headers compares contents.
pub(crate) fn has_layout(path: &Path, layout: &Layout) -> Result<bool, Error> {
    // Opening a named pipe would block.
    let file = fs::metadata(path).and_then(|it| it.is_file().then(|| File::open(path)).transpose());
    match file.map_err(Error::Io).and_then(|file| file.map(|it| Layout::read(&it)).transpose()) {
        Ok(found) => Ok(found.as_ref() == Some(layout)),
        Err(Error::Io(cause))
            if !matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
        {
            Err(cause.into())
        }
        Err(_) => Ok(false),
    }
}
