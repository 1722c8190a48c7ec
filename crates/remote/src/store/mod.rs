//! An object on a web server or in an S3 bucket, and the requests that read and write it.

mod bucket;
mod commit;
mod listing;
mod multipart;
mod object;
mod profile;
mod role;
mod whole;

pub(crate) use self::{
    commit::{Commit, Committed},
    multipart::Multipart,
    object::{HEADER_LEN, Object, Piece},
};
