//! A file of keys, however it was saved.

use std::{
    fmt::Display,
    path::{Path, PathBuf},
};

use linprobe_file::MAX_KEY_LEN;
use linprobe_records::{Format, Options, Selector, Summary, read_keys};
use linprobe_reports::{Failure, show::number::counted};

use super::{
    reading,
    text_args::{HEADING, TextArgs},
};

#[derive(Clone, Copy, clap::ValueEnum)]
enum KeyFormat {
    Lines,
    Csv,
    Tsv,
    Jsonl,
}

#[derive(clap::Args)]
pub struct KeyFile {
    /// Keys: one a line, or a table or JSON Lines, plain or in gzip or zstd; - is stdin
    file: PathBuf,

    /// Where the key is: a column's name or number from 1, or a JSON field such as user.id
    #[arg(long, visible_alias = "key-column", value_name = "NAME|NUMBER", help_heading = HEADING)]
    column: Option<Selector>,

    /// The file's format [default: by its extension]
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = HEADING)]
    input_format: Option<KeyFormat>,

    /// Skip rows whose key is empty, null or absent, rather than stop at the first
    #[arg(long, help_heading = HEADING)]
    skip_missing: bool,

    #[command(flatten)]
    text: TextArgs,
}

impl KeyFile {
    pub fn path(&self) -> &Path {
        &self.file
    }

    pub fn name(&self) -> String {
        reading::name_of(&self.file)
    }

    /// Hands `take` each key, as UTF-8 unless it is raw. Whatever was inferred about the file or
    /// left out of it is noted on stderr.
    pub fn read<E: Display>(
        &self,
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<Summary, Failure> {
        let (mut source, progress) = reading::open(&self.file)?;
        let take = |key: &[u8]| take(key).map_err(|error| error.to_string());
        let summary = read_keys(&mut source, &self.options(), MAX_KEY_LEN, take)
            .map_err(|error| reading::failure(&self.name(), &error))?;
        summary.notes.iter().for_each(|note| progress.note(&note.to_string()));
        if summary.skipped_rows > 0 {
            progress
                .note(&format!("skipped {} without a key", counted(summary.skipped_rows, "row")));
        }
        Ok(summary)
    }

    fn options(&self) -> Options {
        let format = self.input_format.map(|format| match format {
            KeyFormat::Lines => Format::Lines,
            KeyFormat::Csv => Format::Csv,
            KeyFormat::Tsv => Format::Tsv,
            KeyFormat::Jsonl => Format::Jsonl,
        });
        Options {
            format: format.or_else(|| Format::of_extension(&self.file)),
            key_column: self.column.clone(),
            skip_missing: self.skip_missing,
            ..self.text.options()
        }
    }
}
