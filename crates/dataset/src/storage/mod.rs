//! The operations on files that a data set needs, in a folder or at a URL.

mod local;
#[cfg_attr(not(feature = "remote"), path = "no_remote.rs")]
pub mod remote;

use std::{ffi::OsStr, io, path::Path, sync::Arc};

use linprobe_file::{BuildOptions, Builder, Layout, ReadAt, Reader};

use self::{local::Local, remote::Remote};
use crate::{
    Error,
    manifest::ShardFile,
    names::{Id, MANIFEST},
};

/// For tests: one operation on one file. See [`Hook`].
#[derive(Debug, Clone, Copy)]
pub struct Step<'a> {
    /// `read`, `open`, `write`, `swap`, `list` or `delete`.
    pub verb: &'static str,
    /// The file or the folder.
    pub name: &'a str,
    /// Whether the operation has taken effect.
    pub is_done: bool,
}

/// For tests: it is called before and after each operation. It may stall, fail the operation, or
/// lose its reply.
pub type Hook = Arc<dyn Fn(Step) -> io::Result<()> + Send + Sync>;

/// Opens a hash file on a disk.
pub type Opener = fn(&Path) -> Result<Reader, linprobe_file::Error>;

/// How to reach a data set.
#[derive(Clone, Default)]
pub struct Access {
    pub remote: remote::Options,
    pub hook: Option<Hook>,
    pub opener: Option<Opener>,
}

/// A small file.
#[derive(Clone)]
pub struct Object {
    pub bytes: Vec<u8>,
    /// A server's strong ETag.
    #[cfg_attr(not(feature = "remote"), expect(dead_code, reason = "only a server has one"))]
    pub tag: Option<String>,
}

pub struct Storage {
    medium: Medium,
    hook: Option<Hook>,
}

enum Medium {
    Local(Local),
    Remote(Remote),
}

#[allow(clippy::large_enum_variant, reason = "a box would slow down each local lookup")]
pub enum HashFile {
    Local(Reader),
    Remote(remote::File),
}

impl HashFile {
    pub fn layout(&self) -> &Layout {
        match self {
            Self::Local(reader) => reader.layout(),
            Self::Remote(file) => file.layout(),
        }
    }

    /// A reader for going through the whole file.
    pub fn walker(&self) -> Result<Reader<Box<dyn ReadAt + '_>>, linprobe_file::Error> {
        let reader = Reader::new(match self {
            Self::Local(reader) => Box::new(reader.source()),
            Self::Remote(file) => file.stream(),
        })?;
        let is_same = reader.layout() == self.layout();
        is_same
            .then_some(reader)
            .ok_or(io::Error::from(io::ErrorKind::StaleNetworkFileHandle).into())
    }
}

impl Storage {
    pub fn new(location: &OsStr, access: &Access) -> Result<Self, Error> {
        // One letter before the colon is a drive.
        let is_scheme =
            |it: &str| it.len() > 1 && it.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let url = location
            .to_str()
            .filter(|it| it.split_once("://").is_some_and(|(scheme, _)| is_scheme(scheme)));
        let medium = match url {
            Some(url) => Medium::Remote(Remote::new(url, &access.remote)?),
            None => Medium::Local(Local::new(location.as_ref(), access.opener)?),
        };
        Ok(Self { medium, hook: access.hook.clone() })
    }

    /// On a disk, this type's futures block when they are polled.
    pub fn remote(&self) -> Option<&Remote> {
        if let Medium::Remote(remote) = &self.medium { Some(remote) } else { None }
    }

    fn step(&self, verb: &'static str, name: &str, is_done: bool) -> Result<(), Error> {
        self.hook.iter().try_for_each(|hook| Ok(hook(Step { verb, name, is_done })?))
    }

    async fn run<T>(
        &self,
        verb: &'static str,
        name: &str,
        work: impl Future<Output = Result<T, Error>>,
    ) -> Result<T, Error> {
        self.step(verb, name, false)?;
        let result = work.await?;
        self.step(verb, name, true).map(|()| result)
    }

    /// `None` if there is no such file.
    pub async fn read(&self, name: &str, longest: u64) -> Result<Option<Object>, Error> {
        let read = async {
            match &self.medium {
                Medium::Local(local) => local.read(name, longest),
                Medium::Remote(remote) => remote.read(name, longest).await,
            }
            .map_err(|cause| Error::at(name, cause))
        };
        self.run("read", name, read).await
    }

