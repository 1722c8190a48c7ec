//! The one reader of users' data: chosen columns of plain lines, CSV, TSV or JSON Lines.
//!
//! Bytes pass through `source` (gzip), `text` (encodings) and `lines` to the reader of a format.
//! Every stage streams, and only the chosen columns are kept. What can be read in two ways is
//! refused, and what is inferred is put in a note.

mod column;
mod fault;
mod json;
mod lines;
mod options;
mod plain;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

pub use self::{
    column::{Column, Selector},
    fault::excerpt,
    options::Options,
    source::name_of,
};
use self::{fault::Fault, lines::Lines, options::InputFormat, source::Source, text::Text};
use crate::failure::Failure;

/// What one record holds in one column.
#[derive(Clone, Copy)]
pub enum Field<'a> {
    /// A line, a cell, a JSON string unescaped, or a JSON number or boolean as it is written.
    Text(&'a [u8]),
    /// A JSON object or array as it is written.
    Nested(&'a [u8]),
    Null,
    Absent,
}

/// What the user should hear of a file that was read to its end.
#[derive(Default)]
pub struct Summary {
    pub blank_lines: u64,
    pub notes: Vec<String>,
}

impl Options {
    /// Hands `take` the `columns` of each record. Its refusal is reported with the line number.
    pub fn read<const N: usize>(
        &self,
        path: &Path,
        columns: [Column; N],
        take: impl FnMut([Field; N]) -> Result<(), String>,
    ) -> Result<Summary, Failure> {
        let failure = |fault: Fault| fault.into_failure(&name_of(path));
        let mut source = Source::open(path).map_err(failure)?;
        let mut lines = Lines::new(Text::new(&mut source, self.decoding()));
        let result = self.read_lines(&mut lines, path, &columns, take);
        result.map_err(|fault| failure(source.root_cause(fault)))
    }

    fn read_lines<const N: usize>(
        &self,
        lines: &mut Lines,
        path: &Path,
        columns: &[Column; N],
        take: impl FnMut([Field; N]) -> Result<(), String>,
    ) -> Result<Summary, Fault> {
        lines.skip(self.skip_lines.unwrap_or(0))?;
        let named = self.input_format.or_else(|| InputFormat::of_extension(path));
        let has_selector = columns.iter().any(|column| column.selector.is_some());
        let format = match named {
            Some(format) => format,
            None if has_selector && json::starts_with_object(lines.sample()?) => InputFormat::Jsonl,
            None if has_selector || self.table_flag().is_some() => InputFormat::Csv,
            None => InputFormat::Lines,
        };
        self.check(format)?;
        match format {
            InputFormat::Lines => {
                let doubt = if named.is_none() { plain::doubt(lines, &columns[0])? } else { None };
                let blank_lines = plain::read(lines, self, columns, take)?;
                Ok(Summary { blank_lines, notes: doubt.into_iter().collect() })
            }
            InputFormat::Csv | InputFormat::Tsv => table::read(lines, format, self, columns, take),
            InputFormat::Jsonl => json::read(lines, columns, take),
        }
    }
}
