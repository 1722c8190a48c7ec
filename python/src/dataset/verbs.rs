//! The verbs on data sets that take no records.

use std::ffi::OsString;

use linprobe_reports::request::ByteSize;
use linprobe_store::{
    Headers, PathOrUrl,
    dataset::{OpenSettings, Reader, WriteSettings, Writer},
};
use pyo3::{prelude::*, types::PyDict};

use crate::{errors::raised, keywords, reply::Reply, work};

pub fn writer(
    location: OsString,
    keywords: &Bound<'_, PyDict>,
    headers: Vec<(String, String)>,
) -> PyResult<Writer> {
    let mut settings: WriteSettings = keywords::request(keywords)?;
    settings.network.headers = Headers(headers);
    Writer::open(&location.into(), settings).map_err(raised)
}

/// Runs `log`, `verify` or `stats`.
#[pyfunction]
pub fn inspect(
    location: OsString,
    keywords: &Bound<'_, PyDict>,
    headers: Vec<(String, String)>,
    verb: String,
) -> PyResult<Reply> {
    let mut settings: OpenSettings = keywords::request(keywords)?;
    (settings.network.headers, settings.filter_memory) = (Headers(headers), Some(ByteSize(0)));
    work::ask(keywords.py(), move |caller| {
        let view = Reader::open(&PathOrUrl::from(location), &settings.options())?.view()?;
        match verb.as_str() {
            "log" => Reply::without_page(&view.log()?),
            "verify" => Reply::without_page(&view.verify(caller)?),
            _ => Reply::without_page(&view.stats(caller)?),
        }
    })
}

/// Runs `compact` or `vacuum`, or `rollback` to a `version`.
#[pyfunction]
pub fn maintain(
    location: OsString,
    keywords: &Bound<'_, PyDict>,
    headers: Vec<(String, String)>,
    verb: &str,
    version: u64,
) -> PyResult<Reply> {
    let writer = writer(location, keywords, headers)?;
    work::write(keywords.py(), |caller| match verb {
        "compact" => Reply::without_page(&writer.compact(caller)?),
        "vacuum" => Reply::without_page(&writer.vacuum(caller)?),
        _ => Reply::without_page(&writer.rollback(version)?),
    })
}
