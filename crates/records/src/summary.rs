//! What was found out about a file while it was read.

use crate::delimiter::Delimiter;

/// What the user should hear of a file that was read to its end.
#[derive(Debug, Default)]
pub struct Summary {
    /// How a table was read. Other formats have none.
    pub layout: Option<Layout>,
    /// Whatever was guessed, or may not be what the user meant, a sentence each.
    pub notes: Vec<String>,
    /// Lines and rows that hold nothing.
    pub blank_lines: u64,
    /// Rows that lack a key or a value, and were left out under `skip_missing`.
    pub skipped_rows: u64,
    /// Keys with a space at either end, which is part of the key.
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
    /// That of its least certain part.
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

/// How sure a choice is. A tie is no choice, but an [`Error`](crate::Error).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// Another reading is possible, so a note tells of this one.
    Likely,
    /// Nothing speaks for another reading.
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
