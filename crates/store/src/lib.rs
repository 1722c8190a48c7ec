//! Reads and writes hash files and data sets at a path or a URL, for the command and for Python.

mod advice;
pub mod dataset;
mod draft;
mod hash_file;
mod merge;
mod network;
mod old_file;
mod path_or_url;
mod profile;
#[cfg_attr(not(feature = "remote"), path = "no_remote.rs")]
mod remote;
mod settings;
mod shape;
mod unwinding;
pub mod url;
mod walker;

pub use self::{
    draft::{Draft, Input},
    hash_file::{Found, HashFile},
    merge::Merge,
    network::{Headers, Network, Seconds},
    path_or_url::PathOrUrl,
    profile::Profile,
    settings::{Keep, ReadSettings, Settings},
    shape::Verified,
    walker::Walker,
};
