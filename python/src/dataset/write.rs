//! One write to a data set. A single process runs all of its steps, and Dask spreads them out.

use std::{
    ffi::OsString,
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use arrow_array::{RecordBatchReader, ffi_stream::RecordBatchStreamReader};
use arrow_pyarrow::FromPyArrow;
use linprobe_dataset::{
    Operation,
    internal::{Compaction, Job, Layer, ShardFile, Span, Tally},
};
use linprobe_reports::Failure;
use linprobe_store::dataset::{Committed, Import, Writer};
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyBytes, PyDict},
};
use serde::de::DeserializeOwned;
use serde_json::json;

use super::verbs;
use crate::{
    arrow::{self, Selector},
    build,
    errors::raised,
    keys::Keys,
    reply::Reply,
    work,
};

#[pyclass(module = "linprobe._native")]
pub struct Write {
    writer: Writer,
    /// It is taken by the commit. Python's borrow rules guard it; the lock only makes it `Sync`.
    import: Mutex<Option<Import>>,
}

fn parsed<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(|error| PyValueError::new_err(error.to_string()))
}

impl Write {
    fn slot(&mut self) -> &mut Option<Import> {
        self.import.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    fn import(&mut self) -> PyResult<&mut Import> {
        self.slot().as_mut().ok_or_else(|| PyValueError::new_err("the write has ended"))
    }

    fn take(&mut self) -> PyResult<Import> {
        self.slot().take().ok_or_else(|| PyValueError::new_err("the write has ended"))
    }

    fn job(&mut self) -> PyResult<Job> {
        Ok(self.import()?.draft.job().clone())
    }
}

#[pymethods]
impl Write {
    /// `job` is "build", "update" or "compact", or else what `save` returned in another process.
    #[new]
    fn new(
        location: OsString,
        keywords: &Bound<'_, PyDict>,
        headers: Vec<(String, String)>,
        job: String,
        input: String,
    ) -> PyResult<Self> {
        let writer = verbs::writer(location, keywords, headers)?;
        work::ask(keywords.py(), move |_| {
            let job = match job.as_str() {
                "build" => writer.start(Operation::Build),
                "update" => writer.start(Operation::Update),
                "compact" => writer.start(Operation::Compact),
                saved => writer.resume(saved),
            };
            Ok(Self { import: Some(Import::new(writer.clone(), job?, input)?).into(), writer })
        })
    }

    /// The names of the key's columns. Plain bytes have none.
    fn key(&mut self) -> PyResult<Vec<String>> {
        Ok(self.import()?.schema().map(|schema| schema.key_names()).unwrap_or_default())
    }

    fn add_pairs(&mut self, pairs: &Bound<'_, PyAny>) -> PyResult<()> {
        let import = self.import()?;
        import.check_takes_bytes().map_err(raised)?;
        build::add_pairs(pairs, |key, value| import.set(key, value))
    }

    /// Stores two columns of a table as plain keys and values.
    fn add_columns(
        &mut self,
        table: &Bound<'_, PyAny>,
        columns: [Option<Selector>; 2],
    ) -> PyResult<()> {
        let import = self.import()?;
        import.check_takes_bytes().map_err(raised)?;
        arrow::for_each(table, columns, &mut |key, value| import.set(key, value))
    }

    fn add_table(&mut self, table: &Bound<'_, PyAny>, key: Vec<String>) -> PyResult<()> {
        let (import, stream) =
            (self.import()?, RecordBatchStreamReader::from_pyarrow_bound(table)?);
        import.expect(&stream.schema(), &key, "key").map_err(raised)?;
        arrow::for_each_batch(table.py(), stream, |batch| import.add_batch(batch))
    }

    fn add_parquet(&mut self, py: Python<'_>, path: PathBuf, key: Vec<String>) -> PyResult<()> {
        let import = self.import()?;
        work::write(py, |caller| import.add_parquet(&path, &key, "key", caller))
    }

