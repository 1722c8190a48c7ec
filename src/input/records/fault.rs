//! Why a file was not read, and how its contents are quoted in messages.

use std::{fmt::Display, io};

use crate::failure::Failure;

#[derive(Debug)]
pub enum Fault {
    Io(io::Error),
    Input { line: Option<u64>, cause: String },
}

impl Fault {
    pub fn at(line: u64, cause: impl Display) -> Self {
        Self::Input { line: Some(line), cause: cause.to_string() }
    }

    pub fn of_file(cause: impl Display) -> Self {
        Self::Input { line: None, cause: cause.to_string() }
    }

    pub fn into_failure(self, file: &str) -> Failure {
        match self {
            Self::Io(error) => Failure::io(format!("cannot read {file}: {error}")),
            Self::Input { line: Some(line), cause } => {
                Failure::input(format!("{file}, line {line}: {cause}"))
            }
            Self::Input { line: None, cause } => Failure::input(format!("{file}: {cause}")),
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// The start of `value`, in quotes.
pub fn excerpt(value: impl AsRef<[u8]>) -> String {
    const MOST_CHARACTERS: usize = 40;
    let value = value.as_ref();
    let start = String::from_utf8_lossy(&value[..value.len().min(4 * MOST_CHARACTERS + 1)]);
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
