//! Reads a Parquet file or a folder of them, and writes one file.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    iter,
    panic::{self, AssertUnwindSafe},
    path::{Path, PathBuf},
    sync::Arc,
};

use arrow_array::{ArrayRef, Int64Array, RecordBatch, StringArray};
use arrow_schema::{DataType, Field, Schema, SchemaRef};
use parquet::{
    arrow::{ArrowWriter, arrow_reader::ParquetRecordBatchReaderBuilder},
    basic::Compression,
    errors::ParquetError,
    file::properties::WriterProperties,
};
use percent_encoding::percent_decode_str;

/// What Hive, Spark and Arrow put in a folder's name for a null.
const NULL_PARTITION: &str = "__HIVE_DEFAULT_PARTITION__";

/// A batch should hold about this much, whatever the size of a row.
const BATCH_BYTES: i64 = 8 << 20;

const ROW_GROUP_BYTES: usize = 128 << 20;

/// One file of a table.
pub struct Part {
    pub path: PathBuf,
    /// The columns that its folders' names give, as in `year=2026/`.
    pub partitions: Vec<(Field, Option<String>)>,
}

fn refusal(cause: impl ToString) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, cause.to_string())
}

fn converted(error: ParquetError) -> io::Error {
    match error {
        ParquetError::External(cause) => {
            cause.downcast().map_or_else(io::Error::other, |cause| *cause)
        }
        other => io::Error::new(ErrorKind::InvalidData, other),
    }
}

/// The `parquet` crate panics on some damaged files.
fn guarded<T>(read: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let damaged = |_| Err(io::Error::new(ErrorKind::InvalidData, "the Parquet data is damaged"));
    panic::catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(damaged)
}

/// The file at `path`, or the files under it in the order of their names.
pub fn parts(path: &Path) -> io::Result<Vec<Part>> {
    let mut parts = Vec::new();
    add_parts(path, &[], &mut parts)?;
    // As in Arrow, a partition column has integers if all its values are integers.
    let has_words = |name: &String| {
        let mut values =
            parts.iter().flat_map(|it| &it.partitions).filter(|(own, _)| own.name() == name);
        values.any(|(_, value)| {
            value.as_ref().is_some_and(|text| {
                text.parse::<i64>().map(|it| it.to_string()).as_ref() != Ok(text)
            })
        })
    };
    let names = parts
        .first()
        .into_iter()
        .flat_map(|it| &it.partitions)
        .map(|(field, _)| field.name().clone());
    let numeric = Vec::from_iter(names.filter(|name| !has_words(name)));
    for (field, _) in parts.iter_mut().flat_map(|it| &mut it.partitions) {
        if numeric.contains(field.name()) {
            field.set_data_type(DataType::Int64);
        }
    }
    if parts.is_empty() { Err(refusal("this folder has no Parquet files")) } else { Ok(parts) }
}

fn add_parts(
    path: &Path,
    partitions: &[(Field, Option<String>)],
    parts: &mut Vec<Part>,
) -> io::Result<()> {
    if !fs::metadata(path)?.is_dir() {
        parts.push(Part { path: path.to_owned(), partitions: partitions.to_vec() });
        return Ok(());
    }
    if ["_delta_log", ".hoodie"].iter().any(|log| path.join(log).exists()) {
        return Err(refusal(
            "this is a Delta Lake or Hudi table, whose files include deleted rows; export its current version first",
        ));
    }
    let mut names: Vec<_> =
        fs::read_dir(path)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<_>>()?;
    names.sort();
    for name in names {
        let (child, name) = (path.join(&name), name.to_string_lossy());
        let partition = name.split_once('=').filter(|_| child.is_dir()).map(|(column, value)| {
            let [column, value] =
                [column, value].map(|it| percent_decode_str(it).decode_utf8_lossy().into_owned());
            (
                Field::new(column, DataType::Utf8, true),
                Some(value).filter(|it| it != NULL_PARTITION),
            )
        });
        // Tools keep their own files, such as _SUCCESS, under these names.
        if partition.is_some() || !name.starts_with(['_', '.']) {
            add_parts(&child, &Vec::from_iter(partitions.iter().cloned().chain(partition)), parts)?;
        }
    }
    Ok(())
}

impl Part {
    /// Returns its schema, and its batches, which are read on demand.
    pub fn open(
        &self,
    ) -> io::Result<(SchemaRef, impl Iterator<Item = io::Result<RecordBatch>> + use<>)> {
        let (own, mut reader) = guarded(|| {
            let builder = ParquetRecordBatchReaderBuilder::try_new(File::open(&self.path)?)
                .map_err(converted)?;
            let widest = builder
                .metadata()
                .row_groups()
                .iter()
                .map(|it| it.total_byte_size() / it.num_rows().max(1))
                .max();
            let rows = (BATCH_BYTES / widest.unwrap_or(0).max(1)).clamp(1, 8192);
            Ok((
                builder.schema().clone(),
                builder.with_batch_size(rows as usize).build().map_err(converted)?,
            ))
        })?;
        let added = self
            .partitions
            .iter()
            .filter(|(field, _)| own.column_with_name(field.name()).is_none());
        let added = Vec::from_iter(added.cloned());
        let fields =
            own.fields().iter().cloned().chain(added.iter().map(|(field, _)| field.clone().into()));
        let schema = Arc::new(Schema::new(Vec::from_iter(fields)));

        let whole = schema.clone();
        let complete = move |batch: RecordBatch| {
            let constants = added.iter().map(|(field, value)| -> ArrayRef {
                let values = iter::repeat_n(value.as_deref(), batch.num_rows());
                match field.data_type() {
                    DataType::Int64 => {
                        Arc::new(Int64Array::from_iter(values.map(|it| it?.parse().ok())))
                    }
                    _ => Arc::new(StringArray::from_iter(values)),
                }
            });
            RecordBatch::try_new(
                whole.clone(),
                batch.columns().iter().cloned().chain(constants).collect(),
            )
        };
        let mut next = move || {
            reader
                .next()
                .map(|batch| batch.and_then(&complete))
                .transpose()
                .map_err(|it| io::Error::new(ErrorKind::InvalidData, it))
        };
        Ok((schema, iter::from_fn(move || guarded(&mut next).transpose())))
    }
}

/// Writes batches as one Parquet file. Unless it is finished, the output is not a valid file.
pub struct Writer<W: Write + Send>(ArrowWriter<W>);

impl<W: Write + Send> Writer<W> {
    pub fn new(out: W, schema: SchemaRef) -> io::Result<Self> {
        let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
        ArrowWriter::try_new(out, schema, Some(properties)).map(Self).map_err(converted)
    }

    pub fn write(&mut self, batch: &RecordBatch) -> io::Result<()> {
        self.0.write(batch).map_err(converted)?;
        if self.0.memory_size() > ROW_GROUP_BYTES {
            self.0.flush().map_err(converted)
        } else {
            Ok(())
        }
    }

    pub fn finish(self) -> io::Result<()> {
        self.0.into_inner().map_err(converted)?.flush()
    }
}
