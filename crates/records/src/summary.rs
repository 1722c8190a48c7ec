//! What was learned about a file while it was read.

use crate::{delimiter::Delimiter, message::Message};

/// What to tell the user about a file that was read successfully.
#[derive(Debug, Default)]
pub struct Summary {
    /// How a table was read. Other formats have none.
    pub layout: Option<Layout>,
    /// One message for each guess, and for each thing that the user may not have intended.
    pub notes: Vec<Message>,
    /// The number of empty lines and rows that were skipped.
    pub blank_lines: u64,
    /// The number of rows without a key or a value that `skip_missing` left out.
    pub skipped_rows: u64,
    /// The number of keys that start or end with a space. The space is part of the key.
    pub padded_keys: u64,
}

/// Where a table's keys and values are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Layout {
    /// What separates the cells.
    pub delimiter: Choice<Delimiter>,
    /// The header's line, if there is one.
    pub header: Choice<Option<u64>>,
    /// The key's column and then any value's, counted from 0.
    pub columns: Choice<Vec<usize>>,
}

impl Layout {
    /// The certainty of its least certain part.
    pub fn certainty(&self) -> Certainty {
        self.delimiter.certainty.min(self.header.certainty).min(self.columns.certainty)
    }
}

/// One part of a [`Layout`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Choice<T> {
    /// What was chosen.
    pub value: T,
    /// How sure that is.
    pub certainty: Certainty,
}

/// How certain a choice is. If two readings are equally likely, the result is an [`Error`](crate::Error).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// Another reading is possible, so a note says that this one was chosen.
    Likely,
    /// There is no evidence for another reading.
    Clear,
    /// An option or the file itself says so.
    Given,
}

impl Certainty {
    pub(crate) fn clear_if(is_clear: bool) -> Self {
        if is_clear { Self::Clear } else { Self::Likely }
    }

    pub(crate) fn of<T>(self, value: T) -> Choice<T> {
        Choice { value, certainty: self }
    }
}
