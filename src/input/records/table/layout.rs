//! Where a table's data starts and which cells are wanted, from the flags and its first rows.

use super::{
    header, pairs,
    sample::{DELIMITERS, Sample, SampleRow},
};
use crate::input::records::{
    Column, Options, Selector,
    column::are_alike,
    fault::{Fault, excerpt, listed},
    lines::Lines,
    options::{self, InputFormat},
};

pub struct Layout {
    pub sample: Sample,
    header: Option<usize>,
    /// For each wanted column, its cell's index.
    pub indices: Vec<usize>,
    /// Whether the user named a column, which leaves no doubt of the header or the delimiter.
    is_named: bool,
    /// Whether a pair's columns were chosen on the ground that there are only two.
    pub is_plain_pair: bool,
}

impl Layout {
    /// `None` if there are only blank rows.
    pub fn infer(
        lines: &mut Lines,
        format: InputFormat,
        options: &Options,
        columns: &[Column],
    ) -> Result<Option<Self>, Fault> {
        let selectors = || columns.iter().filter_map(|column| column.selector);
        let name = selectors().find(|it| it.number.is_none()).and_then(|it| it.name.as_deref());
        if name == Some("0") && !options.header {
            return Err(Fault::of_file(
                "columns are numbered from 1; for a column named '0', add --header",
            ));
        }
        let mut sample = take_sample(lines, format, options, name)?;
        if sample.rows.is_empty() && options.has_pairs {
            sample.rows.extend(sample.blank_row.take());
        }
        if sample.rows.is_empty() {
            return Ok(None);
        }
        let is_named = name.is_some();
        let header = header::find(&sample, options, name);
        let mut layout =
            Self { sample, header: None, indices: Vec::new(), is_named, is_plain_pair: false };
        // Having to choose a column comes first, since a name also settles the header.
        layout.header = *header.as_ref().unwrap_or(&None);
        if header.is_ok() || !is_named {
            let chosen = layout.choose(columns, options);
            chosen.map_err(|cause| Fault::at(layout.table()[0].shape.line, cause))?;
        }
        let top = &layout.table()[0];
        for (column, &index) in columns.iter().zip(&layout.indices) {
            if header.is_err() && top.cell(index).len() > column.longest {
                return Err(Fault::at(top.shape.line, column.too_long()));
            }
        }
        header.map(|_| Some(layout))
    }

    pub fn header(&self) -> Option<&SampleRow> {
        self.header.map(|index| &self.sample.rows[index])
    }

    /// The header, if any, and the data.
    pub fn table(&self) -> &[SampleRow] {
        &self.sample.rows[self.header.unwrap_or(0)..]
    }

    fn choose(&mut self, columns: &[Column], options: &Options) -> Result<(), String> {
        let index = |column: &Column| match column.selector {
            Some(selector) => self.select(selector, column.flag).map(Some),
            None if options.has_pairs => Ok(pairs::named_by_role(self, column)),
            None => self.only_column(column).map(Some),
        };
        let found = columns.iter().map(index).collect::<Result<Vec<_>, _>>()?;
        self.is_plain_pair = found.contains(&None);
        self.indices = match found[..] {
            [key, value] if self.is_plain_pair => pairs::by_position(self, key, value)?.into(),
            _ => found.into_iter().flatten().collect(),
        };
        Ok(())
    }