    fn remove(&mut self, keys: &Bound<'_, PyAny>) -> PyResult<()> {
        let import = self.import()?;
        let encoded = Keys::read(keys, import.schema())?;
        let remove = |(index, key): (usize, Option<&[u8]>)| {
            import.remove(key.ok_or_else(|| {
                Failure::input(format!(
                    "the key to remove at index {index} is null or out of range"
                ))
            })?)
        };
        keys.py()
            .detach(|| encoded.slices().into_iter().enumerate().try_for_each(remove))
            .map_err(raised)
    }

    fn commit(&mut self, py: Python<'_>) -> PyResult<Reply> {
        let import = self.take()?;
        work::write(py, |caller| Reply::without_page(&import.finish(caller)?))
    }

    /// What another process needs to take part in this write.
    fn save(&mut self) -> PyResult<String> {
        self.job()?.save().map_err(|error| raised(self.writer.failure(error)))
    }

    fn shards_for(&mut self, partitions: usize) -> PyResult<usize> {
        Ok(self.job()?.shards_for_parts(partitions))
    }

    fn start_partition(&mut self, number: u64) -> PyResult<()> {
        self.import().map(|import| import.start_partition(number))
    }

    /// The records so far, in one piece for each shard.
    fn split<'py>(&mut self, py: Python<'py>, shards: usize) -> PyResult<Vec<Bound<'py, PyBytes>>> {
        let import = self.take()?;
        let pieces =
            py.detach(move || import.draft.export(shards).map_err(|error| import.failure(error)));
        Ok(pieces.map_err(raised)?.into_iter().map(|piece| PyBytes::new(py, &piece)).collect())
    }

    fn add_piece(&mut self, py: Python<'_>, piece: &[u8]) -> PyResult<()> {
        let import = self.import()?;
        py.detach(|| import.draft.import(piece).map_err(|error| import.failure(error)))
            .map_err(raised)
    }

    /// Stores the records as one shard, and describes it for `commit_shards`.
    fn write_shard(&mut self, py: Python<'_>, index: usize, shards: usize) -> PyResult<String> {
        let import = self.take()?;
        let written = py.detach(move || {
            import.draft.write_shard(Span { index, shards }).map_err(|error| import.failure(error))
        });
        Ok(json!(written.map_err(raised)?).to_string())
    }

    fn commit_shards(&mut self, py: Python<'_>, shards: Vec<String>) -> PyResult<Reply> {
        let (files, tallies): (_, Vec<_>) =
            shards.iter().map(|it| parsed::<(ShardFile, Tally)>(it)).collect::<PyResult<_>>()?;
        let (import, tally) = (self.take()?, tallies.into_iter().sum());
        work::write(py, |caller| {
            Reply::without_page(&import.finish_with(Layer(files), tally, caller)?)
        })
    }

    /// A compaction and its number of shards: of everything, or only of what is over the limits.
    fn plan_compaction(&mut self, is_full: bool) -> PyResult<Option<(String, usize)>> {
        let job = self.job()?;
        let planned = if is_full {
            Compaction::full(&job)
        } else {
            job.origin().map(|it| Compaction::due(&job, it.clone()))
        };
        Ok(planned
            .map_err(|error| raised(self.writer.failure(error)))?
            .map(|it| (json!(it).to_string(), it.shards)))
    }

    fn compact_shard(
        &mut self,
        py: Python<'_>,
        compaction: &str,
        index: usize,
    ) -> PyResult<String> {
        let (job, compaction) = (self.job()?, parsed::<Compaction>(compaction)?);
        let written = py.detach(|| compaction.write_shard(&job, index));
        Ok(json!(written.map_err(|error| raised(self.writer.failure(error)))?).to_string())
    }

    /// Without a `compaction`, it only reports the version from which it started.
    fn commit_compaction(
        &mut self,
        py: Python<'_>,
        compaction: Option<&str>,
        shards: Vec<String>,
    ) -> PyResult<Reply> {
        let (job, compaction) = (self.job()?, compaction.map(parsed::<Compaction>).transpose()?);
        let layer = Layer(shards.iter().map(|it| parsed(it)).collect::<PyResult<_>>()?);
        work::write(py, |_| {
            let version = compaction
                .map_or_else(|| job.origin().map(|it| it.version()), |it| it.commit(&job, &layer));
            Reply::without_page(&Committed::of(
                version.map_err(|error| self.writer.failure(error))?,
            ))
        })
    }
}
