//! Selects a column or a JSON field, and enforces its length limit.

use std::{fmt, str::FromStr};

use crate::{error::excerpt, message::Message, parameter::Parameter};

/// One wanted part, and how messages speak of it.
pub struct Column<'a> {
    /// What it holds, such as "key".
    pub role: &'static str,
    /// The parameter that sets `selector`.
    pub parameter: Parameter,
    /// Without one, a record must have only one part, or be a plain pair.
    pub selector: Option<&'a Selector>,
    /// In bytes. Reading stops soon after a field passes it.
    pub longest: usize,
}

impl Column<'_> {
    pub fn too_long(&self) -> Message {
        format!("the {} is longer than the limit of {} bytes", self.role, self.longest).into()
    }

    /// Adds `part` to the `field` that is being read, which never takes more room than its limit.
    #[inline]
    pub fn append(&self, field: &mut Vec<u8>, part: &[u8]) -> Result<(), Message> {
        if field.len() + part.len() > field.capacity().min(self.longest) {
            self.grow(field, part.len())?;
        }
        field.extend_from_slice(part);
        Ok(())
    }

    #[cold]
    fn grow(&self, field: &mut Vec<u8>, more: usize) -> Result<(), Message> {
        let needed = field.len() + more;
        if needed > self.longest {
            return Err(self.too_long());
        }
        let room = needed.max(2 * field.capacity()).min(self.longest);
        field.try_reserve_exact(room - field.len()).map_err(|_| {
            format!(
                "there is no memory for the {} past {} bytes, although the limit is {} bytes",
                self.role,
                field.len(),
                self.longest
            )
            .into()
        })
    }
}

/// A column or a JSON field, parsed from its name or its number. Digits can match either a
/// name or a number, unless they have the prefix `name:` or `number:`.
#[derive(Debug, Clone)]
pub struct Selector {
    pub(crate) name: Option<String>,
    /// From 1.
    pub(crate) number: Option<usize>,
}

impl Selector {
    /// The name, or else the number.
    pub fn as_text(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.number.unwrap_or_default().to_string())
    }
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
            "" => Err("give a column's name, or its number counting from 1"),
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
pub fn are_alike(one: &str, other: &str) -> bool {
    fn folded(name: &str) -> impl Iterator<Item = char> {
        name.trim().chars().flat_map(char::to_uppercase)
    }
    if one.is_ascii() && other.is_ascii() {
        return one.trim().eq_ignore_ascii_case(other.trim());
    }
    folded(one).eq(folded(other))
}
