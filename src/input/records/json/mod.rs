//! JSON Lines.

mod line;
mod search;

use std::{borrow::Cow, collections::BTreeMap};

use serde::de::{DeserializeSeed, IgnoredAny};
use serde_json::Deserializer;

use self::{
    line::{Allowance, LongLine},
    search::{LONGEST_NAME, Match, Path, Search},
};
use super::{
    Column, Field, Summary,
    fault::{Fault, excerpt, listed},
    lines::{Fragment, Lines},
};

const ADVICE: &str = "JSON Lines has one whole value a line, as `jq -c` writes it";

pub fn starts_with_object(text: &[u8]) -> bool {
    // A GUID in braces starts much the same.
    let inside = text.trim_ascii_start().strip_prefix(b"{");
    inside.is_some_and(|inside| inside.trim_ascii_start().starts_with(b"\""))
}

pub fn read<const N: usize>(
    lines: &mut Lines,
    columns: &[Column; N],
    mut take: impl FnMut([Field; N]) -> Result<(), String>,
) -> Result<Summary, Fault> {
    let sample = lines.sample()?;
    let names = columns.iter().map(|it| field_name(it, sample)).collect::<Result<Vec<_>, _>>()?;
    let paths: [_; N] = std::array::from_fn(|column| {
        let (longest, rest) = (columns[column].longest, names[column].as_deref());
        Path { column, longest, rest, is_exact: true }
    });
    let (mut summary, mut start) = (Summary::default(), Vec::new());
    loop {
        let line = lines.current();
        let Some(Fragment { text, end }) = lines.next_fragment()? else { return Ok(summary) };
        if text.trim_ascii().is_empty() {
            summary.blank_lines += u64::from(!end.is_empty());
            continue;
        }
        let is_whole = !end.is_empty();
        text.clone_into(&mut start);
        let matches = find(&paths, columns, &start, (!is_whole).then_some(&mut *lines), line)?;
        hand_over(&matches, columns, &mut take).map_err(|cause| match first_fields(&start) {
            fields if !fields.is_empty() && matches.iter().any(|it| it.value.is_none()) => {
                Fault::at(line, format!("{cause}; its fields are {}", listed(fields)))
            }
            _ => Fault::at(line, cause),
        })?;
    }
}

/// The path to `column`, checked against the first records. With none, each line is the value.
fn field_name(column: &Column, sample: &[u8]) -> Result<Option<String>, Fault> {
    let Column { role, flag, selector, .. } = column;
    if sample.trim_ascii_start().starts_with(b"[") {
        return Err(Fault::of_file(format!(
            "it starts with an array; {ADVICE}, so pipe it in through `jq -c '.[]'`"
        )));
    }
    let fields = first_fields(sample);
    match (selector.map(|selector| &selector.name), &fields[..]) {
        (Some(Some(name)), _) => Ok(Some(name.clone())),
        (Some(None), _) => {
            Err(Fault::of_file(format!("JSON fields have no numbers; give {flag} a name")))
        }
        (None, [] | [_]) => Ok(fields.into_iter().next()),
        (None, _) => Err(Fault::of_file(format!(
            "there are several fields ({}); say which holds the {role} with {flag}",
            listed(&fields)
        ))),
    }
}

/// The names in the object that `text` starts with, if it does.
fn first_fields(text: &[u8]) -> Vec<String> {
    let first = Deserializer::from_slice(text).into_iter::<BTreeMap<String, IgnoredAny>>().next();
    first.and_then(Result::ok).unwrap_or_default().into_keys().collect()
}

/// Parses the line that begins with `start` and, unless that is all of it, goes on in `lines`.
fn find<const N: usize>(
    paths: &[Path; N],
    columns: &[Column; N],
    start: &[u8],
    lines: Option<&mut Lines>,
    line: u64,
) -> Result<[Match; N], Fault> {
    fn parse<'de>(
        mut parser: Deserializer<impl serde_json::de::Read<'de>>,
        search: Search,
    ) -> serde_json::Result<()> {
        search.deserialize(&mut parser)?;
        parser.end()
    }

    let (mut matches, mut reading) = (std::array::from_fn(|_| Match::default()), None);
    let allowance = &Allowance::default();
    let search = Search { paths, matches: &mut matches, allowance, reading: &mut reading };
    let result = match lines {
        None => parse(Deserializer::from_slice(start), search),
        Some(lines) => {
            let mut long_line = LongLine::new(start, lines, allowance);
            let result = parse(Deserializer::from_reader(&mut long_line), search);
            long_line.fault.map_or(Ok(result), Err)?
        }
    };
    let cause = match (result, reading) {
        (Ok(()), _) => return Ok(matches),
        (Err(error), Some(column)) if error.is_io() => columns[column].too_long(),
        (Err(error), None) if error.is_io() => {
            format!("a name or a string in place of an object is over {LONGEST_NAME} bytes")
        }
        (Err(error), _) => {
            format!("{} is not JSON ({}); {ADVICE}", excerpt(start), describe(&error))
        }
    };
    Err(Fault::at(line, cause))
}

/// The parser is given one line at a time, so its own line number is always 1.
fn describe(error: &serde_json::Error) -> String {
    error.to_string().replace(" at line 1 column ", " at byte ")
}

fn hand_over<const N: usize>(
    matches: &[Match; N],
    columns: &[Column; N],
    take: &mut impl FnMut([Field; N]) -> Result<(), String>,
) -> Result<(), String> {
    let json = |column: usize| matches[column].value.as_ref().map_or("", |value| value.get());
    let mut texts = [const { Cow::Borrowed("") }; N];
    for (index, column) in columns.iter().enumerate() {
        if matches[index].has_rival {
            let Column { role, flag, .. } = column;
            return Err(format!("two fields could be the {role}; {flag} must match exactly one"));
        }
        texts[index] = unquote(json(index))?;
        if texts[index].len() > column.longest {
            return Err(column.too_long());
        }
    }
    take(std::array::from_fn(|column| match json(column).bytes().next() {
        None => Field::Absent,
        Some(b'n') => Field::Null,
        Some(b'{' | b'[') => Field::Nested(texts[column].as_bytes()),
        Some(_) => Field::Text(texts[column].as_bytes()),
    }))
}

/// The text of a string, or any other value as it is.
fn unquote(json: &str) -> Result<Cow<'_, str>, String> {
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        None => Ok(json.into()),
        Some(text) if !text.contains('\\') => Ok(text.into()),
        Some(_) => serde_json::from_str(json).map(Cow::Owned).map_err(|error| {
            format!("{} is not Unicode text ({})", excerpt(json), describe(&error))
        }),
    }
}
