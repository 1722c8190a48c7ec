//! Parses JSON Lines.
//!
//! No existing parser does all that is needed here: hold a wanted field only up to a limit, skip the
//! other fields without holding them, and allow Python's `NaN` in those.

mod names;
mod scanner;
mod search;
mod slot;
mod string;
mod value;

use self::{
    scanner::{ADVICE, Scanner},
    search::{Path, search},
};
use crate::{
    column::Column,
    error::Error,
    lines::Lines,
    message::message,
    request::{Field, Request, Take},
    summary::Summary,
    text::Text,
};

pub fn starts_with_object(text: &[u8]) -> bool {
    // A GUID in braces starts much the same.
    let inside = text.trim_ascii_start().strip_prefix(b"{");
    inside.is_some_and(|inside| inside.trim_ascii_start().starts_with(b"\""))
}

pub fn read(lines: &mut Lines, request: &Request, take: Take) -> Result<Summary, Error> {
    let sample = lines.sample()?;
    if sample.trim_ascii_start().starts_with(b"[") {
        return Err(Error::of_file(format!(
            "it starts with an array; {ADVICE}, so pipe it in through `jq -c '.[]'`"
        )));
    }
    let names = request.columns.iter().map(|column| field_name(column, request, sample));
    let names = names.collect::<Result<Vec<_>, _>>()?;
    let mut paths: Vec<_> =
        (0..).zip(&names).map(|(at, it)| Path::new(at, it.as_deref())).collect();
    // `file dump` writes bytes that are not text under these names.
    for (slot, name) in ["key_hex", "value_hex"].into_iter().enumerate().take(names.len()) {
        if request.is_storing() && request.columns[slot].selector.is_none() {
            paths.push(Path::of_hex(slot, name));
        }
    }

    let (mut scanner, mut summary) = (Scanner::new(lines, request), Summary::default());
    while scanner.start_line()? {
        let is_blank = scanner.next_token()?.is_none();
        if !is_blank {
            search(&mut scanner, &paths, true)?;
        }
        let has_end = scanner.end_line()?;
        if is_blank {
            summary.blank_lines += u64::from(has_end);
            continue;
        }
        let key = scanner.slots[0].field().map_err(|cause| scanner.refusal(cause))?;
        let value = scanner.slots.get(1).map_or(Ok(Field::Absent), |slot| slot.field());
        let fields = [key, value.map_err(|cause| scanner.refusal(cause))?];
        take(fields).map_err(|cause| {
            let is_absent =
                fields[..scanner.slots.len()].iter().any(|it| matches!(it, Field::Absent));
            let names = scanner.names.listed().filter(|_| is_absent);
            scanner.refusal(cause).advising(names.map(|names| format!("its fields are {names}")))
        })?;
    }
    Ok(summary)
}

/// The path to `column`, checked against the first record. With none, each line is the value.
fn field_name(column: &Column, request: &Request, sample: &[u8]) -> Result<Option<String>, Error> {
    let Column { role, parameter, selector, .. } = column;
    match selector.map(|selector| &selector.name) {
        Some(Some(name)) => return Ok(Some(name.clone())),
        Some(None) => {
            return Err(Error::of_file(message!(
                "JSON fields have no numbers; give {} a name",
                parameter
            )));
        }
        None if request.is_storing() => return Ok(Some((*role).to_owned())),
        None => {}
    }
    let mut sample = sample.trim_ascii_start();
    let mut lines = Lines::new(Text::new(&mut sample, None));
    let mut scanner = Scanner::new(&mut lines, request);
    // A malformed line is reported when it is read in earnest.
    search(&mut scanner, &[], true).ok();
    match (scanner.names.only(), scanner.names.listed()) {
        (None, Some(names)) => Err(Error::of_file(message!(
            "there are several fields ({}); say which holds the {} with {}",
            names,
            role,
            parameter
        ))),
        (only, _) => Ok(only),
    }
}
