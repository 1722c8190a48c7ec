//! The request that replaces an object: a single PUT, or the completion of a multipart upload.
//!
//! A conditional commit reads the object's header before every attempt, because some servers
//! ignore `If-Match`. It then sends the ETag that came with that header.
//!
//! A failed attempt may still have taken effect, with only its reply lost. A retry then fails with
//! 412 or `NoSuchUpload` because of our own write. So the outcome is decided by what is stored.

use http::{HeaderValue, Method};

use super::object::{Object, Piece};
use crate::{
    Error,
    transport::{Fault, Request},
};

const UNKNOWN: &str = "; it is not known whether the object is the old file or the new";

pub(crate) struct Commit {
    object: Object,
    /// The header of the file that is being written.
    new: Piece,
    /// For a conditional commit, the header of the file that may be replaced.
    expected: Option<Piece>,
    /// Whether an attempt failed in a way that leaves its effect unknown.
    is_uncertain: bool,
    /// Why the condition could not be sent to the server.
    unenforced: Option<&'static str>,
}

/// What a successful commit leaves for its caller to do.
pub(crate) struct Committed {
    /// If not, the new file was found in place, and a multipart upload may still be open.
    pub is_acknowledged: bool,
    pub note: Option<String>,
}

enum Found {
    New,
    /// With its current ETag.
    Expected(Option<HeaderValue>),
    /// With what has happened to the object.
    Other(&'static str),
}

impl Commit {
    pub fn new(object: Object, new: Piece, expected: Option<Piece>) -> Self {
        Self { object, new, expected, is_uncertain: false, unenforced: None }
    }

    /// Fails if the condition is already false, which saves uploading the parts.
    pub async fn check(&self) -> Result<(), Error> {
        if self.expected.is_some()
            && let Found::Other(change) = self.look(false).await?
        {
            return Err(self.conflict(change));
        }
        Ok(())
    }

    pub async fn send(mut self, request: Request) -> Result<Committed, Error> {
        let is_acknowledged = self.attempts(&request).await?;
        let note = self.unenforced.map(|reason| {
            format!(
                "{reason}, so the upload could not be made conditional; the object was unchanged \
                 just before it was replaced, but an update at that very moment would be lost"
            )
        });
        Ok(Committed { is_acknowledged, note })
    }

    /// Returns whether the server acknowledged the write.
    async fn attempts(&mut self, request: &Request) -> Result<bool, Error> {
        let mut backoff = self.object.transport.backoff();
        loop {
            let mut tag = None;
            if self.expected.is_some() {
                match self.look(self.is_uncertain).await.map_err(|error| self.with_doubt(error))? {
                    Found::New => return Ok(false),
                    Found::Other(change) => return Err(self.conflict(change)),
                    Found::Expected(found) => tag = self.condition(found),
                }
            }
            let Err(fault) = self.attempt(&request.clone().if_match(tag.as_ref())).await else {
                return Ok(true);
            };
            match fault.error {
                Error::Status { status: 501, .. } if tag.is_some() => {
                    self.unenforced = Some("the server does not implement If-Match for writes");
                    continue;
                }
                Error::Status { status: 300..=407 | 409..=499 | 501, .. }
                | Error::Invalid { .. } => {}
                _ => self.is_uncertain = true,
            }
            if let Err(error) = backoff.wait_after(fault).await {
                return self.settle(error).await.map(|()| false);
            }
        }
    }

    async fn attempt(&self, request: &Request) -> Result<(), Fault> {
        let reply = self.object.transport.try_once(request).await?;
        // S3 sends the status 200 before it joins the parts, and the result afterwards.
        let has_result = ["ETag", "Key"].iter().any(|name| reply.element(name).is_some());
        if request.method == Method::POST && !has_result {
            return Err(Fault::passing("the server did not confirm that it completed the upload"));
        }
        Ok(())
    }

    /// The value for `If-Match`, if the server can be given one.
    fn condition(&mut self, tag: Option<HeaderValue>) -> Option<HeaderValue> {
        let is_usable = |tag: &HeaderValue| {
            !tag.as_bytes().starts_with(b"W/") && !matches!(tag.as_bytes(), b"" | b"\"\"")
        };
        let tag = tag.filter(is_usable);
        if tag.is_none() {
            self.unenforced = Some("the server gives the object no strong ETag");
        }
        tag.filter(|_| self.unenforced.is_none())
    }

    /// Decides the outcome after the last attempt has failed with `error`.
    async fn settle(&mut self, error: Error) -> Result<(), Error> {
        // A proxy that retries for us turns a lost reply into one of these.
        let may_be_our_doing = matches!(error, Error::Status { status: 404 | 409 | 412, .. });
        if !self.is_uncertain && !may_be_our_doing {
            return Err(error);
        }
        let is_refused = matches!(error, Error::Status { status: 412, .. });
        match self.look(true).await {
            Ok(Found::New) => Ok(()),
            Ok(Found::Other(change)) if self.expected.is_some() => Err(self.conflict(change)),
            Ok(Found::Expected(_)) | Err(_) if is_refused && !self.is_uncertain => {
                Err(Error::Conflict {
                    cause: format!(
                        "{error}: the object's ETag no longer matches, so it was not overwritten"
                    ),
                })
            }
            Ok(_) => Err(error),
            Err(_) => Err(self.with_doubt(error)),
        }
    }

    /// The new file counts as ours only if we `may_have_written` it.
    async fn look(&self, may_have_written: bool) -> Result<Found, Error> {
        let stored = match self.object.fresh_header().await {
            Err(error) if error.is_not_found() => return Ok(Found::Other("deleted")),
            stored => stored?,
        };
        Ok(if may_have_written && stored.is_same_version(&self.new) {
            Found::New
        } else if self.expected.as_ref().is_some_and(|it| stored.is_same_version(it)) {
            Found::Expected(stored.tag)
        } else {
            Found::Other("replaced")
        })
    }

    fn conflict(&self, change: &str) -> Error {
        let outcome = match self.is_uncertain {
            false => "so it was not overwritten",
            true => {
                "and was left as it is; an earlier attempt to write it got no clear reply, so this \
                 update may have been stored before that change"
            }
        };
        let cause =
            format!("the object was {change} by another writer after it was read, {outcome}");
        Error::Conflict { cause }
    }

    fn with_doubt(&self, error: Error) -> Error {
        if self.is_uncertain { error.followed_by(UNKNOWN) } else { error }
    }
}
