//! Renders a document as plain text.

use std::io::{self, Write};

use super::{
    document::{Block, Document},
    grid::paragraph,
};
use crate::{Message, Spelling};

impl Document {
    /// Writes every block but the figures, with blank lines between them.
    pub fn write_text(&self, spelling: Spelling, out: &mut dyn Write) -> io::Result<()> {
        let say = |out: &mut dyn Write, text: &Message| paragraph(out, &text.spelled(spelling));
        let blocks = self.blocks.iter().filter(|block| !matches!(block, Block::Figure(_)));
        for (index, block) in blocks.enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            match block {
                Block::Headline(answer) => say(out, answer)?,
                Block::Paragraph(lines) => lines.iter().try_for_each(|line| say(out, line))?,
                Block::Table { rows, remark, .. } => {
                    write!(out, "{rows}")?;
                    if !remark.is_empty() {
                        writeln!(out)?;
                        say(out, remark)?;
                    }
                }
                Block::Verbatim(text) => writeln!(out, "{}", text.trim_end_matches('\n'))?,
                Block::Figure(_) => {}
            }
        }
        Ok(())
    }
}
