//! The shape of a row, and the trait through which its cells are passed on.

use crate::message::Message;

/// The flaws of a row that the text stops in.
pub const UNCLOSED: &str = "opens a quote that is never closed";
pub const CUT_ESCAPE: &str = "ends within an escape";

#[derive(Default)]
pub struct Row {
    /// Where it starts.
    pub line: u64,
    pub first_byte: Option<u8>,
    pub cells: usize,
    /// Cells that hold more than spaces.
    pub filled: usize,
    /// Cells up to the last filled one.
    pub extent: usize,
    pub has_quoted_cell: bool,
    /// Whether a quoted cell has spaces outside its quotes, as in `a, "b"`.
    pub has_padded_quotes: bool,
    /// Whether the key of a Unix table has white space within quotes.
    pub has_quoted_blank: bool,
    /// The first cell that is malformed: its number from 1, and how.
    pub flaw: Option<(usize, &'static str)>,
    /// Whether `\0` stands before a digit, which two databases read in two ways.
    pub has_doubtful_escape: bool,
    /// Whether an indented line was joined to it.
    pub is_continued: bool,
}

impl Row {
    #[inline]
    pub fn count_cell(&mut self, is_filled: bool) {
        self.cells += 1;
        if is_filled {
            (self.filled, self.extent) = (self.filled + 1, self.cells);
        }
    }
}

/// Is handed a row in parts as it is read.
pub trait Keep {
    /// Takes more of the cell at `index`, without its quotes and escapes.
    fn cell(&mut self, index: usize, part: &[u8]) -> Result<(), Message>;

    /// Takes more of the row as it is written.
    fn source(&mut self, _part: &[u8]) -> Result<(), Message> {
        Ok(())
    }

    /// Hears that the cell at `index` was `\N`.
    fn null(&mut self, _index: usize) {}
}

/// Keeps nothing.
impl Keep for () {
    fn cell(&mut self, _: usize, _: &[u8]) -> Result<(), Message> {
        Ok(())
    }
}
