//! Reads a file that has only keys.

use std::io::Read;

use crate::{
    column::Column,
    error::Error,
    message::message,
    odd_keys::{OddKeys, is_ordinary, nested_key},
    options::Options,
    parameter::{COLUMN, SKIP_MISSING},
    read::read,
    remedy::{TakePair, read_or_advise},
    request::{Field, Request},
    source::Source,
    summary::Summary,
};

/// Calls `take` with each key. Keys are UTF-8 unless [`Options::raw`] is set, and one of more than
/// `longest` bytes is an error. If `take` fails, reading stops and its error gets the line number.
///
/// ```
/// use linprobe_records::{Options, Source, read_keys};
///
/// let mut keys = Vec::new();
/// let summary = read_keys(&mut Source::new(&b"ant\r\n\r\nbee"[..])?, &Options::default(), 9, |key| {
///     keys.push(key.to_vec());
///     Ok(())
/// })?;
/// assert_eq!((keys.len(), summary.blank_lines), (2, 1));
/// # Ok::<(), linprobe_records::Error>(())
/// ```
pub fn read_keys(
    source: &mut Source,
    options: &Options,
    longest: usize,
    mut take: impl FnMut(&[u8]) -> Result<(), String>,
) -> Result<Summary, Error> {
    let parse = |bytes: &mut dyn Read, options: &Options, _: bool, take: TakePair| {
        parse_keys(bytes, options, longest, take)
    };
    read_or_advise(source, options, false, parse, |key, _| take(key))
}

fn parse_keys(
    bytes: &mut dyn Read,
    options: &Options,
    longest: usize,
    take: TakePair,
) -> Result<Summary, Error> {
    let selector = options.key_column.as_ref();
    let columns = [Column { role: "key", parameter: COLUMN, selector, longest }];
    let request = Request { options, columns: &columns, whole_row: None };
    let (mut odd_keys, mut skipped_rows) = (OddKeys::default(), 0);
    let summary = read(bytes, &request, &mut |[key, _]| {
        let lack = match key {
            Field::Text(key) if is_ordinary(key) => return take(key, &[]),
            Field::Text(key) if options.visible(key).is_empty() => "empty",
            Field::Text(key) => {
                odd_keys.examine(key, options);
                return take(key, &[]);
            }
            Field::Nested(json) => return Err(nested_key(json, COLUMN)),
            Field::Void(name) => name,
            Field::Absent => "absent",
        };
        skipped_rows += 1;
        if options.skip_missing {
            return Ok(());
        }
        let place = selector.map(|column| format!(" in {column}")).unwrap_or_default();
        Err(message!("the key{} is {}; leave such rows out with {}", place, lack, SKIP_MISSING))
    })?;
    let mut summary = Summary { skipped_rows, padded_keys: odd_keys.padded, ..summary };
    summary.notes.extend(odd_keys.first_changed.map(|it| message!("{}; it is used unchanged", it)));
    Ok(summary)
}
