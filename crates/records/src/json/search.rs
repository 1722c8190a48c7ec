//! Finds the wanted fields in a JSON value while it is read.

use super::{
    names::LONGEST_NAME,
    scanner::Scanner,
    slot::{Filling, Fit, Kind},
    string::name,
    value::{has_more, value},
};
use crate::{column::are_alike, error::Error};

/// A key and a value, each with its twin in hex.
const MOST_PATHS: usize = 4;

/// What is left of the path to one wanted field.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    slot: usize,
    /// Names joined by dots; a name may itself hold dots. `None` is the value at hand.
    rest: Option<&'a str>,
    /// Of the names so far.
    fit: Fit,
}

impl<'a> Path<'a> {
    pub fn new(slot: usize, rest: Option<&'a str>) -> Self {
        Self { slot, rest, fit: Fit::Exact }
    }

    pub fn of_hex(slot: usize, name: &'a str) -> Self {
        Self { slot, rest: Some(name), fit: Fit::Hex }
    }

    /// The path within the field `name`, if it leads there.
    fn enter(self, name: &str) -> Option<Self> {
        let path = self.rest?;
        // Most names are told apart by their first letter.
        if let ([one @ b'!'..=b'~', ..], [other @ b'!'..=b'~', ..]) =
            (path.as_bytes(), name.as_bytes())
            && !one.eq_ignore_ascii_case(other)
        {
            return None;
        }
        let dots = path.bytes().enumerate().filter(|&(_, byte)| byte == b'.');
        let cuts = dots.map(|(dot, _)| (&path[..dot], Some(&path[dot + 1..])));
        let (head, rest) = cuts.chain([(path, None)]).find(|(head, _)| are_alike(head, name))?;
        let fit = self.fit.min(if head == name { Fit::Exact } else { Fit::Alike });
        Some(Self { rest, fit, ..self })
    }
}

/// Reads a value, and fills the slots of the `paths` that end at it or within it.
pub fn search(scanner: &mut Scanner, paths: &[Path], is_outermost: bool) -> Result<(), Error> {
    let token = scanner.next_token()?;
    let filling = if token == Some(b'"') { Filling::Decoded } else { Filling::Source };
    let mut is_taking = [false; 2];
    for path in paths.iter().filter(|path| path.rest.is_none()) {
        is_taking[path.slot] |= scanner.slots[path.slot].offer(path.fit, filling);
    }
    let leads_within = is_outermost || paths.iter().any(|path| path.rest.is_some());
    let kind = match token {
        Some(b'{') if leads_within => {
            object(scanner, paths, is_outermost).map(|()| Kind::Nested)?
        }
        _ => value(scanner)?,
    };
    let slots = scanner.slots.iter_mut().zip(is_taking);
    slots.filter(|&(_, is_taking)| is_taking).for_each(|(slot, _)| slot.finish(kind));
    Ok(())
}

fn object(scanner: &mut Scanner, paths: &[Path], is_outermost: bool) -> Result<(), Error> {
    scanner.advance(1)?;
    let mut is_open = !scanner.accept(b'}')?;
    while is_open {
        name(scanner)?;
        if is_outermost {
            scanner.names.push(&scanner.name);
        }
        let name = str::from_utf8(&scanner.name).ok().filter(|name| name.len() <= LONGEST_NAME);
        let (mut within, mut count) = ([Path::new(0, None); MOST_PATHS], 0);
        for path in paths.iter().filter_map(|path| path.enter(name?)) {
            within[count] = path;
            count += 1;
        }
        search(scanner, &within[..count], false)?;
        is_open = has_more(scanner, b'}')?;
    }
    Ok(())
}