    /// Fails unless the stored file is the one that `file` describes.
    pub async fn open(&self, file: &ShardFile, cache_size: u64) -> Result<HashFile, Error> {
        let name = file.id.hash_file();
        let open = async {
            match &self.medium {
                Medium::Local(local) => local.open(&name, cache_size).map(HashFile::Local),
                Medium::Remote(remote) => {
                    remote.open(&name, file.dictionary_size, cache_size).await.map(HashFile::Remote)
                }
            }
            .map_err(|error| Error::reading(&name, error))
        };
        let opened = self.run("open", &name, open).await?;
        let found = (opened.layout().salt(), opened.layout().file_size());
        if found == (Some(file.salt.0), file.size) {
            Ok(opened)
        } else {
            Err(Error::swapped(&name))
        }
    }

    /// Writes a file under a name that has never been used.
    pub async fn write(&self, name: &str, bytes: Vec<u8>) -> Result<(), Error> {
        let write = async {
            match &self.medium {
                Medium::Local(local) => local.write(name, &bytes),
                Medium::Remote(remote) => remote.write(name, bytes).await,
            }
            .map_err(|cause| Error::at(name, cause))
        };
        self.run("write", name, write).await
    }

    /// Starts a hash file that [`finish`](Self::finish) will store as `name`.
    pub fn builder(&self, name: &str, options: BuildOptions) -> Result<Builder, Error> {
        match &self.medium {
            Medium::Local(local) => local.builder(name, options),
            Medium::Remote(_) => options.create_unplaced(&self.temporary_folder()),
        }
        .map_err(Error::building)
    }

    /// The inner error is the builder's own.
    pub fn finish(
        &self,
        name: &str,
        builder: Builder,
        progress: impl FnMut(f64),
    ) -> Result<Result<Layout, linprobe_file::Error>, Error> {
        self.step("write", name, false)?;
        let layout = match &self.medium {
            Medium::Local(_) => builder.finish_with_progress(progress),
            Medium::Remote(remote) => remote.upload(name, builder, progress),
        };
        self.step("write", name, true).map(|()| layout)
    }

    /// Replaces the manifest if it is still `expected`, and returns whether it was.
    ///
    /// After an error, and even after `false`, it may have been replaced all the same.
    pub async fn swap(
        &self,
        bytes: Vec<u8>,
        expected: Option<&Object>,
        scratch: Id,
        is_only_writer: bool,
    ) -> Result<bool, Error> {
        let swap = async {
            match &self.medium {
                Medium::Local(local) => {
                    local.swap(&bytes, expected, &scratch.scratch(), is_only_writer)
                }
                Medium::Remote(remote) if is_only_writer => {
                    Ok(remote.write(MANIFEST, bytes).await.map(|()| true)?)
                }
                Medium::Remote(remote) => remote.swap(bytes, expected).await,
            }
        };
        self.run("swap", MANIFEST, swap).await
    }

    /// The paths and sizes of the files directly in `folder`.
    pub async fn list(&self, folder: &str) -> Result<Vec<(String, u64)>, Error> {
        let list = async {
            match &self.medium {
                Medium::Local(local) => local.list(folder),
                Medium::Remote(remote) => remote.list(folder).await,
            }
            .map_err(|cause| Error::at(folder, cause))
        };
        let files = self.run("list", folder, list).await?;
        Ok(files.into_iter().map(|(name, size)| (format!("{folder}/{name}"), size)).collect())
    }

    /// A file that is already gone is no error.
    pub async fn delete(&self, name: &str) -> Result<(), Error> {
        let delete = async {
            match &self.medium {
                Medium::Local(local) => local.delete(name),
                Medium::Remote(remote) => remote.delete(name).await,
            }
            .map_err(|cause| Error::at(name, cause))
        };
        self.run("delete", name, delete).await
    }

    /// Where a writer keeps temporary files. On a disk they go beside the data, where there is room.
    pub fn temporary_folder(&self) -> std::path::PathBuf {
        match &self.medium {
            Medium::Local(local) => local.nearest_folder(),
            Medium::Remote(_) => std::env::temp_dir(),
        }
    }
}