    fn only_column(&self, Column { role, flag, .. }: &Column) -> Result<usize, String> {
        let table = self.table();
        let is_used = |&index: &usize| table.iter().any(|row| !row.cell(index).is_empty());
        let width = self.sample.width.max(self.header().map_or(0, |row| row.shape.cells));
        match (0..width).filter(is_used).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            _ => Err(format!(
                "there are several columns ({}); say which holds the {role} with {flag}, or take \
                 whole lines with --input-format lines",
                listed(&table[0].cells)
            )),
        }
    }

    fn select(&self, selector: &Selector, flag: &str) -> Result<usize, String> {
        let (name, top) = (selector.name.as_deref(), &self.table()[0]);
        let named = |is_same: fn(&str, &str) -> bool| -> Vec<usize> {
            let (Some(name), Some(header)) = (name, self.header()) else { return Vec::new() };
            (0..header.cells.len()).filter(|&index| is_same(header.cell(index), name)).collect()
        };
        let exact = named(|cell, name| cell == name);
        let named = if exact.is_empty() { named(are_alike) } else { exact };
        // The sample may stop within a single long row, whose width is then unknown.
        let may_exist = |&number: &usize| {
            self.table().len() == 1 || self.table().iter().any(|row| number <= row.shape.cells)
        };
        match (&named[..], selector.number.filter(may_exist)) {
            (&[], Some(number)) => Ok(number - 1),
            (&[index], None) => Ok(index),
            (_, Some(number)) if named.contains(&(number - 1)) => Ok(number - 1),
            (&[index, ..], Some(number)) => Err(format!(
                "{number} is both a column's number and the name of column {}; give {flag} \
                 number:{number} or {flag} name:{number}",
                index + 1
            )),
            (&[one, other, ..], None) => Err(format!(
                "columns {} and {} are both named {}; give {flag} the number of one",
                one + 1,
                other + 1,
                excerpt(top.cell(one))
            )),
            (&[], None) if selector.number.is_none() && self.header.is_none() => {
                Err(format!("with --no-header no column is named {selector}; give {flag} a number"))
            }
            (&[], None) => Err(format!(
                "there is no {selector} in {}, split at {}; check {flag}, --delimiter and \
                 --header",
                listed(&top.cells),
                self.sample.delimiter_name()
            )),
        }
    }

    /// What was inferred and could be wrong.
    pub fn notes(&self, options: &Options) -> Vec<String> {
        let (sample, top, mut notes) = (&self.sample, &self.table()[0], Vec::new());
        let (line, cells) = (top.shape.line, listed(&top.cells));
        if self.header > Some(0) {
            let title = excerpt(sample.rows[0].cells.join(" ").trim());
            notes.push(format!("skipped the title {title} above the header on line {line}"));
        }
        let is_open = !(self.is_named || options.header || options.no_header);
        if options.has_pairs && self.is_named && !options.header {
            notes.push(format!("line {line} ({cells}) is taken as the header"));
        }
        let is_plainly_data = self.header.is_none() && pairs::is_plainly_data(self.table());
        if is_open && !(options.has_pairs && is_plainly_data) {
            notes.push(match self.header {
                Some(_) => format!(
                    "line {line} ({cells}) is taken as the header; if it is data, give --no-header"
                ),
                None => format!(
                    "found no header, so line {line} ({cells}) is taken as data; give --header if \
                     it names the columns, or --no-header to confirm"
                ),
            });
        }
        // Spreadsheets quote TSV and databases do not.
        let has_quotes = sample.rows.iter().any(|row| row.shape.has_quoted_cell);
        if sample.delimiter == b'\t' && has_quotes && !options.has_pairs {
            notes.push(
                "quotes around cells are dropped; to keep them, give --no-quoting".to_owned(),
            );
        }
        notes
    }
}

fn take_sample(
    lines: &mut Lines,
    format: InputFormat,
    options: &Options,
    name: Option<&str>,
) -> Result<Sample, Fault> {
    let declared = declared_delimiter(lines.sample()?);
    lines.skip(declared.is_some().into())?;
    let (line, text) = (lines.current(), lines.sample()?);
    let sample = |delimiter| Sample::new(text, line, delimiter, !options.no_quoting);
    if let Some(delimiter) = options.delimiter.or(declared) {
        return sample(delimiter);
    }
    let mut samples = DELIMITERS.into_iter().map(sample).collect::<Result<Vec<_>, _>>()?;
    if format == InputFormat::Tsv {
        // Commas are ordinary in TSV, so only a header that they split speaks for them.
        let tabs = samples.remove(samples.len() - 1);
        samples.retain(|other| tabs.width == 1 && other.splits_off(name));
        samples.insert(0, tabs);
    }
    if options.has_pairs && name.is_none() {
        pairs::keep_likeliest(&mut samples);
    }
    Sample::best(samples, name)
}

/// Excel's first line `sep=;`, which may be quoted, or padded with the delimiter.
fn declared_delimiter(text: &[u8]) -> Option<u8> {
    let line = str::from_utf8(text.split(|byte| b"\r\n".contains(byte)).next()?).ok()?;
    let (word, rest) = line.trim_matches('"').split_at_checked("sep=".len())?;
    let delimiter = options::delimiter(rest.get(..1)?).ok()?;
    (word.eq_ignore_ascii_case("sep=") && rest.bytes().all(|byte| byte == delimiter))
        .then_some(delimiter)
}
