//! Which part of each record is wanted.

use std::{fmt, str::FromStr};

use super::fault::excerpt;

/// One wanted part, and how messages speak of it.
pub struct Column<'a> {
    /// What it holds, such as "key".
    pub role: &'static str,
    /// The flag that gives `selector`.
    pub flag: &'static str,
    /// Without one, a record must have only one part.
    pub selector: Option<&'a Selector>,
    /// In bytes. Reading stops soon after a field passes it.
    pub longest: usize,
}

impl Column<'_> {
    pub(super) fn too_long(&self) -> String {
        format!("the {} is longer than the limit of {} bytes", self.role, self.longest)
    }
}

/// A column as the user typed it. Bare digits may be a name or a number, so they set both.
#[derive(Clone)]
pub struct Selector {
    pub(super) name: Option<String>,
    /// From 1.
    pub(super) number: Option<usize>,
}

impl FromStr for Selector {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |digits: &str| digits.parse().ok().filter(|&number| number > 0);
        if let Some(digits) = text.strip_prefix("number:") {
            let number = number(digits).ok_or("columns are numbered from 1")?;
            return Ok(Self { name: None, number: Some(number) });
        }
        match text.strip_prefix("name:").unwrap_or(text) {
            "" => Err("give a column's name or its number from 1"),
            name => Ok(Self { name: Some(name.to_owned()), number: number(text) }),
        }
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.number, &self.name) {
            (Some(number), _) => write!(f, "column {number}"),
            (None, name) => f.write_str(&excerpt(name.as_deref().unwrap_or_default())),
        }
    }
}

/// Whether two names differ at most in letter case and in spaces around them.
pub(super) fn are_alike(one: &str, other: &str) -> bool {
    fn folded(name: &str) -> impl Iterator<Item = char> {
        name.trim().chars().flat_map(char::to_uppercase)
    }
    folded(one).eq(folded(other))
}
