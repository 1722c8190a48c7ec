//! Decodes JSON strings, a piece at a time.

use super::{names::LONGEST_NAME, scanner::Scanner, slot::Kind};
use crate::error::Error;

/// That of `\ud83d\ude00`.
const LONGEST_ESCAPE: usize = 12;

/// Reads the string that comes next into the slots that want it.
pub fn string(scanner: &mut Scanner) -> Result<Kind, Error> {
    read(scanner, None)
}

/// Reads a field's name into `scanner.name`, and the colon after it.
pub fn name(scanner: &mut Scanner) -> Result<(), Error> {
    if scanner.next_token()? != Some(b'"') {
        return Err(scanner.malformed("expected a name in quotes"));
    }
    let mut name = std::mem::take(&mut scanner.name);
    name.clear();
    read(scanner, Some(&mut name))?;
    scanner.name = name;
    if scanner.accept(b':')? { Ok(()) } else { Err(scanner.malformed("expected ':'")) }
}

fn read(scanner: &mut Scanner, mut name: Option<&mut Vec<u8>>) -> Result<Kind, Error> {
    let keep = |name: &mut Vec<u8>, text: &[u8]| {
        if name.len() <= LONGEST_NAME {
            name.extend_from_slice(text);
        }
    };
    let mut kind = Kind::Text;
    scanner.advance(1)?;
    loop {
        let ahead = scanner.peek(LONGEST_ESCAPE)?;
        let length = match ahead.first() {
            Some(b'"') => return scanner.advance(1).map(|()| kind),
            None | Some(b'\n' | b'\r') => return Err(scanner.malformed("a string is left open")),
            Some(..b' ') => return Err(scanner.malformed("a control character in a string")),
            Some(b'\\') => {
                let Some((length, character)) = escape(ahead) else {
                    return Err(scanner.malformed("an invalid escape"));
                };
                if character.is_none() {
                    kind = Kind::NotUnicode;
                }
                let buffer = &mut [0; 4];
                let text = character.unwrap_or('\u{fffd}').encode_utf8(buffer).as_bytes();
                match &mut name {
                    Some(name) => keep(name, text),
                    None => scanner.decode(text)?,
                }
                length
            }
            Some(_) => {
                let length = plain_length(ahead);
                match &mut name {
                    Some(name) => keep(name, &ahead[..length]),
                    None => scanner.decode_ahead(length)?,
                }
                length
            }
        };
        scanner.advance(length)?;
    }
}

/// How many bytes at the start of `text` stand for themselves.
fn plain_length(text: &[u8]) -> usize {
    // Most strings end before a search would have paid for its start.
    const SHORT: usize = 16;
    let is_special = |byte: &u8| matches!(byte, b'"' | b'\\' | ..b' ');
    if let Some(length) = text.iter().take(SHORT).position(is_special) {
        return length;
    }
    let text = &text[..memchr::memchr2(b'"', b'\\', text).unwrap_or(text.len())];
    // Unlike a search, a minimum is taken many bytes at a time.
    match text.iter().fold(u8::MAX, |least, &byte| least.min(byte)) {
        b' '.. => text.len(),
        _ => text.iter().take_while(|&&byte| byte >= b' ').count(),
    }
}

/// The length of the escape that `text` starts with, and its character unless it is a lone
/// surrogate.
fn escape(text: &[u8]) -> Option<(usize, Option<char>)> {
    let unit = |text: &[u8]| {
        let digits = text.strip_prefix(b"\\u")?.first_chunk::<4>()?;
        digits.iter().try_fold(0, |unit, &it| Some(unit << 4 | char::from(it).to_digit(16)? as u16))
    };
    let character = match *text.get(1)? {
        byte @ (b'"' | b'\\' | b'/') => byte.into(),
        b'b' => '\x08',
        b'f' => '\x0c',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => {
            let units = [unit(text)?].into_iter().chain(unit(&text[6..]));
            let character = char::decode_utf16(units).next()?.ok();
            return Some((6 * character.map_or(1, char::len_utf16), character));
        }
    };
    Some((2, Some(character)))
}
