//! Holds the wanted cells of the row that is being read.

use super::rows::{Keep, Row};
use crate::{
    delimiter::Delimiter,
    message::{Message, message},
    request::{Field, Request},
};

pub struct Record<'a> {
    request: &'a Request<'a>,
    /// For each wanted column, its cell's index.
    indices: &'a [usize],
    /// The key, and the value or the whole row.
    parts: [Vec<u8>; 2],
    is_null: [bool; 2],
}

impl<'a> Record<'a> {
    pub fn new(request: &'a Request<'a>, indices: &'a [usize]) -> Self {
        Self { request, indices, parts: Default::default(), is_null: [false; 2] }
    }

    pub fn clear(&mut self) {
        self.parts.iter_mut().for_each(Vec::clear);
        self.is_null = [false; 2];
    }

    /// The key, and the value if that is a cell.
    pub fn cells(&self) -> &[Vec<u8>] {
        &self.parts[..self.indices.len()]
    }

    pub fn trim_cells(&mut self) {
        for cell in &mut self.parts[..self.indices.len()] {
            cell.truncate(cell.iter().rposition(|it| !b" \t".contains(it)).map_or(0, |it| it + 1));
        }
    }

    /// Spreadsheets write an empty row as bare delimiters. CSV can quote an empty key and value to
    /// set them apart, but TSV cannot, so there such a row is a record to store.
    #[inline]
    pub fn is_blank(&self, row: &Row, delimiter: Delimiter) -> bool {
        let (options, mut cells) = (self.request.options, self.cells().iter());
        row.filled == 0
            && match self.request.is_storing() {
                true => {
                    let is_bare = !row.has_quoted_cell && cells.all(Vec::is_empty);
                    row.cells < 2 || is_bare && delimiter != Delimiter::TAB
                }
                false => cells.all(|cell| options.visible(cell).is_empty()),
            }
    }

    #[inline]
    pub fn fields(&self, row: &Row) -> [Field<'_>; 2] {
        [0, 1].map(|part| match self.indices.get(part) {
            Some(&index) if index >= row.cells => Field::Absent,
            None if self.request.whole_row.is_none() => Field::Absent,
            _ if self.is_null[part] => Field::Void("null"),
            _ => Field::Text(&self.parts[part]),
        })
    }
}

impl Keep for Record<'_> {
    #[inline]
    fn cell(&mut self, index: usize, part: &[u8]) -> Result<(), Message> {
        for wanted in (0..self.indices.len()).filter(|&wanted| self.indices[wanted] == index) {
            let cell = &mut self.parts[wanted];
            self.request.columns[wanted]
                .append(cell, part)
                .map_err(|cause| with_hint(cause, cell))?;
        }
        Ok(())
    }

    #[inline]
    fn source(&mut self, part: &[u8]) -> Result<(), Message> {
        let (Some(column), row) = (self.request.whole_row, &mut self.parts[1]) else {
            return Ok(());
        };
        column.append(row, part).map_err(|cause| with_hint(cause, row))
    }

    fn null(&mut self, index: usize) {
        for (is_null, &wanted) in self.is_null.iter_mut().zip(self.indices) {
            *is_null |= wanted == index;
        }
    }
}

fn with_hint(cause: Message, overlong: &[u8]) -> Message {
    let has_lines = memchr::memchr2(b'\n', b'\r', overlong).is_some();
    if has_lines { message!("{}; its quote may never be closed", cause) } else { cause }
}
