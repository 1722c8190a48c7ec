//! Reads one fixed version of an object, and detects that it has been replaced.
//!
//! A file's header includes a hash of all its content, and every page's checksum depends on that
//! hash. So the header identifies the version, and a page of another file never passes as valid.
//! An ETag only detects a replacement sooner.

use std::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use bytes::Bytes;

use crate::{
    Error,
    store::{Object, Piece},
};

pub(crate) struct Pinned {
    pub object: Object,
    pub header: Piece,
    /// False once the ETag has changed but the file has not, as happens with mirrors.
    is_tag_reliable: AtomicBool,
}

impl Pinned {
    pub fn new(object: Object, header: Piece) -> Self {
        Self { object, is_tag_reliable: header.tag.is_some().into(), header }
    }

    /// Reads all of `range`, which must lie within the file.
    pub async fn read(&self, range: Range<u64>) -> Result<Bytes, Error> {
        loop {
            let tag = self.header.tag.as_ref().filter(|_| self.is_tag_reliable.load(Relaxed));
            match self.object.read(range.clone(), tag).await {
                Ok(piece) if piece.size.is_some() && piece.size != self.header.size => {
                    return Err(Error::Replaced);
                }
                Ok(piece) if (piece.bytes.len() as u64) < range.end - range.start => {
                    self.check_unchanged().await?;
                    return Err(Error::transfer(format!(
                        "the file has been cut short: the server has nothing at offset {}",
                        range.start + piece.bytes.len() as u64
                    )));
                }
                Ok(piece) if tag.is_none() || piece.tag.as_ref() == tag => return Ok(piece.bytes),
                Ok(_) | Err(Error::Status { status: 412, .. }) if tag.is_some() => {
                    self.check_unchanged().await?;
                    self.is_tag_reliable.store(false, Relaxed);
                }
                result => return result.map(|piece| piece.bytes),
            }
        }
    }

    /// Checks the server that lookups go to, which may be the target of an earlier redirect.
    pub async fn check_unchanged(&self) -> Result<(), Error> {
        let is_same = self.object.header().await?.is_same_version(&self.header);
        if is_same { Ok(()) } else { Err(Error::Replaced) }
    }

    /// Whether opening the URL again would give another file, or none.
    pub async fn is_stale(&self) -> Result<bool, Error> {
        match self.object.fresh_header().await {
            Err(error) if error.is_not_found() => Ok(true),
            now => Ok(!now?.is_same_version(&self.header)),
        }
    }

    /// Pages of another file look damaged, so this checks for a replacement before reporting damage.
    pub async fn explain<T>(&self, result: Result<T, Error>) -> Result<T, Error> {
        if let Err(Error::File(linprobe_file::Error::Damaged { .. })) = &result {
            self.check_unchanged().await?;
        }
        result
    }
}
