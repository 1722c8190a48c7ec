//! An object on a web server or in an S3 bucket, and the requests that read and write it.

mod bucket;
mod commit;
mod multipart;
mod object;
mod profile;
mod role;

pub(crate) use self::{
    commit::{Commit, Committed},
    multipart::Multipart,
    object::{HEADER_LEN, Object, Piece},
};
