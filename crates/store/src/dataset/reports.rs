//! The results of the verbs on data sets.

use std::time::SystemTime;

use chrono::{DateTime, SecondsFormat};
use linprobe_columns::Schema;
use linprobe_dataset::{
    Operation, Vacuumed, Version,
    internal::{Layer, Manifest, Tally},
};
use linprobe_reports::show::{
    Csv, Document, Report,
    grid::Grid,
    number::{bytes, counted, grouped},
};
use serde::Serialize;

#[derive(Serialize)]
pub struct Entry {
    version: u64,
    time: String,
    operation: String,
    /// The version that a rollback restored.
    restored: Option<u64>,
    shards: u64,
    deltas: u64,
    base_keys: u64,
    delta_keys: u64,
    bytes: u64,
}

impl From<Version> for Entry {
    fn from(version: Version) -> Self {
        let seconds = version
            .time()
            .duration_since(SystemTime::UNIX_EPOCH)
            .map_or(0, |it| it.as_secs() as i64);
        let time = DateTime::from_timestamp(seconds, 0).unwrap_or_default();
        Self {
            version: version.number(),
            time: time.to_rfc3339_opts(SecondsFormat::Secs, true),
            operation: version.operation().to_string(),
            restored: if let Operation::Rollback(number) = version.operation() {
                Some(number)
            } else {
                None
            },
            shards: version.shards(),
            deltas: version.deltas(),
            base_keys: version.base_keys(),
            delta_keys: version.delta_keys(),
            bytes: version.size(),
        }
    }
}

impl Entry {
    const FIELDS: [&str; 9] = [
        "version",
        "time",
        "operation",
        "restored",
        "shards",
        "deltas",
        "base_keys",
        "delta_keys",
        "bytes",
    ];

    fn layers(&self) -> String {
        let base = format!(
            "a base of {} in {}",
            counted(self.base_keys, "key"),
            counted(self.shards, "shard")
        );
        let deltas = match self.deltas {
            0 => String::new(),
            count => format!(
                ", and {} with {}",
                counted(count, "delta"),
                counted(self.delta_keys, "change")
            ),
        };
        format!("It takes {}: {base}{deltas}.", bytes(self.bytes.into()))
    }
}

/// The version that a write made.
#[derive(Serialize)]
pub struct Committed {
    #[serde(flatten)]
    entry: Entry,
    set: u64,
    removed: u64,
}

impl Committed {
    pub fn of(version: Version) -> Self {
        Self::counting(version, Tally::default())
    }

    pub(super) fn counting(version: Version, tally: Tally) -> Self {
        Self { entry: version.into(), set: tally.set, removed: tally.removed }
    }
}

impl Report for Committed {
    fn document(&self) -> Document {
        let Self { entry, set, removed } = self;
        let what = match (entry.restored, set, removed) {
            (Some(restored), ..) => format!("restores version {restored}"),
            (_, 0, 0) => "is the newest".to_owned(),
            (_, _, 0) => format!("sets {}", counted(*set, "key")),
            _ => format!("sets {} and removes {}", counted(*set, "key"), grouped(*removed)),
        };
        let mut document = Document::default();
        document.lines([format!("Version {} {what}.", entry.version), entry.layers()]);
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((Entry::FIELDS, "set", "removed"))?;
        csv.serialize((&self.entry, self.set, self.removed))
    }
}

#[derive(Serialize)]
pub struct Log {
    versions: Vec<Entry>,
}

impl Log {
    pub(super) fn new(versions: Vec<Version>) -> Self {
        Self { versions: versions.into_iter().map(Into::into).collect() }
    }
}

impl Report for Log {
    fn document(&self) -> Document {
        let mut grid =
            Grid::new(["Version", "time", "operation", "base keys", "deltas", "changes"]);
        for it in &self.versions {
            let operation =
                it.restored.map_or(it.operation.clone(), |number| format!("rollback to {number}"));
            let counts = [it.base_keys, it.deltas, it.delta_keys].map(grouped);
            grid.row(it.version, [it.time.clone(), operation].into_iter().chain(counts));
        }
        let mut document = Document::default();
        document.table("Versions", grid, "");
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(Entry::FIELDS)?;
        self.versions.iter().try_for_each(|entry| csv.serialize(entry))
    }
}

