//! The crate's error type, and helpers that quote a file's contents in messages.

use std::{
    fmt::{self, Display},
    io,
};

use crate::message::{Message, message};

/// Why a file could not be read.
#[derive(Debug)]
pub enum Error {
    /// Its bytes could not be read or decompressed.
    Io(io::Error),
    /// Its contents are malformed or ambiguous, or exceed a limit.
    Input {
        /// The line's number, counted from 1, if the error is on one line.
        line: Option<u64>,
        /// What is wrong, and what to do about it.
        cause: Message,
    },
}

impl Error {
    /// Creates an error for bad input on `line`.
    pub fn at(line: u64, cause: impl Into<Message>) -> Self {
        Self::Input { line: Some(line), cause: cause.into() }
    }

    /// Creates an error about the file as a whole.
    pub fn of_file(cause: impl Into<Message>) -> Self {
        Self::Input { line: None, cause: cause.into() }
    }

    /// The complete message as the command shows it, for a file that is called `file`.
    pub fn message(&self, file: &str) -> String {
        match self {
            Self::Io(error) => format!("cannot read {file}: {error}"),
            Self::Input { line: Some(line), cause } => format!("{file}, line {line}: {cause}"),
            Self::Input { line: None, cause } => format!("{file}: {cause}"),
        }
    }

    /// Adds clauses to the cause of bad input.
    pub(crate) fn advising(mut self, advice: impl IntoIterator<Item: Into<Message>>) -> Self {
        if let Self::Input { cause, .. } = &mut self {
            advice.into_iter().for_each(|clause| *cause = message!("{}; {}", &*cause, clause));
        }
        self
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message("the input"))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    /// A reader can report bad input only by wrapping it.
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

/// An excerpt is made of no more than this many bytes.
pub const EXCERPT_BYTES: usize = 4 * MOST_CHARACTERS + 1;

const MOST_CHARACTERS: usize = 40;

/// Returns the first 40 characters of `value` in quotes, for use in a message.
pub fn excerpt(value: impl AsRef<[u8]>) -> String {
    let value = value.as_ref();
    let start = String::from_utf8_lossy(&value[..value.len().min(EXCERPT_BYTES)]);
    match start.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("'{}...'", &start[..end]),
        None => format!("'{start}'"),
    }
}

/// Excerpts of the first few `values`.
pub fn listed(values: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    const MOST_VALUES: usize = 12;
    let mut values = values.into_iter();
    let shown = values.by_ref().take(MOST_VALUES).map(excerpt).collect::<Vec<_>>().join(", ");
    match values.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
