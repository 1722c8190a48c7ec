//! Arrow tables and Parquet files as the input and the output of a data set.

use std::{
    io::{self, ErrorKind},
    num::NonZero,
    path::Path,
    thread,
};

use linprobe_columns::{
    Column, Kind, Schema,
    arrow::{self, Decoder, Fault, Output, RecordBatch, SchemaRef, parquet},
};
use linprobe_reports::{Failure, FrontEnd, Message, Reporter, message, message::parameter};

use super::{
    import::{Import, row_at},
    schema,
    view::View,
};

/// Fewer lookups than this are not worth a thread.
const KEYS_PER_THREAD: usize = 1024;

impl Import {
    /// Checks the columns of a table, before its rows are added. A build needs the `key`, which the
    /// front end calls `key_parameter`.
    pub fn expect(
        &mut self,
        table: &SchemaRef,
        key: &[String],
        key_parameter: &str,
    ) -> Result<(), Failure> {
        let refusal = |cause: Message| Failure::input(message!("{}: {}", &self.input, cause));
        let columns = arrow::columns_of(table).map_err(|it| refusal(it.into()))?;
        let key = resolved(key, &columns);
        let schema = match &self.schema {
            Some(stored) if !key.is_empty() && key != stored.key_names() => Err(format!(
                "the data set's key is '{}', and not '{}'",
                stored.key_names().join("', '"),
                key.join("', '")
            )),
            Some(stored) => stored.updated(&columns),
            None if self.draft.job().is_update() => {
                Err("the data set holds plain bytes, and cannot be updated with typed rows"
                    .to_owned())
            }
            None if key.is_empty() => {
                let names = Vec::from_iter(columns.iter().map(|it| it.name.as_str())).join("', '");
                return Err(refusal(message!(
                    "name the key with {}; the columns are '{}'",
                    parameter(key_parameter),
                    names
                )));
            }
            None => Schema::new(columns.clone(), &key, columns.len()),
        };
        let schema = schema.map_err(|it| refusal(it.into()))?;
        self.draft.job().set_schema(schema::stored(&schema));
        self.schema = Some(schema);
        Ok(())
    }

    /// Adds rows of a table that was [expected](Self::expect).
    pub fn add_batch(&mut self, batch: &RecordBatch) -> Result<(), Failure> {
        let schema =
            self.schema.as_ref().ok_or_else(|| Failure::input("the table has no schema"))?;
        let first = self.position;
        let added = arrow::encode(schema, batch, |row, key, value| {
            self.draft.set_at(first + row as u64, key, value)
        });
        self.position += batch.num_rows() as u64;
        self.records += batch.num_rows() as u64;
        added.map_err(|fault| match fault {
            Fault::Input(Some(row), cause) => Failure::input(format!(
                "{}, in {}: {cause}",
                self.input,
                row_at(first + row as u64)
            )),
            Fault::Input(None, cause) => Failure::input(format!("{}: {cause}", self.input)),
            Fault::Other(error) => self.failure(error),
        })
    }

    /// Adds the rows of a Parquet file, or of every file under a folder.
    pub fn add_parquet(
        &mut self,
        path: &Path,
        key: &[String],
        key_parameter: &str,
        front: &dyn FrontEnd,
    ) -> Result<(), Failure> {
        let parts = parquet::parts(path).map_err(|cause| unreadable(path, &cause))?;
        let whole = self.input.clone();
        // Every schema is checked first, so that a bad one is reported before any work is done.
        for part in &parts {
            self.input = format!("'{}'", part.path.display());
            self.expect(
                &part.open().map_err(|cause| unreadable(&part.path, &cause))?.0,
                key,
                key_parameter,
            )?;
        }
        for (field, _) in &parts[0].partitions {
            front.note(message!(
                "the column '{}' is read from the folders' names, as {}",
                field.name(),
                field.data_type()
            ));
        }
        let stage = front.bar("reading")?;
        let report = stage.reporter();
        for (done, part) in parts.iter().enumerate() {
            self.input = format!("'{}'", part.path.display());
            if parts.len() > 1 {
                self.start_partition(done as u64);
            }
            for batch in part.open().map_err(|cause| unreadable(&part.path, &cause))?.1 {
                report(done as f64 / parts.len() as f64)?;
                self.add_batch(&batch.map_err(|cause| unreadable(&part.path, &cause))?)?;
            }
        }
        self.input = whole;
        Ok(())
    }
}

/// A key may be given as names with commas between them, or as numbers from 1.
fn resolved(key: &[String], columns: &[Column]) -> Vec<String> {
    let exists = |name: &str| columns.iter().any(|it| it.name == name);
    let numbered =
        |name: &str| Some(&columns.get(name.parse::<usize>().ok()?.checked_sub(1)?)?.name);
    let names = key.iter().flat_map(|text| {
        if exists(text) { vec![text.as_str()] } else { text.split(',').collect() }
    });
    names
        .map(|name| {
            numbered(name).filter(|_| !exists(name)).map_or(name, String::as_str).to_owned()
        })
        .collect()
}

