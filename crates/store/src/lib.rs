//! Opening, building and merging hash files, by path or by URL.

mod advice;
mod draft;
mod hash_file;
mod merge;
mod network;
mod place;
mod profile;
#[cfg_attr(not(feature = "remote"), path = "no_remote.rs")]
mod remote;
mod settings;
mod shape;
mod unwinding;
pub mod url;

pub use self::{
    draft::Draft,
    hash_file::{HashFile, Walker},
    merge::Merge,
    network::Network,
    place::Place,
    profile::Profile,
    settings::Settings,
    shape::Verified,
};
