//! A build or an update that is receiving its records.

use linprobe_columns::{Schema, json};
use linprobe_dataset::{
    Draft, Error, Version,
    internal::{Job, Layer, Tally},
};
use linprobe_reports::{
    Failure, FrontEnd, message,
    message::{setting, switch},
    show::number::counted,
};

use super::{reports::Committed, schema, writer::Writer};

/// A position holds the number of a row in this many bits, and above them any partition's number plus 1.
const ROW_BITS: u32 = 40;

pub struct Import {
    pub draft: Draft,
    pub(super) writer: Writer,
    /// What messages call the input.
    pub(super) input: String,
    pub(super) schema: Option<Schema>,
    /// That of the next record.
    pub(super) position: u64,
    pub(super) records: u64,
}

pub(super) fn row_at(position: u64) -> String {
    let row = format!("the row at index {}", position % (1 << ROW_BITS));
    (position >> ROW_BITS)
        .checked_sub(1)
        .map_or(row.clone(), |partition| format!("{row} of partition {partition}"))
}

impl Import {
    pub fn new(writer: Writer, job: Job, input: String) -> Result<Self, Failure> {
        let schema = schema::read(job.schema(), &writer.location)?;
        Ok(Self { draft: Draft::new(job), writer, input, schema, position: 0, records: 0 })
    }

    /// Says that the records are one partition of a distributed table.
    pub fn start_partition(&mut self, number: u64) {
        self.position = (number + 1) << ROW_BITS;
    }

    pub fn schema(&self) -> Option<&Schema> {
        self.schema.as_ref()
    }

    /// Fails if the data set has typed rows.
    pub fn check_takes_bytes(&self) -> Result<(), Failure> {
        let cause =
            "has typed rows, so an update must be a table with its columns, such as a Parquet file";
        self.schema.as_ref().map_or(Ok(()), |_| Err(self.writer.location.refusal(cause)))
    }

    /// The key and the value are stored as they are.
    pub fn set(&mut self, key: &[u8], value: &[u8]) -> Result<(), Failure> {
        self.draft.set_at(self.position, key, value).map_err(|error| self.failure(error))?;
        self.position += 1;
        self.records += 1;
        Ok(())
    }

    pub fn remove(&mut self, key: &[u8]) -> Result<(), Failure> {
        self.draft.remove(key).map_err(|error| self.failure(error))
    }

    pub fn failure(&self, error: Error) -> Failure {
        failure(&self.writer, &self.input, self.schema(), error)
    }

    pub fn finish(mut self, front: &dyn FrontEnd) -> Result<Committed, Failure> {
        self.check_not_empty(self.records)?;
        let (stage, origin) = (self.writer.watch(front)?, self.draft.job().started_from());
        let committed = self.draft.commit_and_tally();
        drop(stage);
        let (version, tally) = committed
            .map_err(|error| failure(&self.writer, &self.input, self.schema.as_ref(), error))?;
        Ok(reported(version, origin, tally, front))
    }

    /// Commits a `layer` whose shards other processes have written.
    pub fn finish_with(
        mut self,
        layer: Layer,
        tally: Tally,
        front: &dyn FrontEnd,
    ) -> Result<Committed, Failure> {
        self.check_not_empty(tally.set)?;
        let job = self.draft.job().clone();
        let committed =
            job.check_enough(tally.set).and_then(|()| match job.changes_nothing(layer.keys()) {
                true => job.origin().cloned(),
                false => job.commit_layer(layer, None),
            });
        Ok(reported(
            committed.map_err(|error| self.failure(error))?.version(),
            job.started_from(),
            tally,
            front,
        ))
    }

    /// A command that fails upstream in a pipe looks just like empty input.
    fn check_not_empty(&mut self, records: u64) -> Result<(), Failure> {
        let job = self.draft.job();
        if records > 0
            || job.is_update()
            || job.started_from() == 0
            || self.writer.settings.allow_empty
        {
            return Ok(());
        }
        Err(Failure::input(message!(
            "{} has no records, so {} is left as it is; to make an empty version, give {}",
            &self.input,
            &self.writer.location,
            switch("allow_empty")
        )))
    }
}

fn failure(writer: &Writer, input: &str, schema: Option<&Schema>, error: Error) -> Failure {
    let Error::DuplicateKey { key, records: [first, second], .. } = error else {
        return writer.failure(error);
    };
    let as_text =
        || format!("'{}'", String::from_utf8_lossy(&key[..key.len().min(80)]).escape_debug());
    let key = schema.and_then(|schema| json::key(schema, &key).ok()).unwrap_or_else(as_text);
    Failure::input(format!(
        "{input}: the key {key} is repeated, in {} and {}",
        row_at(first),
        row_at(second)
    ))
    .with_advice(message!("say which to keep with {} or last", setting("duplicates", "first")))
}

fn reported(version: Version, origin: u64, tally: Tally, front: &dyn FrontEnd) -> Committed {
    let left_out =
        [(tally.repeated, "with a repeated key"), (tally.overruled, "whose key is also removed")];
    for (records, which) in left_out.into_iter().filter(|&(records, _)| records > 0) {
        front.note(message!("left out {} {}", counted(records, "record"), which));
    }
    if version.number() == origin {
        front.note("the update is empty, so no version was committed".into());
    } else if version.deltas() == 0 && version.base_keys() == 0 {
        front.note("the new version has no records".into());
    }
    Committed::counting(version, tally)
}
