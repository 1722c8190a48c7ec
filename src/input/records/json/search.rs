//! Picking fields out of a JSON object while it is parsed.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::line::Allowance;
use crate::input::records::column::are_alike;

/// The most text that is held of a field's name, or of a string where an object was sought.
pub const LONGEST_NAME: usize = 1 << 20;

/// `\u0041` is the longest way to write one byte.
const LONGEST_ESCAPE: usize = 6;

/// Room for the quotes around a value and the spaces before it.
const PUNCTUATION_BYTES: usize = 1 << 10;

/// What is left of the path to one wanted field.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    pub column: usize,
    pub longest: usize,
    /// Names joined by dots; a name may itself hold dots. `None` is the value at hand.
    pub rest: Option<&'a str>,
    /// Whether the names so far matched in letter case too.
    pub is_exact: bool,
}

impl Path<'_> {
    /// The path within the field `name`, if it leads there.
    fn enter(self, name: &str) -> Option<Self> {
        let path = self.rest?;
        let dots = path.match_indices('.').map(|(dot, _)| (&path[..dot], Some(&path[dot + 1..])));
        let (head, rest) = dots.chain([(path, None)]).find(|(head, _)| are_alike(head, name))?;
        Some(Self { rest, is_exact: self.is_exact && head == name, ..self })
    }
}

/// The best match for one column in one record.
#[derive(Default)]
pub struct Match {
    /// As it is written, so that a number keeps every digit.
    pub value: Option<Box<RawValue>>,
    is_exact: bool,
    pub has_rival: bool,
}

impl Match {
    fn offer(&mut self, value: &RawValue, is_exact: bool) {
        if self.value.is_none() || (is_exact && !self.is_exact) {
            *self = Self { value: Some(value.to_owned()), is_exact, has_rival: false };
        } else {
            self.has_rival |= is_exact == self.is_exact;
        }
    }
}

pub struct Search<'a> {
    pub paths: &'a [Path<'a>],
    pub matches: &'a mut [Match],
    pub allowance: &'a Allowance,
    /// The column whose value is being read, which is to blame if the allowance runs out.
    pub reading: &'a mut Option<usize>,
}

impl Search<'_> {
    fn along<'a>(&'a mut self, paths: &'a [Path<'a>]) -> Search<'a> {
        Search { paths, matches: self.matches, allowance: self.allowance, reading: self.reading }
    }
}

impl<'de> DeserializeSeed<'de> for Search<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(mut self, parser: D) -> Result<(), D::Error> {
        let arrived = || self.paths.iter().filter(|path| path.rest.is_none());
        let Some(roomiest) = arrived().max_by_key(|path| path.longest) else {
            self.allowance.set(LONGEST_NAME);
            return parser.deserialize_any(self);
        };
        self.allowance
            .set(roomiest.longest.saturating_mul(LONGEST_ESCAPE).saturating_add(PUNCTUATION_BYTES));
        *self.reading = Some(roomiest.column);
        let value: Box<RawValue> = de::Deserialize::deserialize(parser)?;
        *self.reading = None;
        arrived().for_each(|path| self.matches[path.column].offer(&value, path.is_exact));

        // One column may lie within another.
        let deeper: Vec<_> = self.paths.iter().copied().filter(|it| it.rest.is_some()).collect();
        if deeper.is_empty() {
            return Ok(());
        }
        self.along(&deeper).deserialize(&*value).map_err(de::Error::custom)
    }
}

/// A value that is no object has no fields, so nothing is found in it.
macro_rules! find_nothing_in {
    ($($visit:ident($($value:ty)?)),*) => {
        $(fn $visit<E>(self $(, _: $value)?) -> Result<(), E> { Ok(()) })*
    };
}

impl<'de> Visitor<'de> for Search<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<(), A::Error> {
        let mut within = Vec::new();
        while let Some(name) = fields.next_key::<String>()? {
            within.clear();
            within.extend(self.paths.iter().filter_map(|path| path.enter(&name)));
            if within.is_empty() {
                self.allowance.set(usize::MAX);
                fields.next_value::<IgnoredAny>()?;
            } else {
                fields.next_value_seed(self.along(&within))?;
            }
            self.allowance.set(LONGEST_NAME);
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.allowance.set(usize::MAX);
        IgnoredAny.visit_seq(items).map(drop)
    }

    find_nothing_in!(
        visit_unit(),
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str)
    );
}
