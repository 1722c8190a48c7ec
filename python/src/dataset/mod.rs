//! The native half of `linprobe.Dataset`, `linprobe.dataset` and `linprobe.dask`.

mod batches;
mod data;
mod verbs;
mod write;

pub use self::{
    batches::Batches,
    data::Data,
    verbs::{inspect, maintain},
    write::Write,
};
