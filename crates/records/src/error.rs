//! Why a file was not read, and how its contents are quoted in messages.

use std::{
    fmt::{self, Display},
    io,
};

/// Why a file was not read.
#[derive(Debug)]
pub enum Error {
    /// Its bytes could not be read or unpacked.
    Io(io::Error),
    /// What it holds is malformed, ambiguous or past a limit.
    Input {
        /// Where, from 1, if the fault has a place.
        line: Option<u64>,
        /// What is wrong, and what to do about it.
        cause: String,
    },
}

impl Error {
    /// Bad input on that line.
    pub fn at(line: u64, cause: impl Display) -> Self {
        Self::Input { line: Some(line), cause: cause.to_string() }
    }

    /// Bad input, on no line in particular.
    pub fn of_file(cause: impl Display) -> Self {
        Self::Input { line: None, cause: cause.to_string() }
    }

    /// The whole message, for a file that is called `file`.
    pub fn message(&self, file: &str) -> String {
        match self {
            Self::Io(error) => format!("cannot read {file}: {error}"),
            Self::Input { line: Some(line), cause } => format!("{file}, line {line}: {cause}"),
            Self::Input { line: None, cause } => format!("{file}: {cause}"),
        }
    }

    /// Adds clauses to the cause of bad input.
    pub(crate) fn advising(mut self, advice: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        if let Self::Input { cause, .. } = &mut self {
            advice.into_iter().for_each(|clause| cause.extend(["; ", clause.as_ref()]));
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

/// The start of `value`, in quotes.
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
