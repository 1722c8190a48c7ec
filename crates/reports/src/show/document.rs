//! A result as data: sentences, tables and figures in reading order.

use serde::Serialize;

use super::{figure::Figure, grid::Grid};
use crate::Message;

/// What the terminal and HTML renderers consume. Its serialisation is the JSON rendering.
#[derive(Default, Serialize)]
pub struct Document {
    pub(super) blocks: Vec<Block>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Block {
    Headline(Message),
    /// Each message starts on a new line.
    Paragraph(Vec<Message>),
    /// A terminal leaves out the title, so the header row must make sense alone.
    Table {
        title: String,
        rows: Grid,
        remark: Message,
    },
    /// A terminal leaves it out.
    Figure(Box<Figure>),
    Verbatim(String),
}

impl Document {
    /// A document that opens with the answer, in one sentence.
    pub fn headed(answer: impl Into<Message>) -> Self {
        Self { blocks: vec![Block::Headline(answer.into())] }
    }

    /// Adds a paragraph, unless `text` is empty.
    pub fn say(&mut self, text: impl Into<Message>) -> &mut Self {
        self.lines([text])
    }

    /// Adds a paragraph of these sentences.
    pub fn say_all(&mut self, sentences: impl IntoIterator<Item = Message>) -> &mut Self {
        self.say(Message::joined(sentences, " "))
    }

    /// Adds a paragraph in which each of `lines` starts on a new line.
    pub fn lines(&mut self, lines: impl IntoIterator<Item: Into<Message>>) -> &mut Self {
        let lines: Vec<Message> =
            lines.into_iter().map(Into::into).filter(|line| !line.is_empty()).collect();
        self.blocks.extend((!lines.is_empty()).then_some(Block::Paragraph(lines)));
        self
    }

    /// The `remark` goes under the table, and may be empty.
    pub fn table(&mut self, title: &str, rows: Grid, remark: impl Into<Message>) -> &mut Self {
        self.blocks.push(Block::Table { title: title.to_owned(), rows, remark: remark.into() });
        self
    }

    pub fn figure(&mut self, figure: Figure) -> &mut Self {
        self.blocks.push(Block::Figure(figure.into()));
        self
    }

    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Figure(figure) => Some(&**figure),
            _ => None,
        })
    }

    /// Adds lines that are shown exactly as they are, in a fixed-width font.
    pub fn verbatim(&mut self, text: impl Into<String>) -> &mut Self {
        self.blocks.push(Block::Verbatim(text.into()));
        self
    }
}
