//! The parameters that a message can name. Each front end spells them in its own way.

use std::fmt;

pub const ALLOW_RAGGED: Parameter = Parameter::named("allow_ragged");
pub const COLUMN: Parameter = Parameter::named("column");
pub const COMMENT: Parameter = Parameter::named("comment");
pub const DELIMITER: Parameter = Parameter::named("delimiter");
pub const ENCODING: Parameter = Parameter::named("encoding");
pub const ESCAPES: Parameter = Parameter::named("escapes");
pub const HEADER: Parameter = Parameter::named("header");
pub const INPUT_FORMAT: Parameter = Parameter::named("input_format");
pub const KEEP_CR: Parameter = Parameter::named("keep_cr");
pub const KEY_COLUMN: Parameter = Parameter::named("key_column");
pub const NO_HEADER: Parameter = Parameter::named("no_header");
pub const NO_QUOTING: Parameter = Parameter::named("no_quoting");
pub const QUOTING: Parameter = Parameter::named("quoting");
pub const RAW: Parameter = Parameter::named("raw");
pub const SKIP_LINES: Parameter = Parameter::named("skip_lines");
pub const SKIP_MISSING: Parameter = Parameter::named("skip_missing");
pub const VALUE_COLUMN: Parameter = Parameter::named("value_column");
pub const WHOLE_ROW: Parameter = Parameter::named("whole_row");

/// A setting that the user can change, perhaps with a suggested value.
///
/// It is displayed as a command-line flag, such as `--skip-lines 2`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parameter {
    name: &'static str,
    value: Option<String>,
}

impl Parameter {
    const fn named(name: &'static str) -> Self {
        Self { name, value: None }
    }

    pub(crate) fn with(&self, value: impl ToString) -> Self {
        Self { name: self.name, value: Some(value.to_string()) }
    }

    /// Its name in snake case, such as `skip_lines`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The suggested value, as the user would type it. A switch has none.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--{}", self.name.replace('_', "-"))?;
        match self.value() {
            None => Ok(()),
            Some(word) if word.starts_with(char::is_alphanumeric) => write!(f, " {word}"),
            Some("'") => write!(f, " \"'\""),
            // Without the equals sign, it would be taken for another flag.
            Some(dashes) if dashes.starts_with("--") => write!(f, "={dashes}"),
            Some(marks) => write!(f, " '{marks}'"),
        }
    }
}
