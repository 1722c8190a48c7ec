//! What the caller wants from each record, and what the parsers pass back.

use crate::{column::Column, message::Message, options::Options};

pub struct Request<'a> {
    pub options: &'a Options,
    /// The key, and then the value unless that is the whole row.
    pub columns: &'a [Column<'a>],
    /// The whole row, if that is the value.
    pub whole_row: Option<&'a Column<'a>>,
}

impl Request<'_> {
    /// Whether there are values, and so records to be stored. A row that is left out of those is
    /// lost, whereas an audit of keys barely notices one more or less.
    pub fn is_storing(&self) -> bool {
        self.columns.len() > 1 || self.whole_row.is_some()
    }

    pub fn key(&self) -> &Column<'_> {
        &self.columns[0]
    }

    /// A name that the header must have.
    pub fn name(&self) -> Option<&str> {
        let mut selectors = self.columns.iter().filter_map(|column| column.selector);
        selectors.find(|it| it.number.is_none()).and_then(|it| it.name.as_deref())
    }

    /// The fewest cells in a row that has every wanted column.
    pub fn fewest_cells(&self) -> usize {
        let numbers = self.columns.iter().filter_map(|column| column.selector?.number);
        numbers.fold(self.columns.len(), usize::max)
    }
}

/// What one record holds in one column.
#[derive(Clone, Copy)]
pub enum Field<'a> {
    /// A line, a cell, a JSON string unescaped, or a JSON number or boolean as it is written.
    Text(&'a [u8]),
    /// A JSON object or array as it is written.
    Nested(&'a [u8]),
    /// The name of a missing value: null, NaN or Infinity.
    Void(&'static str),
    Absent,
}

/// Takes a record's key and value. Its refusal is reported with the line number.
pub type Take<'a> = &'a mut dyn FnMut([Field; 2]) -> Result<(), Message>;
