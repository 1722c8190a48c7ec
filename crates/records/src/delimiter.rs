//! The delimiter that separates the cells of a table.

use std::{fmt, str::FromStr};

use crate::{
    message::Message,
    parameter::{DELIMITER, Parameter},
};

/// What separates cells. It is parsed from a character, `tab` or `space`. It is displayed as a plural
/// noun where it has one, such as "commas".
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    /// Every occurrence of this ASCII character.
    Byte(u8),
    /// The first run of spaces and tabs, so that a row has at most two cells.
    Blanks,
}

impl Delimiter {
    pub(crate) const COMMA: Self = Self::Byte(b',');
    pub(crate) const SEMICOLON: Self = Self::Byte(b';');
    pub(crate) const TAB: Self = Self::Byte(b'\t');
    pub(crate) const PIPE: Self = Self::Byte(b'|');

    /// The delimiters that are detected automatically.
    pub(crate) const USUAL: [Self; 4] = [Self::COMMA, Self::SEMICOLON, Self::TAB, Self::PIPE];

    pub(crate) fn is(self, character: char) -> bool {
        matches!(self, Self::Byte(byte) if char::from(byte) == character)
    }

    /// The setting that chooses it.
    pub(crate) fn setting(self) -> Parameter {
        match self {
            Self::TAB => DELIMITER.with("tab"),
            Self::Blanks => DELIMITER.with("space"),
            Self::Byte(byte) => DELIMITER.with(char::from(byte)),
        }
    }
}

impl From<Delimiter> for Message {
    fn from(delimiter: Delimiter) -> Self {
        delimiter.to_string().into()
    }
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.as_bytes() {
            b"tab" | br"\t" => Ok(Self::TAB),
            b"space" => Ok(Self::Blanks),
            &[byte] if !b"\"\r\n".contains(&byte) => Ok(Self::Byte(byte)),
            _ => Err("give tab, space, or one ASCII character other than a quote or a line end"),
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::COMMA => f.write_str("commas"),
            Self::SEMICOLON => f.write_str("semicolons"),
            Self::TAB => f.write_str("tabs"),
            Self::Blanks => f.write_str("the first white space"),
            Self::Byte(byte) => write!(f, "'{}'", char::from(byte)),
        }
    }
}
