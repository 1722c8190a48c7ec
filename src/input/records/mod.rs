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

pub use self::{
    column::{Column, Selector},
    fault::{Fault, excerpt},
    options::{HEADING, InputFormat, Options, extension},
    source::{Source, name_of},
};
use self::{lines::Lines, text::Text};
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
    /// The line of a cell that has quotes around it, in a table without quoting.
    first_kept_quotes: Option<u64>,
}

impl Options {
    /// Hands `take` the `columns` of each record. Its refusal is reported with the line number.
    pub fn read<const N: usize>(
        &self,
        source: Source,
        named: Option<InputFormat>,
        columns: [Column; N],
        take: impl FnMut([Field; N]) -> Result<(), String>,
    ) -> Result<Summary, Failure> {
        self.with_lines(source, |lines| self.read_lines(lines, named, &columns, take))
    }

    /// The same for a key and a value that are to be stored. They need no selectors, a row that
    /// may be data is taken as data, and quotes in TSV are kept unless `is_quoted`.
    pub fn read_pairs(
        &self,
        source: Source,
        named: Option<InputFormat>,
        is_quoted: bool,
        columns: [Column; 2],
        take: impl FnMut([Field; 2]) -> Result<(), String>,
    ) -> Result<Summary, Failure> {
        self.with_lines(source, |lines| {
            let format = match named {
                Some(format) => format,
                None if json::starts_with_object(lines.sample()?) => InputFormat::Jsonl,
                None => table::format_of(lines.sample()?, self)?,
            };
            if is_quoted && format == InputFormat::Jsonl {
                return Err(Fault::of_file("--quoting is for TSV; leave it out"));
            }
            let mut options = self.clone();
            options.has_pairs = true;
            options.no_quoting |= format == InputFormat::Tsv && !is_quoted;
            let may_be_quoted =
                options.no_quoting && !self.no_quoting && table::has_opening_quote(lines.sample()?);
            let read = options.read_lines(lines, Some(format), &columns, take);
            let mut summary = read.map_err(|fault| match fault {
                Fault::Input { line: Some(line), cause } if may_be_quoted => {
                    Fault::at(line, format!("{cause}; if its cells are quoted, give --quoting"))
                }
                fault => fault,
            })?;
            if let Some(line) = summary.first_kept_quotes.filter(|_| !self.no_quoting) {
                summary.notes.push(format!(
                    "the quotes around a cell on line {line} are kept, as are all in TSV; if a \
                     spreadsheet added them, give --quoting"
                ));
            }
            Ok(summary)
        })
    }

    fn with_lines(
        &self,
        mut source: Source,
        read: impl FnOnce(&mut Lines) -> Result<Summary, Fault>,
    ) -> Result<Summary, Failure> {
        let result = source.check_is_text().and_then(|()| {
            let mut lines = Lines::new(Text::new(&mut source, self.decoding()));
            lines.skip(self.skip_lines.unwrap_or(0))?;
            read(&mut lines)
        });
        result.map_err(|fault| source.failure(fault))
    }

    fn read_lines<const N: usize>(
        &self,
        lines: &mut Lines,
        named: Option<InputFormat>,
        columns: &[Column; N],
        take: impl FnMut([Field; N]) -> Result<(), String>,
    ) -> Result<Summary, Fault> {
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
                Ok(Summary {
                    blank_lines,
                    notes: doubt.into_iter().collect(),
                    ..Summary::default()
                })
            }
            InputFormat::Csv | InputFormat::Tsv => table::read(lines, format, self, columns, take),
            InputFormat::Jsonl => json::read(lines, self, columns, take),
        }
    }
}
