//! Splits lines into rows and cells, without holding a whole row in memory.

mod blanks;
mod delimited;
mod escape;
mod row;

pub use self::row::{CUT_ESCAPE, Keep, Row, UNCLOSED};
use self::{blanks::Blanks, delimited::Syntax};
use crate::{delimiter::Delimiter, error::Error, lines::Lines, options::Options};

pub struct Rows<'a> {
    comment: Option<&'a [u8]>,
    cutter: Cutter,
}

enum Cutter {
    Delimited(Syntax),
    Blanks(Blanks),
}

impl<'a> Rows<'a> {
    pub fn new(delimiter: Delimiter, has_quoting: bool, options: &'a Options) -> Self {
        let cutter = match delimiter {
            Delimiter::Byte(delimiter) => {
                Cutter::Delimited(Syntax { delimiter, has_quoting, has_escapes: options.escapes })
            }
            Delimiter::Blanks => Cutter::Blanks(Blanks::new(options.quoting != Some(false))),
        };
        Self { comment: options.comment(), cutter }
    }

    /// Reads a row, which is given up at once if `keep` refuses a part of it.
    #[inline]
    pub fn next(&mut self, lines: &mut Lines, keep: &mut impl Keep) -> Result<Option<Row>, Error> {
        match &mut self.cutter {
            Cutter::Delimited(syntax) => {
                lines.skip_comments(self.comment)?;
                delimited::next(*syntax, lines, keep)
            }
            Cutter::Blanks(blanks) => blanks.next(lines, self.comment, keep),
        }
    }
}
