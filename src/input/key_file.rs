//! A file of keys, however it was saved.

use std::{fmt::Display, path::PathBuf};

use super::records::{Column, Field, Options, Selector, excerpt, name_of};
use crate::{
    failure::Failure,
    output::{self, number::counted},
};

/// A longer key is refused without being read to its end.
const LONGEST_KEY: usize = 1 << 20;

#[derive(clap::Args)]
pub struct KeyFile {
    /// Keys: one a line, or CSV, TSV or JSON Lines, gzipped or not; - is stdin
    file: PathBuf,

    /// Where the key is: a column's name or number from 1, or a JSON field such as user.id
    #[arg(long, value_name = "NAME|NUMBER", display_order = 40)]
    column: Option<Selector>,

    /// Skip rows whose key is empty, null or absent, rather than stop at the first
    #[arg(long, display_order = 49)]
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
        let column = Column { role: "key", flag: "--column", selector, longest: LONGEST_KEY };
        let (mut padded_keys, mut missing_keys) = (0, 0);
        let mut first_doubt = None;
        let summary = self.options.read(&self.file, [column], |[field]| {
            let lack = match field {
                Field::Text(key) => match self.options.visible(key).len() {
                    0 => "empty",
                    visible => {
                        padded_keys += u64::from(visible < key.len());
                        if first_doubt.is_none() {
                            first_doubt = doubt(key).map(|why| format!("{} {why}", excerpt(key)));
                        }
                        return take(key).map_err(|error| error.to_string());
                    }
                },
                Field::Null => "null",
                Field::Absent => "absent",
                Field::Nested(json) => return Err(nested_key(json)),
            };
            missing_keys += 1;
            if self.skip_missing { Ok(()) } else { Err(self.missing_key(lack)) }
        })?;

        summary.notes.iter().for_each(|note| output::note(note));
        if let Some(doubt) = first_doubt {
            output::note(&format!("the key {doubt}; it is taken as it stands"));
        }
        if missing_keys > 0 {
            output::note(&format!("skipped {} without a key", counted(missing_keys, "row")));
        }
        Ok(Irregularities { blank_lines: summary.blank_lines, padded_keys })
    }

    fn missing_key(&self, lack: &str) -> String {
        let place = self.column.as_ref().map(|column| format!(" in {column}")).unwrap_or_default();
        format!("the key{place} is {lack}; leave such rows out with --skip-missing")
    }
}

/// A sign that the key was changed on its way into the file.
fn doubt(key: &[u8]) -> Option<&'static str> {
    if key.starts_with("\u{feff}".as_bytes()) {
        return Some("starts with a byte-order mark, as where files were joined");
    }
    let is_float = || str::from_utf8(key).is_ok_and(|text| text.parse::<f64>().is_ok());
    let looks_whole = matches!(key, [.., b'.', b'0'] | [.., b'e' | b'E', b'+', _, _]);
    (looks_whole && is_float())
        .then_some("looks like an integer saved as a float, which can lose digits")
}

fn nested_key(json: &[u8]) -> String {
    format!(
        "{} is not a string or a number; reach into an object with --column OUTER.INNER",
        excerpt(json)
    )
}
