//! Parses tables: CSV, TSV, database dumps, and Unix tables whose columns are separated by spaces.

mod hints;
mod layout;
mod record;
mod remarks;
mod rows;
mod sample;
mod width;

use self::{
    layout::Inference,
    record::Record,
    remarks::Remarks,
    rows::{CUT_ESCAPE, Row, Rows},
    sample::Sample,
    width::Width,
};
use crate::{
    delimiter::Delimiter,
    error::Error,
    lines::Lines,
    message::{Message, message},
    parameter::{ESCAPES, KEEP_CR, KEY_COLUMN, NO_QUOTING, QUOTING, SKIP_LINES, VALUE_COLUMN},
    request::{Request, Take},
    summary::Summary,
};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub fn read(lines: &mut Lines, request: &Request, take: Take) -> Result<Summary, Error> {
    let options = request.options;
    if options.delimiter == Some(Delimiter::Blanks)
        && (options.escapes || options.quoting == Some(true))
    {
        return Err(Error::of_file(message!(
            "{} cannot be combined with {} or {}",
            Delimiter::Blanks.setting(),
            ESCAPES,
            QUOTING
        )));
    }
    // Even among raw bytes, a byte-order mark is no part of the first cell.
    if lines.peek(BYTE_ORDER_MARK.len())?.starts_with(BYTE_ORDER_MARK) {
        lines.consume(BYTE_ORDER_MARK.len());
    }
    let sample = layout::sample(lines, request)?;
    lines.is_cr_text = sample::is_cr_text(lines.sample()?, options);
    let may_lose_cr = options.escapes
        && !sample.value.has_quoting
        && !lines.is_cr_text
        && memchr::memmem::find(lines.sample()?, b"\r\n").is_some();
    if sample.value.rows.is_empty() {
        return only_blank_lines(lines, request);
    }
    let hints = hints::hints(lines.sample()?, &sample.value, request);
    let table = layout::infer(sample, request).map_err(|error| error.advising(&hints))?;
    let mut summary = read_rows(lines, &table, request, &hints, take)?;
    summary.notes.extend(may_lose_cr.then(|| {
        message!(
            "lines end in CR LF, and each CR is dropped as part of the line end; MySQL ends a row \
             with LF alone, so if the CRs belong to the values, give {}",
            KEEP_CR
        )
    }));
    Ok(summary)
}

fn read_rows(
    lines: &mut Lines,
    table: &Inference,
    request: &Request,
    hints: &[Message],
    take: Take,
) -> Result<Summary, Error> {
    let (options, delimiter) = (request.options, table.sample.delimiter);
    let misfit = |lines: &mut Lines, row: &Row, cause: Message| {
        Error::at(row.line, cause).advising(hints).advising(lines.note_on_ends())
    };
    let mut rows = Rows::new(delimiter, table.sample.has_quoting, options);
    let mut width = None;
    if let Some(header) = table.header() {
        lines.skip(header.shape.line - lines.current())?;
        if let Some(row) = rows.next(lines, &mut ())? {
            check_is_whole(&row).map_err(|cause| misfit(lines, &row, cause))?;
            width = Some(Width::of_header(&row, &table.sample));
        }
    }

    let mut record = Record::new(request, &table.layout.columns.value);
    let (mut summary, mut remarks, mut lacks_cells) =
        (Summary::default(), Remarks::default(), false);
    while let Some(row) = rows.next(lines, &mut record)? {
        check_is_whole(&row).map_err(|cause| misfit(lines, &row, cause))?;
        if record.is_blank(&row, delimiter) {
            summary.blank_lines += 1;
        } else {
            if delimiter == Delimiter::Blanks {
                record.trim_cells();
            } else {
                let width = width.get_or_insert_with(|| Width::of_data(&row));
                let fits = check_fits(&row, &record.cells()[0], width, table, request);
                fits.map_err(|cause| misfit(lines, &row, cause))?;
            }
            remarks.examine(&row, record.cells(), table);
            let is_short = table.layout.columns.value.iter().any(|&index| index >= row.cells);
            lacks_cells |= is_short;
            take(record.fields(&row)).map_err(|cause| match is_short {
                true => misfit(lines, &row, cause),
                false => Error::at(row.line, cause),
            })?;
        }
        record.clear();
    }
    summary.notes = table.notes(request).chain(remarks.notes(table, request)).collect();
    summary.notes.extend(hints.iter().filter(|_| lacks_cells).cloned());
    summary.layout = Some(table.layout.clone());
    Ok(summary)
}

/// Whether nearly all the first lines of `text` have the same several cells.
pub fn looks_like_one(text: &[u8], request: &Request) -> Result<bool, Error> {
    for delimiter in Delimiter::USUAL {
        let Sample { rows, width, regular_rows, .. } = Sample::new(text, 1, delimiter, request)?;
        if width > 1 && regular_rows > 1 && 4 * regular_rows >= 3 * rows.len() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The rest of a file whose sample is blank.
fn only_blank_lines(lines: &mut Lines, request: &Request) -> Result<Summary, Error> {
    let is_padding = |byte: &u8| byte.is_ascii_whitespace() || b",;|\"".contains(byte);
    let mut summary = Summary::default();
    loop {
        lines.skip_comments(request.options.comment())?;
        let line = lines.current();
        let Some(fragment) = lines.next_fragment()? else { return Ok(summary) };
        summary.blank_lines += u64::from(!fragment.end.is_empty());
        let is_end_of_dump = request.options.escapes && fragment.text == br"\.";
        let is_comment = |mark| fragment.text.trim_ascii_start().starts_with(mark);
        if !(fragment.text.iter().all(is_padding)
            || is_end_of_dump
            || request.options.comment().is_some_and(is_comment))
        {
            let cause = message!(
                "the table starts too far down to be found; give {}",
                SKIP_LINES.with(line - 1)
            );
            return Err(Error::at(line, cause));
        }
    }
}

#[inline]
fn check_is_whole(row: &Row) -> Result<(), Message> {
    let Some((cell, flaw)) = row.flaw else { return Ok(()) };
    let advice = match flaw {
        CUT_ESCAPE => message!("the file may be cut short"),
        _ => message!(
            "double any quote within quotes, or give {} if quotes are ordinary text",
            NO_QUOTING
        ),
    };
    Err(message!("cell {} {}; {}", cell, flaw, advice))
}

/// Fails if the row is ragged, or has a cell that the user has not chosen to leave out.
#[inline]
fn check_fits(
    row: &Row,
    key: &[u8],
    width: &Width,
    table: &Inference,
    request: &Request,
) -> Result<(), Message> {
    if !request.options.allow_ragged {
        width.check(row, key, table.sample.delimiter)?;
        if table.is_plain_pair && row.extent > 2 {
            return Err(message!(
                "the row has more than two cells; say which to store with {} and {}",
                KEY_COLUMN,
                VALUE_COLUMN
            ));
        }
    }
    if !request.is_storing() && request.key().selector.is_none() && row.filled > 1 {
        return Err(message!(
            "there are several columns; choose one with {}",
            &request.key().parameter
        ));
    }
    Ok(())
}
