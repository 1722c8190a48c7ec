//! Validates and skips one JSON value, without holding it in memory.

use super::{
    scanner::Scanner,
    slot::Kind,
    string::{name, string},
};
use crate::error::Error;

/// Each level takes a byte while it is open.
const DEEPEST: usize = 1 << 20;

/// The last three are not JSON, but Python writes them.
const WORDS: [(&[u8], Kind); 6] = [
    (b"true", Kind::Text),
    (b"false", Kind::Text),
    (b"null", Kind::Void("null")),
    (b"NaN", Kind::Void("NaN, which is not JSON")),
    (b"Infinity", Kind::Void("Infinity, which is not JSON")),
    (b"-Infinity", Kind::Void("-Infinity, which is not JSON")),
];

pub fn value(scanner: &mut Scanner) -> Result<Kind, Error> {
    // What closes each object and array that is open.
    let mut open = Vec::new();
    loop {
        let mut kind = match scanner.next_token()? {
            Some(opening @ (b'{' | b'[')) => {
                let closing = if opening == b'{' { b'}' } else { b']' };
                scanner.advance(1)?;
                if !scanner.accept(closing)? {
                    if open.len() == DEEPEST {
                        let cause =
                            format!("it is nested deeper than the limit of {DEEPEST} levels");
                        return Err(scanner.refusal(cause));
                    }
                    open.push(closing);
                    start_item(scanner, closing)?;
                    continue;
                }
                Kind::Nested
            }
            Some(b'"') => string(scanner)?,
            _ => word_or_number(scanner)?,
        };
        loop {
            let Some(&closing) = open.last() else { return Ok(kind) };
            if has_more(scanner, closing)? {
                start_item(scanner, closing)?;
                break;
            }
            open.pop();
            kind = Kind::Nested;
        }
    }
}

/// After an item, reads a comma or else `closing`.
pub fn has_more(scanner: &mut Scanner, closing: u8) -> Result<bool, Error> {
    match scanner.next_token()? {
        Some(token) if token == b',' || token == closing => {
            scanner.advance(1).map(|()| token == b',')
        }
        _ => Err(scanner.malformed(&format!("expected ',' or '{}'", char::from(closing)))),
    }
}

fn start_item(scanner: &mut Scanner, closing: u8) -> Result<(), Error> {
    if closing == b'}' { name(scanner) } else { Ok(()) }
}

fn word_or_number(scanner: &mut Scanner) -> Result<Kind, Error> {
    let ahead = scanner.peek("-Infinity".len())?;
    if let [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] = ahead {
        return number(scanner).map(|()| Kind::Text);
    }
    match WORDS.iter().find(|(word, _)| ahead.starts_with(word)) {
        Some(&(word, kind)) => scanner.advance(word.len()).map(|()| kind),
        None => Err(scanner.malformed("expected a value")),
    }
}

fn number(scanner: &mut Scanner) -> Result<(), Error> {
    let digits = |scanner: &mut Scanner| match scanner.advance_while(|it| it.is_ascii_digit())? {
        true => Ok(()),
        false => Err(scanner.malformed("expected a digit")),
    };
    scanner.advance_over(b"-")?;
    if !scanner.advance_over(b"0")? {
        digits(scanner)?;
    }
    if scanner.advance_over(b".")? {
        digits(scanner)?;
    }
    if scanner.advance_over(b"eE")? {
        scanner.advance_over(b"+-")?;
        digits(scanner)?;
    }
    Ok(())
}
