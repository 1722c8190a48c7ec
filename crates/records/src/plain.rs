//! Parses plain text in which each line is a key.

use crate::{
    error::Error,
    format::Format,
    json,
    lines::{Fragment, Lines},
    message::{Message, message},
    parameter::INPUT_FORMAT,
    request::{Field, Request, Take},
    summary::Summary,
    suspects::Suspects,
    table,
};

pub fn read(lines: &mut Lines, request: &Request, take: Take) -> Result<Summary, Error> {
    let (options, key) = (request.options, request.key());
    if request.is_storing() || key.selector.is_some() {
        return Err(Error::of_file(message!(
            "plain lines have no columns for {}; give {}, tsv or jsonl",
            &key.parameter,
            INPUT_FORMAT.with("csv")
        )));
    }
    let is_confirmed = options.format == Some(Format::Lines);
    let doubt = if is_confirmed { None } else { doubt(lines, request)? };
    let (mut summary, mut suspects) = (Summary::default(), Suspects::default());
    let mut take_line = |line: &[u8], number: u64| {
        if options.comment().is_some_and(|mark| line.starts_with(mark)) {
            return Ok(());
        }
        if line.len() > key.longest {
            return Err(key.too_long());
        }
        if options.visible(line).is_empty() {
            summary.blank_lines += 1;
            return Ok(());
        }
        suspects.examine_start(line.first().copied(), number);
        suspects.examine_cell(line, number);
        take([Field::Text(line), Field::Absent])
    };
    let mut line = Vec::new();
    loop {
        lines.take_at_hand(&mut take_line)?;
        // The next line straddles two pieces of the stream, or is the last.
        lines.skip_comments(options.comment())?;
        let number = lines.current();
        line.clear();
        while line.len() <= key.longest
            && let Some(Fragment { text, end }) = lines.next_fragment()?
        {
            line.extend_from_slice(text);
            if !end.is_empty() {
                break;
            }
        }
        if line.is_empty() && lines.current() == number {
            break;
        }
        take_line(&line, number).map_err(|cause| Error::at(number, cause))?;
    }
    summary.notes.extend(doubt);
    summary.notes.extend(suspects.notes(options).filter(|_| !is_confirmed));
    Ok(summary)
}

/// A note for lines that look like records. It is no error, since keys may well hold commas.
fn doubt(lines: &mut Lines, request: &Request) -> Result<Option<Message>, Error> {
    const GLANCE_BYTES: usize = 1 << 14;
    let sample = lines.sample()?;
    let sample = &sample[..sample.len().min(GLANCE_BYTES)];
    let look = match json::starts_with_object(sample) {
        true => Some("JSON Lines"),
        false => table::looks_like_one(sample, request)?.then_some("a table"),
    };
    Ok(look.map(|look| {
        message!(
            "this looks like {}, but each whole line is taken as a key; choose a column with {}, or \
             confirm with {}",
            look, &request.key().parameter, INPUT_FORMAT.with("lines"))
    }))
}
