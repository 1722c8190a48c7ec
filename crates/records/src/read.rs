//! Chooses the parser for a file's format, and runs it.

use std::io::Read;

use crate::{
    error::Error,
    format::Format,
    json,
    lines::Lines,
    message::message,
    parameter::{ENCODING, INPUT_FORMAT, RAW},
    plain,
    request::{Request, Take},
    summary::Summary,
    table,
    text::Text,
};

pub fn read(bytes: &mut dyn Read, request: &Request, take: Take) -> Result<Summary, Error> {
    let options = request.options;
    let mut lines = Lines::new(Text::new(bytes, options.decoding()));
    lines.is_cr_text = options.keep_cr;
    lines.skip(options.skip_lines.unwrap_or(0))?;
    let mut summary = read_lines(&mut lines, request, take)?;
    summary.notes.extend(lines.note_on_ends());
    Ok(summary)
}

fn read_lines(lines: &mut Lines, request: &Request, take: Take) -> Result<Summary, Error> {
    let options = request.options;
    lines.skip_comments(options.comment())?;
    let format = match options.format {
        Some(format) => format,
        None => format_by_content(lines, request)?,
    };
    match (format, options.table_flag()) {
        (Format::Lines | Format::Jsonl, Some(flag)) => Err(Error::of_file(message!(
            "{} applies only to CSV and TSV; leave it out, or give {}",
            flag,
            INPUT_FORMAT.with("csv")
        ))),
        (Format::Jsonl, _) if options.raw => Err(Error::of_file(message!(
            "JSON is text and cannot be read with {}; name its encoding with {}",
            RAW,
            ENCODING
        ))),
        (Format::Jsonl, _) => json::read(lines, request, take),
        (Format::Lines, _) => plain::read(lines, request, take),
        (Format::Csv | Format::Tsv, _) => table::read(lines, request, take),
    }
}

/// Any table is called CSV here; its delimiter is found with the rest of its layout.
fn format_by_content(lines: &mut Lines, request: &Request) -> Result<Format, Error> {
    let (options, sample) = (request.options, lines.sample()?);
    let has_parts = request.is_storing() || request.key().selector.is_some();
    // The first key of a dump may be anything, and JSON is seldom laid out with tabs.
    let is_dump = options.escapes && sample.contains(&b'\t');
    Ok(if has_parts && json::starts_with_object(sample) && !is_dump {
        Format::Jsonl
    } else if has_parts || options.table_flag().is_some() {
        Format::Csv
    } else {
        Format::Lines
    })
}
