//! A file of keys alone.

use crate::{
    column::Column,
    error::Error,
    odd_keys::{OddKeys, is_ordinary, nested_key},
    options::Options,
    read::read,
    request::{Field, Request},
    source::Source,
    summary::Summary,
};

/// Hands `take` each key, of at most `longest` bytes, as UTF-8 unless it is raw. A refusal by
/// `take` ends the reading, and is reported with the line number.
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
    let selector = options.key_column.as_ref();
    let columns = [Column { role: "key", flag: "--column", selector, longest }];
    let request = Request { options, columns: &columns, whole_row: None };
    let (mut odd_keys, mut skipped_rows) = (OddKeys::default(), 0);
    let summary = read(source, &request, &mut |[key, _]| {
        let lack = match key {
            Field::Text(key) if is_ordinary(key) => return take(key),
            Field::Text(key) if options.visible(key).is_empty() => "empty",
            Field::Text(key) => {
                odd_keys.examine(key, options);
                return take(key);
            }
            Field::Nested(json) => return Err(nested_key(json, "--column")),
            Field::Void(name) => name,
            Field::Absent => "absent",
        };
        skipped_rows += 1;
        if options.skip_missing {
            return Ok(());
        }
        let place = selector.map(|column| format!(" in {column}")).unwrap_or_default();
        Err(format!("the key{place} is {lack}; leave such rows out with --skip-missing"))
    })?;
    let mut summary = Summary { skipped_rows, padded_keys: odd_keys.padded, ..summary };
    summary
        .notes
        .extend(odd_keys.first_changed.map(|it| format!("{it}; it is taken as it stands")));
    Ok(summary)
}
