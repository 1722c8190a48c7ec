//! One version of an object.
//!
//! A file's header depends on all its content, and every checksum on the header. So the header is
//! the version, and no piece of another file passes for this one's. An ETag only tells sooner.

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
    object: Object,
    pub header: Piece,
    /// Mirrors of one file may each have their own tag for it.
    is_tag_reliable: AtomicBool,
}

impl Pinned {
    pub async fn new(object: Object) -> Result<Self, Error> {
        let header = object.header().await?;
        Ok(Self { object, is_tag_reliable: header.tag.is_some().into(), header })
    }

    /// All of a `range` within the file.
    pub async fn read(&self, range: Range<u64>) -> Result<Bytes, Error> {
        loop {
            let tag = self.header.tag.as_deref().filter(|_| self.is_tag_reliable.load(Relaxed));
            match self.object.read(range.clone(), tag).await {
                Ok(piece) if piece.size != self.header.size => return Err(Error::Replaced),
                Ok(piece) if tag.is_none() || piece.tag.as_deref() == tag => return Ok(piece.bytes),
                Ok(_) | Err(Error::Status { status: 412, .. }) if tag.is_some() => {
                    self.check_unchanged().await?;
                    self.is_tag_reliable.store(false, Relaxed);
                }
                Err(error @ Error::Status { status: 416, .. }) => {
                    return self.check_unchanged().await.and(Err(error));
                }
                result => return result.map(|piece| piece.bytes),
            }
        }
    }

    pub async fn check_unchanged(&self) -> Result<(), Error> {
        let now = self.object.header().await?;
        let is_same = now.size == self.header.size && now.bytes == self.header.bytes;
        if is_same { Ok(()) } else { Err(Error::Replaced) }
    }

    /// Pieces of another file look like damage.
    pub async fn explain<T>(&self, result: Result<T, Error>) -> Result<T, Error> {
        if let Err(Error::File(linprobe_file::Error::Damaged { .. })) = &result {
            self.check_unchanged().await?;
        }
        result
    }
}
