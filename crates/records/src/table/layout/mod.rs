//! Infers a table's layout from the options and its first rows.
//!
//! `delimiter`, `header` and `columns` each make a choice and say how certain it is, or fail if two
//! choices are equally likely. An option always overrides the inference. If any choice is uncertain,
//! one note lists all three.

mod columns;
mod delimiter;
mod first_row;
mod header;
mod note;
mod signs;

use super::sample::{Sample, SampleRow};
use crate::{
    error::Error,
    lines::Lines,
    message::Message,
    request::Request,
    summary::{Certainty, Choice, Layout},
};

/// A layout, and the rows that it was inferred from.
pub struct Inference {
    pub layout: Layout,
    pub sample: Sample,
    /// The header's index among the sample's rows.
    header: Option<usize>,
    /// Whether a column was chosen on the ground that there are only two.
    pub is_plain_pair: bool,
}

impl Inference {
    pub fn header(&self) -> Option<&SampleRow> {
        self.header.map(|index| &self.sample.rows[index])
    }

    pub fn notes(&self, request: &Request) -> impl Iterator<Item = Message> {
        let (title, table) = self.sample.rows.split_at(self.header.unwrap_or(0));
        let title = title.first().map(|title| note::of_title(title, &table[0]));
        let is_likely = self.layout.certainty() == Certainty::Likely;
        let layout =
            is_likely.then(|| note::of_layout(&self.layout, &table[0], title.is_some(), request));
        let is_declared = request.options.header == Some(true) && request.name().is_none();
        let rival = is_declared.then(|| header::below_title(&self.sample)).flatten();
        [title, layout, rival.map(note::of_rival_header)].into_iter().flatten()
    }
}

/// Settles the delimiter, and returns the first rows as it cuts them.
pub fn sample(lines: &mut Lines, request: &Request) -> Result<Choice<Sample>, Error> {
    let mut sample = delimiter::choose(lines, request)?;
    let Sample { rows, blank_row, .. } = &mut sample.value;
    if rows.is_empty() && request.is_storing() {
        rows.extend(blank_row.take());
    }
    Ok(sample)
}

/// Settles the rest, for a sample that has rows.
pub fn infer(sample: Choice<Sample>, request: &Request) -> Result<Inference, Error> {
    let Choice { value: mut sample, certainty } = sample;
    let header = match header::find(&mut sample, request) {
        // Having to choose a column comes first, since a name also settles the header.
        Err(tie) if request.name().is_none() => {
            return columns::choose(&sample, None, request).and(Err(tie));
        }
        header => header?,
    };
    let (columns, is_plain_pair) = columns::choose(&sample, header.value, request)?;
    let layout = Layout {
        delimiter: certainty.of(sample.delimiter),
        header: header.certainty.of(header.value.map(|index| sample.rows[index].shape.line)),
        columns,
    };
    Ok(Inference { layout, sample, header: header.value, is_plain_pair })
}
