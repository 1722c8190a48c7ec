//! Reads byte ranges of an object.

use std::{ops::Range, sync::Arc};

use bytes::Bytes;
use http::{HeaderValue, Method, header};
use linprobe_file::Layout;
use tokio::sync::Semaphore;

use super::bucket;
use crate::{
    Error, Options,
    address::Address,
    headers,
    location::Location,
    transport::{Request, Transport},
};

/// The longest header of any format. Every hash file is longer than this.
pub(crate) const HEADER_LEN: u64 = 512;

#[derive(Clone)]
pub(crate) struct Object {
    pub address: Arc<Address>,
    pub(super) transport: Arc<Transport>,
    /// Limits the number of concurrent reads.
    pub(super) reads: Arc<Semaphore>,
}

/// Some bytes of an object, with the size and the ETag that the server gave for it.
#[derive(Clone, Default)]
pub(crate) struct Piece {
    pub bytes: Bytes,
    pub size: Option<u64>,
    pub tag: Option<HeaderValue>,
}

impl Piece {
    /// Whether two [headers](Object::header) belong to the same file. A header includes a hash of
    /// all the file's content.
    pub fn is_same_version(&self, other: &Self) -> bool {
        self.size == other.size && self.bytes == other.bytes
    }
}

impl Object {
    /// Makes no request.
    pub fn new(location: &Location, options: &Options) -> Result<Self, Error> {
        options.check()?;
        let mut headers = headers::parse(&options.headers)?;
        let (address, transport) = match location {
            Location::Web(address) => {
                if let Some(login) = address.login() {
                    headers.entry(header::AUTHORIZATION).or_insert(login);
                }
                (Address::clone(address), Transport::new(options, headers))
            }
            Location::S3 { bucket, key, version } => {
                bucket::connect(bucket, key, version.as_deref(), options, headers)?
            }
        };
        let reads = Semaphore::new(options.requests).into();
        Ok(Self { address: address.into(), transport: transport.into(), reads })
    }

    /// The object called `name` in the folder that this one stands for. They share their
    /// connections and their limit on requests.
    pub fn child(&self, name: &str) -> Result<Self, Error> {
        let (address, transport) =
            (self.address.child(name)?.into(), self.transport.sibling().into());
        Ok(Self { address, transport, reads: self.reads.clone() })
    }

    /// The first [`HEADER_LEN`] bytes, or all of a shorter object. The size is always given.
    pub async fn header(&self) -> Result<Piece, Error> {
        self.header_from(self.get()).await
    }

    /// Like [`header`](Self::header), but bypasses HTTP caches and any remembered redirect.
    pub async fn fresh_header(&self) -> Result<Piece, Error> {
        self.header_from(self.get().fresh()).await
    }

    async fn header_from(&self, request: Request) -> Result<Piece, Error> {
        let piece = self.read_with(request, 0..HEADER_LEN).await?;
        let size = piece.size.or_else(|| Layout::stated_size(&piece.bytes).ok());
        Ok(Piece { size: size.or(Some(piece.bytes.len() as u64)), ..piece })
    }

    /// Reads as much of `range` as the object has, on condition that its ETag is `tag`.
    pub async fn read(&self, range: Range<u64>, tag: Option<&HeaderValue>) -> Result<Piece, Error> {
        // A weak ETag never satisfies If-Match (RFC 9110, section 13.1.1).
        let strong = tag.filter(|tag| tag.as_bytes().starts_with(b"\""));
        self.read_with(self.get().if_match(strong), range).await
    }

    /// A server may send less than it was asked for, so this repeats the request for the rest.
    async fn read_with(&self, request: Request, mut unread: Range<u64>) -> Result<Piece, Error> {
        let _permit = self.reads.acquire().await;
        let (mut piece, mut parts) = (Piece::default(), Vec::new());
        while !unread.is_empty() {
            let reply = match self.transport.send(&request.clone().for_range(unread.clone())).await
            {
                Err(Error::Status { status: 416, .. }) => break,
                reply => reply?,
            };
            (piece.size, piece.tag) = (reply.size, reply.headers.get(header::ETAG).cloned());
            unread.start += reply.body.len() as u64;
            unread.end = unread.end.min(reply.size.unwrap_or(u64::MAX));
            parts.push(reply.body);
        }
        piece.bytes = if parts.len() == 1 { parts.remove(0) } else { parts.concat().into() };
        Ok(piece)
    }

    pub(super) fn get(&self) -> Request {
        Request::new(Method::GET, Address::clone(&self.address), Bytes::new())
    }
}
