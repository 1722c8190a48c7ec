//! A data set on a web server or under an S3 prefix.

use std::io;

use futures_util::{
    FutureExt,
    future::{self, BoxFuture},
};
use linprobe_file::{Builder, Layout, ReadAt};
pub use linprobe_remote::Options;
use linprobe_remote::{Error as RemoteError, Folder, Member};

use super::Object;
use crate::{
    Error,
    names::{Id, MANIFEST},
};

pub type Found = Result<Option<Vec<u8>>, linprobe_file::Error>;

fn as_local(error: RemoteError) -> linprobe_file::Error {
    if let RemoteError::File(error) = error { error } else { io::Error::from(error).into() }
}

pub struct File(Member);

impl File {
    pub fn layout(&self) -> &Layout {
        self.0.layout()
    }

    pub fn get_if_cached(&self, key: &[u8]) -> Option<Option<Vec<u8>>> {
        self.0.get_if_cached(key)
    }

    pub async fn get(&self, key: &[u8]) -> Found {
        self.0.get(key).await.map_err(as_local)
    }

    pub fn stream(&self) -> Box<dyn ReadAt> {
        Box::new(self.0.stream())
    }
}

pub struct Remote(Folder);

impl Remote {
    pub fn new(url: &str, options: &Options) -> Result<Self, Error> {
        Folder::new(url, options).map(Self).map_err(|error| match error {
            RemoteError::Invalid { .. } => Error::invalid(error),
            other => io::Error::from(other).into(),
        })
    }

    pub fn check_writable(&self) -> Result<(), Error> {
        let cause = "only a folder or an s3:// URL can be written; for a web server, write to the folder that it serves";
        self.0.is_writable().then_some(()).ok_or_else(|| Error::invalid(cause))
    }

    pub async fn read(&self, name: &str, longest: u64) -> io::Result<Option<Object>> {
        // Every other file is immutable, so caches may serve it.
        let found = self.0.read(name, longest, name == MANIFEST).await?;
        Ok(found.map(|(bytes, tag)| Object { bytes: bytes.into(), tag }))
    }

    pub async fn open(
        &self,
        name: &str,
        dictionary_size: u64,
        cache_size: u64,
    ) -> Result<File, linprobe_file::Error> {
        self.0.open(name, dictionary_size, cache_size).await.map(File).map_err(as_local)
    }

    /// Looks up each key in its file, concurrently and in bounded memory.
    pub fn get_each<'a>(
        &'a self,
        keys: &'a [(&'a File, &'a [u8])],
    ) -> Box<dyn Iterator<Item = BoxFuture<'a, Found>> + Send + 'a> {
        let found = self.0.get_each(keys.iter().map(|&(file, key)| (&file.0, key)));
        Box::new(found.map(|value| value.map(|it| it.map_err(as_local)).boxed()))
    }

    pub async fn write(&self, name: &str, bytes: Vec<u8>) -> io::Result<()> {
        Ok(self.0.write(name, bytes).await?)
    }

    pub fn upload(
        &self,
        name: &str,
        builder: Builder,
        progress: impl FnMut(f64),
    ) -> Result<Layout, linprobe_file::Error> {
        self.0
            .upload(name)
            .and_then(|it| it.finish_with_notes(builder, progress, |_| ()))
            .map_err(as_local)
    }

    pub async fn swap(&self, bytes: Vec<u8>, expected: Option<&Object>) -> Result<bool, Error> {
        let no_tag = Error::Unconditional { flaw: "gives the manifest no strong ETag" };
        let tag = expected.map(|it| it.tag.clone().ok_or(no_tag)).transpose()?;
        Ok(self.0.write_if(MANIFEST, bytes, tag).await.map_err(io::Error::from)?)
    }

    /// Tries two writes that the server must refuse, on a `scratch` object.
    pub async fn check_conditions(&self, scratch: Id) -> Result<(), Error> {
        let name = scratch.scratch();
        self.write(&name, b"1".into()).await.map_err(|cause| Error::at(&name, cause))?;
        let wrong_tag = format!("\"{}\"", "0".repeat(32));
        let writes = [None, Some(wrong_tag)].map(|tag| self.0.write_if(&name, b"2".into(), tag));
        let accepted = future::try_join_all(writes).await;
        // A vacuum deletes it later if this writer may not.
        drop(self.delete(&name).await);
        match accepted {
            Ok(accepted) if accepted.contains(&true) => {
                Err(Error::Unconditional { flaw: "ignores the conditions on writes" })
            }
            Err(RemoteError::Status { status: 501, .. }) => {
                Err(Error::Unconditional { flaw: "does not implement conditional writes" })
            }
            other => other.map(drop).map_err(|error| Error::at(&name, error.into())),
        }
    }

    pub async fn list(&self, folder: &str) -> io::Result<Vec<(String, u64)>> {
        Ok(self.0.list(folder).await?)
    }

    pub async fn delete(&self, name: &str) -> io::Result<()> {
        Ok(self.0.delete(name).await?)
    }
}
