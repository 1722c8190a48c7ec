//! Recognizes cdb's text format by its first bytes. `linprobe-file` parses it.

use crate::{error::Error, options::Options, source::Source};

/// Room for a record's two lengths and their punctuation.
const PREFIX_BYTES: usize = 64;

/// Whether `source`, of which nothing has been read, is cdb text, even if that is malformed.
///
/// A telephone number and a time start the same way, as in `+4915112345,12:30`, so the arrow
/// after the key decides.
pub fn is_cdb_text(
    source: &mut Source,
    options: &Options,
    longest_key: usize,
) -> Result<bool, Error> {
    let Some((key_length, key_start)) = first_key(source.start()) else { return Ok(false) };
    let reach = longest_key.saturating_add(PREFIX_BYTES);
    let start = source.peek(reach)?;
    let (record, line_end) = (&start[key_start..], memchr::memchr2(b'\n', b'\r', start));
    let line = &start[key_start..line_end.unwrap_or(start.len())];
    let is_possible = key_length <= longest_key;
    Ok(match line_end {
        // The first key of a dump may be anything.
        _ if options.escapes && line.contains(&b'\t') => false,
        _ if record.get(key_length..).is_some_and(|rest| rest.starts_with(b"->")) => true,
        // A wrong length, or text that was cut short, must not pass for CSV.
        Some(_) => is_possible && memchr::memmem::find(line, b"->").is_some(),
        None => is_possible || start.len() >= reach,
    })
}

/// The length of the first key and where it starts, if the bytes begin as in `+3,5:`.
fn first_key(start: &[u8]) -> Option<(usize, usize)> {
    let colon = memchr::memchr(b':', start)?;
    let (key, value) = str::from_utf8(&start[..colon]).ok()?.strip_prefix('+')?.split_once(',')?;
    value.parse::<u64>().ok().and(key.parse().ok()).map(|length| (length, colon + 1))
}

/// Returns a clause with the likely reason why input that begins with `start` is not valid cdb text.
pub fn cdb_advice(start: &[u8]) -> &'static str {
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    match start {
        [] => "; it is empty, so the program that writes it may have failed",
        [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            "; it starts with a byte-order mark, but cdb text is bytes and must not be saved as text"
        }
        [b'+', ..] if first_line.ends_with(b"\r") => {
            "; its lines may end in CRLF, but those of cdb text end in LF"
        }
        _ if first_key(start).is_none() && start.contains(&0) => {
            "; if this is a cdb database, pipe it in through `cdb -d`"
        }
        _ => "",
    }
}