#[derive(Serialize)]
pub struct Verified(pub(super) Entry);

impl Report for Verified {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.lines([format!("Version {} is intact.", self.0.version), self.0.layers()]);
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(Entry::FIELDS)?;
        csv.serialize(&self.0)
    }
}

#[derive(Serialize)]
pub struct Stats {
    #[serde(flatten)]
    entry: Entry,
    keys: u64,
    /// What a reader keeps in memory.
    filter_bytes: u64,
    layers: Vec<LayerStats>,
    columns: Vec<ColumnStats>,
}

#[derive(Serialize)]
struct LayerStats {
    shards: usize,
    keys: u64,
    bytes: u64,
}

#[derive(Serialize)]
struct ColumnStats {
    name: String,
    r#type: String,
    is_key: bool,
}

impl Stats {
    pub(super) fn new(manifest: &Manifest, schema: Option<&Schema>, keys: u64) -> Self {
        let layer =
            |it: &Layer| LayerStats { shards: it.0.len(), keys: it.keys(), bytes: it.size() };
        let files = manifest.layers.iter().flat_map(|layer| &layer.0);
        let key = schema.map(Schema::key_names).unwrap_or_default();
        let columns = schema.into_iter().flat_map(Schema::columns);
        Self {
            entry: manifest.version().into(),
            keys,
            filter_bytes: files.filter_map(|file| Some(file.filter?.size)).sum(),
            layers: manifest.layers.iter().map(layer).collect(),
            columns: columns
                .map(|it| ColumnStats {
                    name: it.name.clone(),
                    r#type: it.to_string(),
                    is_key: key.contains(&it.name),
                })
                .collect(),
        }
    }
}

impl Report for Stats {
    fn document(&self) -> Document {
        let mut document = Document::default();
        let summary = format!(
            "Version {} has {}, in {}.",
            self.entry.version,
            counted(self.keys, "key"),
            bytes(self.entry.bytes.into())
        );
        let filters = (self.filter_bytes > 0).then(|| {
            format!("A reader holds {} of filters in memory.", bytes(self.filter_bytes.into()))
        });
        let mut layers = Grid::new(["Layer", "shards", "keys", "size"]);
        for (index, it) in self.layers.iter().enumerate() {
            let name = if index + 1 == self.layers.len() { "base" } else { "delta" };
            layers.row(name, [grouped(it.shards as u64), grouped(it.keys), bytes(it.bytes.into())]);
        }
        document.lines([summary].into_iter().chain(filters)).table("Layers", layers, "");
        if !self.columns.is_empty() {
            let mut columns = Grid::new(["Column", "type"]);
            for it in &self.columns {
                let name = linprobe_reports::show::text::visible(&it.name);
                columns.row(
                    if it.is_key { format!("{name} (key)") } else { name },
                    [it.r#type.clone()],
                );
            }
            document.table("Columns", columns, "");
        }
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((Entry::FIELDS, "keys", "filter_bytes"))?;
        csv.serialize((&self.entry, self.keys, self.filter_bytes))
    }
}

/// What a vacuum deleted, or would delete.
#[derive(Serialize)]
pub struct Swept {
    dry_run: bool,
    versions: u64,
    oldest_kept: u64,
    bytes: u64,
    files: Vec<String>,
}

impl Swept {
    pub(super) fn new(it: &Vacuumed, dry_run: bool) -> Self {
        Self {
            dry_run,
            versions: it.versions(),
            oldest_kept: it.oldest_kept(),
            bytes: it.bytes(),
            files: it.files().to_vec(),
        }
    }
}

impl Report for Swept {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.lines([
            format!(
                "{} {} and {}, which frees {}.",
                if self.dry_run { "This would delete" } else { "Deleted" },
                counted(self.versions, "version"),
                counted(self.files.len() as u64, "file"),
                bytes(self.bytes.into())
            ),
            format!("The oldest version that is kept is {}.", self.oldest_kept),
        ]);
        document.lines(self.files.iter().filter(|_| self.dry_run));
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(["dry_run", "versions", "oldest_kept", "bytes"])?;
        csv.serialize((self.dry_run, self.versions, self.oldest_kept, self.bytes))
    }
}
