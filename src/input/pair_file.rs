//! Reads a file of keys and values into a hash file or a data set.

use std::{
    io::{BufReader, Read},
    path::{Path, PathBuf},
};

use linprobe_file::{Builder, Error, MAX_KEY_LEN, MAX_VALUE_LEN, read_cdb_text};
use linprobe_records::{self as records, Format, Limits, Options, Selector, Source, Value};
use linprobe_reports::{Failure, show::number::counted};

use super::{
    reading,
    text_args::{HEADING, TextArgs},
};
use crate::output::progress::Progress;

#[derive(Clone, Copy, clap::ValueEnum)]
enum PairFormat {
    Cdb,
    Tsv,
    Csv,
    Jsonl,
}

#[derive(clap::Args)]
pub struct PairFile {
    /// The records: cdb text, a table or JSON Lines, optionally compressed with gzip or zstd; - is stdin [default: -]
    #[arg(value_name = "IN")]
    file: Option<PathBuf>,

    /// The column that holds the key, by name or by number from 1, or a JSON field [default: the column named key, or the first of two]
    #[arg(long, visible_alias = "column", value_name = "NAME|NUMBER", help_heading = HEADING)]
    key_column: Option<Selector>,

    /// The column or JSON field that holds the value [default: the column named value, or the second of two]
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    value_column: Option<Selector>,

    /// Store each whole row or JSON line as the value, exactly as written
    #[arg(long, conflicts_with = "value_column", help_heading = HEADING)]
    whole_row: bool,

    /// The input's format [default: detect it from the extension or the content]
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = HEADING)]
    input_format: Option<PairFormat>,

    /// Skip rows whose key is empty, and those whose key or value is null or absent
    #[arg(long, help_heading = HEADING)]
    skip_missing: bool,

    #[command(flatten)]
    text: TextArgs,
}

/// Where the records go.
pub trait Records {
    fn add(&mut self, key: &[u8], value: &[u8]) -> Result<(), Error>;

    /// The value is the next `length` bytes of `input`.
    fn add_from(&mut self, key: &[u8], length: u64, input: impl Read) -> Result<(), Error> {
        let mut value = Vec::new();
        match input.take(length).read_to_end(&mut value).map_err(Error::Input)? {
            read if read as u64 == length => self.add(key, &value),
            _ => Err(Error::Input(std::io::ErrorKind::UnexpectedEof.into())),
        }
    }
}

impl Records for Builder {
    #[inline]
    fn add(&mut self, key: &[u8], value: &[u8]) -> Result<(), Error> {
        self.add(key, value)
    }

    fn add_from(&mut self, key: &[u8], length: u64, input: impl Read) -> Result<(), Error> {
        self.add_from(key, length, input)
    }
}

/// The records that were added, or the builder's own failure.
type Added = Result<u64, Error>;

impl PairFile {
    pub fn name(&self) -> String {
        reading::name_of(self.path())
    }

    pub fn path(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new("-"))
    }

    pub fn is_given(&self) -> bool {
        self.file.is_some()
    }

    /// The key's column for a Parquet input, which has no use for the flags about text.
    pub fn parquet_key(&self) -> Result<Option<String>, Failure> {
        let options = Options { key_column: None, ..self.options() };
        let format = self.input_format.map(|_| "--input-format".to_owned());
        match self.text_flag(&options).or(format).or(options.raw.then(|| "--raw".to_owned())) {
            Some(flag) => Err(Failure::input(format!(
                "{flag} is not for Parquet, whose rows are stored whole; leave it out"
            ))),
            None => Ok(self.key_column.as_ref().map(Selector::as_text)),
        }
    }

    /// A flag that was given and applies only to a table in text.
    fn text_flag(&self, options: &Options) -> Option<String> {
        let value_flag = self.value_column.as_ref().map(|_| "--value-column");
        let value_flag = value_flag.or(self.whole_row.then_some("--whole-row")).map(Into::into);
        options.text_flag().map(|it| it.to_string()).or(value_flag)
    }

    /// Adds every record, and notes on stderr whatever was inferred or left out. The outer error
    /// is the input's.
    pub fn add_to(&self, builder: &mut impl Records) -> Result<Added, Failure> {
        let (mut source, progress) = reading::open(self.path())?;
        let options = self.options();
        let is_cdb_text = match self.input_format {
            Some(format) => matches!(format, PairFormat::Cdb),
            None if options.format.is_some() => false,
            None if records::extension(self.path()).is_some_and(|it| it == "cdb") => true,
            None => records::is_cdb_text(&mut source, &options, MAX_KEY_LEN)
                .map_err(|error| self.failure(&error))?,
        };
        match is_cdb_text {
            true => self.add_cdb_text(source, &options, builder),
            false => self.add_rows(source, &options, builder, &progress),
        }
    }

    fn options(&self) -> Options {
        let format = match self.input_format {
            Some(PairFormat::Tsv) => Some(Format::Tsv),
            Some(PairFormat::Csv) => Some(Format::Csv),
            Some(PairFormat::Jsonl) => Some(Format::Jsonl),
            Some(PairFormat::Cdb) | None => Format::of_extension(self.path()),
        };
        let key_column = self.key_column.clone();
        Options { format, key_column, skip_missing: self.skip_missing, ..self.text.options() }
    }

    fn add_cdb_text(
        &self,
        mut source: Source,
        options: &Options,
        builder: &mut impl Records,
    ) -> Result<Added, Failure> {
        if let Some(flag) = self.text_flag(options) {
            return Err(Failure::input(format!("{flag} is not for cdb text; leave it out")));
        }
        let advice = records::cdb_advice(source.start());
        match read_cdb_text(BufReader::with_capacity(1 << 16, &mut source), |key, length, value| {
            builder.add_from(key, length, value)
        }) {
            Err(Error::Input(error)) => Err(self.failure(&error.into())),
            Err(error @ Error::InvalidCdbText { .. }) => {
                Err(self
                    .failure(&source.blame(records::Error::of_file(format!("{error}{advice}")))))
            }
            added => Ok(added),
        }
    }

    fn add_rows(
        &self,
        mut source: Source,
        options: &Options,
        builder: &mut impl Records,
        progress: &Progress,
    ) -> Result<Added, Failure> {
        let value = match &self.value_column {
            Some(selector) => Value::Column(selector.clone()),
            None if self.whole_row => Value::WholeRow,
            None => Value::Inferred,
        };
        let limits = Limits { key: MAX_KEY_LEN, value: MAX_VALUE_LEN };
        let (mut added, mut refusal) = (0, None);
        let summary = records::read_pairs(&mut source, options, &value, limits, |key, value| {
            added += 1;
            builder.add(key, value).map_err(|error| refusal.insert(error).to_string())
        });
        if let Some(error) = refusal {
            return Ok(Err(error));
        }

        let summary = summary.map_err(|error| self.failure(&error))?;
        summary.notes.iter().for_each(|note| progress.note(&note.to_string()));
        if summary.blank_lines > 0 && added > 0 {
            progress.note(&format!("skipped {}", counted(summary.blank_lines, "blank line")));
        }
        if summary.skipped_rows > 0 {
            let rows = counted(summary.skipped_rows, "row");
            progress.note(&format!("skipped {rows} without a key or value"));
        }
        Ok(Ok(added))
    }

    fn failure(&self, error: &records::Error) -> Failure {
        reading::failure(&self.name(), error)
    }
}
