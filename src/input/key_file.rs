//! A file of keys, however it was saved.

use std::{
    fmt::Display,
    path::{Path, PathBuf},
};

use linprobe_file::MAX_KEY_LEN;

use super::{
    odd_keys::{doubt, is_ordinary, nested_key},
    reading,
    records::{Column, Field, HEADING, InputFormat, Options, Selector, excerpt, name_of},
};
use crate::{failure::Failure, output::number::counted};

#[derive(clap::Args)]
pub struct KeyFile {
    /// Keys: one a line, or CSV, TSV or JSON Lines, gzipped or not; - is stdin
    file: PathBuf,

    /// Where the key is: a column's name or number from 1, or a JSON field such as user.id
    #[arg(long, visible_alias = "key-column", value_name = "NAME|NUMBER", help_heading = HEADING)]
    column: Option<Selector>,

    /// The file's format [default: by its extension]
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = HEADING)]
    input_format: Option<InputFormat>,

    /// Skip rows whose key is empty, null or absent, rather than stop at the first
    #[arg(long, help_heading = HEADING)]
    skip_missing: bool,

    #[command(flatten)]
    options: Options,
}

/// What a reader of the results may not expect of the file.
pub struct Irregularities {
    /// Lines and rows that are empty or, unless raw, all spaces. They are no keys.
    pub blank_lines: u64,
    /// Keys with a space at either end, which is part of the key.
    pub padded_keys: u64,
}

impl KeyFile {
    pub fn path(&self) -> &Path {
        &self.file
    }

    pub fn name(&self) -> String {
        name_of(&self.file)
    }

    /// Hands `take` each key, as UTF-8 unless it is raw. Whatever was inferred about the file or
    /// left out of it is noted on stderr.
    pub fn read<E: Display>(
        &self,
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<Irregularities, Failure> {
        let selector = self.column.as_ref();
        let column = Column { role: "key", flag: "--column", selector, longest: MAX_KEY_LEN };
        let mut tally = Tally::default();
        let (source, progress) = reading::open(&self.file)?;
        let format = self.input_format.or_else(|| InputFormat::of_extension(&self.file));
        let summary = self.options.read(source, format, [column], |[field]| match field {
            Field::Text(key) if is_ordinary(key) => take(key).map_err(|error| error.to_string()),
            _ => match self.examine(field, &mut tally)? {
                Some(key) => take(key).map_err(|error| error.to_string()),
                None => Ok(()),
            },
        })?;

        summary.notes.iter().for_each(|note| progress.note(note));
        if let Some(doubt) = tally.first_doubt {
            progress.note(&format!("the key {doubt}; it is taken as it stands"));
        }
        if tally.missing_keys > 0 {
            progress.note(&format!("skipped {} without a key", counted(tally.missing_keys, "row")));
        }
        Ok(Irregularities { blank_lines: summary.blank_lines, padded_keys: tally.padded_keys })
    }

    /// The key in `field`, or `None` for a row to skip.
    #[cold]
    fn examine<'a>(&self, field: Field<'a>, tally: &mut Tally) -> Result<Option<&'a [u8]>, String> {
        let lack = match field {
            Field::Text(key) if self.options.visible(key).is_empty() => "empty",
            Field::Text(key) => {
                tally.padded_keys += u64::from(self.options.visible(key).len() < key.len());
                if tally.first_doubt.is_none() {
                    tally.first_doubt = doubt(key).map(|why| format!("{} {why}", excerpt(key)));
                }
                return Ok(Some(key));
            }
            Field::Null => "null",
            Field::Absent => "absent",
            Field::Nested(json) => return Err(nested_key(json, "--column")),
        };
        tally.missing_keys += 1;
        if self.skip_missing {
            return Ok(None);
        }
        let place = self.column.as_ref().map(|column| format!(" in {column}")).unwrap_or_default();
        Err(format!("the key{place} is {lack}; leave such rows out with --skip-missing"))
    }
}

#[derive(Default)]
struct Tally {
    padded_keys: u64,
    missing_keys: u64,
    first_doubt: Option<String>,
}