fn unreadable(path: &Path, cause: &io::Error) -> Failure {
    let message = format!("cannot read '{}' as Parquet: {cause}", path.display());
    match cause.kind() {
        ErrorKind::InvalidInput | ErrorKind::InvalidData => Failure::input(message),
        kind => Failure::new(linprobe_reports::Fault::Io(kind), message),
    }
}

impl View {
    /// Returns a row for each key, in order. A key that is `None` is absent.
    pub fn look_up_rows(
        &self,
        schema: &Schema,
        keys: &[Option<&[u8]>],
        output: &Output,
        check: &Reporter,
    ) -> Result<Vec<RecordBatch>, Failure> {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let wanted = if self.location.path().is_some() { keys.len() / KEYS_PER_THREAD } else { 0 };
        if wanted < 2 {
            return self.rows_of(schema, keys, output, check);
        }
        thread::scope(|scope| {
            let shares = keys.chunks(keys.len().div_ceil(wanted.min(cores())));
            let workers = Vec::from_iter(
                shares.map(|keys| scope.spawn(|| self.rows_of(schema, keys, output, check))),
            );
            let joined = workers
                .into_iter()
                .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            Ok(joined.collect::<Result<Vec<_>, _>>()?.concat())
        })
    }

    fn rows_of(
        &self,
        schema: &Schema,
        keys: &[Option<&[u8]>],
        output: &Output,
        check: &Reporter,
    ) -> Result<Vec<RecordBatch>, Failure> {
        let (mut decoder, mut batches) = (Decoder::new(schema, output), Vec::new());
        for keys in keys.chunks(1 << 14) {
            let (given, mut unanswered) =
                (Vec::from_iter(keys.iter().copied().flatten()), keys.iter());
            self.look_up(&given, |index, row| {
                check(0.0)?;
                unanswered
                    .by_ref()
                    .take_while(|key| key.is_none())
                    .for_each(|_| decoder.push_absent());
                match row {
                    Some(row) => {
                        decoder.push(given[index], &row).map_err(|it| self.undecodable(it))?
                    }
                    None => decoder.push_absent(),
                }
                if decoder.is_full() {
                    batches.push(decoder.take().map_err(|it| self.undecodable(it))?);
                }
                Ok::<_, Failure>(())
            })?;
            unanswered.for_each(|_| decoder.push_absent());
        }
        batches.push(decoder.take().map_err(|it| self.undecodable(it))?);
        Ok(batches)
    }

    /// The schema of a scan. Plain bytes come as the binary columns `key` and `value`.
    fn table_schema(&self) -> Result<Schema, Failure> {
        let binary = |name: &str| Column {
            name: name.to_owned(),
            kind: Kind::Binary,
            nullable: false,
            extension: None,
        };
        let plain = || Schema::new(vec![binary("key"), binary("value")], &["key".to_owned()], 2);
        self.schema.as_deref().cloned().map_or_else(plain, Ok).map_err(|it| self.undecodable(it))
    }

    pub fn arrow_schema(&self) -> Result<SchemaRef, Failure> {
        Ok(Output::whole(&self.table_schema()?).arrow)
    }

    /// Calls `take` with every row, a batch at a time.
    pub fn for_each_batch<E: From<Failure>>(
        &self,
        mut take: impl FnMut(RecordBatch) -> Result<(), E>,
    ) -> Result<(), E> {
        let schema = self.table_schema()?;
        let output = Output::whole(&schema);
        let (mut decoder, mut as_row) = (Decoder::new(&schema, &output), Vec::new());
        self.for_each(|key, value| {
            if self.schema.is_none() {
                as_row.clear();
                linprobe_columns::push_bytes(&mut as_row, value);
            }
            decoder
                .push(key, if self.schema.is_some() { value } else { &as_row })
                .map_err(|it| self.undecodable(it))?;
            if decoder.is_full() {
                take(decoder.take().map_err(|it| self.undecodable(it))?)
            } else {
                Ok(())
            }
        })?;
        take(decoder.take().map_err(|it| self.undecodable(it))?)
    }

    /// `unwritable` converts an error of the output.
    pub fn write_parquet<E: From<Failure>>(
        &self,
        out: impl io::Write + Send,
        unwritable: fn(io::Error) -> E,
    ) -> Result<(), E> {
        let mut writer = parquet::Writer::new(out, self.arrow_schema()?).map_err(unwritable)?;
        self.for_each_batch(|batch| writer.write(&batch).map_err(unwritable))?;
        writer.finish().map_err(unwritable)
    }
}
