//! `linprobe dataset build` and `update`

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use linprobe_dataset::Operation;
use linprobe_file::Error;
use linprobe_reports::{Failure, request::Count};
use linprobe_store::{
    Keep,
    dataset::{Import, WriteSettings},
};

use super::{
    location::{self, Target},
    parquet,
};
use crate::{
    input::{
        choices::one_of,
        file_settings::FileSettings,
        key_lines,
        pair_file::{PairFile, Records},
        reading,
    },
    output::Terminal,
    paths,
};

/// Create a data set, or replace all its records in a new version
#[derive(clap::Args)]
#[command(after_help = "\
Text is read as by `file build`, and stored as plain keys and values. IN may
also be a Parquet file or folder. Its rows are then stored with their types, and
--key-column names the key: one column, or several with commas between them.

Updates and compactions reuse the compression and the layout that you give here.

Examples:
  linprobe dataset build shop orders.csv --key-column 1 --value-column item
  linprobe dataset build lines orders.csv --key-column 1 --whole-row \\
      --compress zstd --shards 4")]
pub struct Build {
    #[command(flatten)]
    target: Target,

    /// The number of files to split the records among: a power of two [default: one for every 256MiB]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    shards: Option<Count>,

    /// Make a new version of an existing data set even if the input has no records
    #[arg(long)]
    allow_empty: bool,

    #[command(flatten)]
    input: Input,
}

/// Set and remove keys in one new version
#[derive(clap::Args)]
#[command(after_help = "\
The input is read as by `dataset build`. With --remove and no IN, the update
only removes keys. A key that is both set and removed is removed.

An update writes only the changes, as a delta. It also merges deltas when there
are more than 8, and rewrites the base when they have a tenth as many keys.

Examples:
  linprobe dataset update shop orders.csv --key-column 1 --value-column 2
  linprobe dataset update shop --remove keys.txt")]
pub struct Update {
    #[command(flatten)]
    target: Target,

    /// Remove the keys in this file, one per line; - is stdin
    #[arg(long, value_name = "KEYS")]
    remove: Option<PathBuf>,

    /// The keys to remove are given in hex, two digits per byte
    #[arg(long, requires = "remove")]
    hex: bool,

    /// Only add a delta, and leave all merging to `dataset compact`
    #[arg(long)]
    no_compact: bool,

    #[command(flatten)]
    input: Input,
}

#[derive(clap::Args)]
struct Input {
    /// What to do if a key is repeated: stop with an error, or keep its first or last value
    #[arg(long, value_name = "WHICH", default_value = "error", ignore_case = true, value_parser = one_of(&Keep::ALL[..3], Keep::name))]
    duplicates: Keep,

    /// Fail, and commit nothing, if the input has fewer than N records
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    min_records: Option<Count>,

    #[command(flatten)]
    files: FileSettings,

    #[command(flatten)]
    records: PairFile,
}

impl Build {
    pub fn run(&self) -> Result<(), Failure> {
        let Self { shards, allow_empty, .. } = *self;
        let settings = WriteSettings { shards, allow_empty, ..self.input.settings() };
        let mut import = self.input.start(&self.target, settings, Operation::Build)?;
        self.input.add_to(&mut import)?;
        self.target.print(&import.finish(&Terminal)?)
    }
}

impl Update {
    pub fn run(&self) -> Result<(), Failure> {
        let has_records = self.input.records.is_given() || self.remove.is_none();
        if has_records
            && paths::is_dash(self.input.records.path())
            && self.remove.as_deref().is_some_and(paths::is_dash)
        {
            return Err(Failure::input(
                "stdin cannot supply both the records and the keys to remove",
            ));
        }
        let settings = WriteSettings { no_compact: self.no_compact, ..self.input.settings() };
        let mut import = self.input.start(&self.target, settings, Operation::Update)?;
        if let Some(path) = &self.remove {
            if is_parquet(path) {
                return Err(Failure::input(format!(
                    "{} is Parquet, but --remove takes one key per line",
                    reading::name_of(path)
                )));
            }
            let (schema, mut line) = (import.schema().cloned(), 0);
            key_lines::for_each(path, self.hex, |text| {
                line += 1;
                let key =
                    schema.as_ref().map_or(Ok(text.to_vec()), |schema| schema.parse_key(text));
                import.remove(&key.map_err(|cause| {
                    Failure::input(format!("{}, line {line}: {cause}", reading::name_of(path)))
                })?)
            })?;
        }
        if has_records {
            self.input.add_to(&mut import)?;
        }
        self.target.print(&import.finish(&Terminal)?)
    }
}

impl Input {
    fn settings(&self) -> WriteSettings {
        WriteSettings {
            duplicates: Some(self.duplicates),
            min_records: self.min_records,
            ..location::for_files(&self.files)
        }
    }

    fn start(
        &self,
        target: &Target,
        settings: WriteSettings,
        operation: Operation,
    ) -> Result<Import, Failure> {
        let writer = target.open(settings)?;
        let job = writer.start(operation)?;
        Import::new(writer, job, self.records.name())
    }

    fn add_to(&self, import: &mut Import) -> Result<(), Failure> {
        if is_parquet(self.records.path()) {
            return parquet::read(
                import,
                self.records.path(),
                self.records.parquet_key()?.as_slice(),
            );
        }
        import.check_takes_bytes()?;
        let mut pairs = Pairs { import, failure: None };
        let added = self.records.add_to(&mut pairs)?;
        added.map(drop).map_err(|error| pairs.failure.unwrap_or_else(|| Failure::input(error)))
    }
}

/// A folder is taken for Parquet, and so is a file that is named like one or starts like one.
fn is_parquet(path: &Path) -> bool {
    let has_magic = || {
        let mut start = [0; 4];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == *b"PAR1"
    };
    let extension = linprobe_records::extension(path);
    let may_be = || !matches!(extension.as_deref(), Some("csv" | "tsv" | "txt"));
    path.is_dir()
        || extension.as_deref() == Some("parquet")
        || path.is_file() && may_be() && has_magic()
}

/// Keeps the import's own failure, which the reader of text cannot carry.
struct Pairs<'a> {
    import: &'a mut Import,
    failure: Option<Failure>,
}

impl Records for Pairs<'_> {
    fn add(&mut self, key: &[u8], value: &[u8]) -> Result<(), Error> {
        self.import.set(key, value).map_err(|failure| {
            self.failure = Some(failure);
            io::Error::other("the record was refused").into()
        })
    }
}
