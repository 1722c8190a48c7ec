//! A data set in a folder.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Read, Write},
    path::{self, Path, PathBuf},
};

use linprobe_file::{BuildOptions, Builder, FolderLock, Reader};

use super::{Object, Opener};
use crate::{Error, manifest, names::MANIFEST};

pub struct Local {
    /// It is absolute, because files are opened long after the data set is.
    root: PathBuf,
    opener: Option<Opener>,
}

fn unless_absent<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

/// Makes a folder's entries durable. Windows, and some file systems, have no way to.
fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).map(|folder| folder.sync_all()) {
        Ok(Err(error))
            if !matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) =>
        {
            Err(error)
        }
        _ => Ok(()),
    }
}

fn create_folders(folder: &Path) -> io::Result<()> {
    if let Some(parent) = folder.parent().filter(|_| !folder.is_dir()) {
        create_folders(parent)?;
        fs::create_dir_all(folder)?;
        sync_folder(parent)?;
    }
    Ok(())
}

impl Local {
    pub fn new(root: &Path, opener: Option<Opener>) -> Result<Self, Error> {
        if root.metadata().is_ok_and(|it| !it.is_dir()) {
            return Err(Error::invalid("this is a file, but a data set is a folder"));
        }
        Ok(Self { root: path::absolute(root).map_err(Error::invalid)?, opener })
    }

    /// The root, or the closest folder above it that exists.
    pub fn nearest_folder(&self) -> PathBuf {
        self.root.ancestors().find(|it| it.is_dir()).unwrap_or(&self.root).to_owned()
    }

    /// The path for a new file, whose folder then exists.
    fn place(&self, name: &str) -> io::Result<PathBuf> {
        let path = self.root.join(name);
        path.parent().into_iter().try_for_each(create_folders).map(|()| path.clone())
    }

    pub fn read(&self, name: &str, longest: u64) -> io::Result<Option<Object>> {
        let Some(file) = unless_absent(File::open(self.root.join(name)))? else { return Ok(None) };
        let mut bytes = Vec::new();
        // A longer file then fails its caller's checksum.
        file.take(longest.saturating_add(1)).read_to_end(&mut bytes)?;
        Ok(Some(Object { bytes, tag: None }))
    }

    pub fn open(&self, name: &str, cache_size: u64) -> Result<Reader, linprobe_file::Error> {
        let path = self.root.join(name);
        Ok(self
            .opener
            .map_or_else(|| Reader::open(&path), |open| open(&path))?
            .with_cache_size(cache_size))
    }

    pub fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.place(name)?;
        let mut file = File::create_new(&path)?;
        file.write_all(bytes)?;
        file.sync_all()?;
        path.parent().into_iter().try_for_each(sync_folder)
    }

    pub fn builder(
        &self,
        name: &str,
        options: BuildOptions,
    ) -> Result<Builder, linprobe_file::Error> {
        options.create(self.place(name)?)
    }

    pub fn swap(
        &self,
        bytes: &[u8],
        expected: Option<&Object>,
        scratch: &str,
        is_only_writer: bool,
    ) -> Result<bool, Error> {
        let _lock = match FolderLock::take(&self.root) {
            Err(error) if error.kind() == ErrorKind::Unsupported && is_only_writer => None,
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                return Err(Error::Unconditional { flaw: "or the file system has no file locks" });
            }
            lock => Some(lock?),
        };
        let stored = self.read(MANIFEST, manifest::LONGEST)?;
        if stored.as_ref().map(|it| &it.bytes) != expected.map(|it| &it.bytes) {
            return Ok(false);
        }
        self.write(scratch, bytes)?;
        fs::rename(self.root.join(scratch), self.root.join(MANIFEST))?;
        Ok(sync_folder(&self.root).map(|()| true)?)
    }

    pub fn list(&self, folder: &str) -> io::Result<Vec<(String, u64)>> {
        let mut files = Vec::new();
        for entry in unless_absent(fs::read_dir(self.root.join(folder)))?.into_iter().flatten() {
            let entry = entry?;
            let metadata = unless_absent(entry.metadata())?.filter(|it| it.is_file());
            files.extend(entry.file_name().into_string().ok().zip(metadata.map(|it| it.len())));
        }
        Ok(files)
    }

    pub fn delete(&self, name: &str) -> io::Result<()> {
        unless_absent(fs::remove_file(self.root.join(name))).map(drop)
    }
}
