//! CSV and TSV.

mod header;
mod layout;
mod rows;
mod sample;
mod width;

use self::{
    layout::Layout,
    rows::{Row, Rows},
    sample::{DELIMITERS, Sample},
    width::Width,
};
use super::{Column, Field, Options, Summary, fault::Fault, lines::Lines, options::InputFormat};

/// What a spreadsheet calls a last row that sums the others.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub fn read<const N: usize>(
    lines: &mut Lines,
    format: InputFormat,
    options: &Options,
    columns: &[Column; N],
    mut take: impl FnMut([Field; N]) -> Result<(), String>,
) -> Result<Summary, Fault> {
    // Even among raw bytes, a byte-order mark is no part of the first cell.
    lines.strip("\u{feff}".as_bytes())?;
    let Some(layout) = Layout::infer(lines, format, options, columns)? else {
        return only_blank_lines(lines);
    };
    let mut rows = Rows::new(layout.sample.delimiter, !options.no_quoting);
    let mut width = None;
    if let Some(header) = layout.header() {
        lines.skip(header.shape.line - lines.current())?;
        if let Some(row) = rows.next(lines, |_, _| Ok(()))? {
            check_quotes(&row)?;
            width = Some(Width::of_header(&row, &layout.sample));
        }
    }

    let (mut blank_lines, mut first_header_again, mut first_line_break) = (0, None, None);
    let mut last_total = None;
    let mut cells = [const { Vec::new() }; N];
    while let Some(row) = next_row(&mut rows, lines, &layout.indices, columns, &mut cells)? {
        if row.filled == 0 && cells.iter().all(|cell| options.visible(cell).is_empty()) {
            blank_lines += 1;
            continue;
        }
        if !options.allow_ragged {
            width.get_or_insert_with(|| Width::of_data(&row)).check(&row, &cells[0], &layout)?;
        }
        if columns[0].selector.is_none() && row.filled > 1 {
            let cause = format!("there are several columns; choose one with {}", columns[0].flag);
            return Err(Fault::at(row.line, cause));
        }
        if layout.header().is_some_and(|it| it.cell(layout.indices[0]).as_bytes() == cells[0]) {
            first_header_again.get_or_insert(row.line);
        }
        if row.has_quoted_cell && memchr::memchr2(b'\n', b'\r', &cells[0]).is_some() {
            first_line_break.get_or_insert(row.line);
        }
        let is_total = |total: &&str| total.as_bytes().eq_ignore_ascii_case(cells[0].trim_ascii());
        last_total = TOTALS.iter().any(is_total).then_some(row.line);
        take(std::array::from_fn(|column| match layout.indices[column] < row.cells {
            true => Field::Text(&cells[column]),
            false => Field::Absent,
        }))
        .map_err(|cause| Fault::at(row.line, cause))?;
    }

    let (role, mut notes) = (columns[0].role, layout.notes(options));
    notes.extend(first_header_again.map(|line| {
        format!("the {role} on line {line} is its column's name; a repeated header is read as data")
    }));
    notes.extend(first_line_break.map(|line| {
        format!("the {role} on line {line} has a line break within its quotes, which is kept")
    }));
    notes.extend(last_total.map(|line| {
        format!("the last row, on line {line}, looks like a total but is read as data")
    }));
    Ok(Summary { blank_lines, notes })
}

/// Whether nearly all the first lines of `text` have the same several cells.
pub fn looks_like_one(text: &[u8]) -> Result<bool, Fault> {
    for delimiter in DELIMITERS {
        let Sample { rows, width, regular_rows, .. } = Sample::new(text, 1, delimiter, true)?;
        if width > 1 && regular_rows > 1 && 4 * regular_rows >= 3 * rows.len() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The rest of a file whose sample is blank.
fn only_blank_lines(lines: &mut Lines) -> Result<Summary, Fault> {
    let is_padding = |byte: &u8| byte.is_ascii_whitespace() || b",;\"".contains(byte);
    loop {
        let line = lines.current();
        let Some(fragment) = lines.next_fragment()? else {
            return Ok(Summary { blank_lines: line - 1, notes: Vec::new() });
        };
        if !fragment.text.iter().all(is_padding) {
            let cause = format!("no table starts above this line; give --skip-lines {}", line - 1);
            return Err(Fault::at(line, cause));
        }
    }
}

/// Reads a row, and leaves the cells at `indices` in `cells`.
fn next_row(
    rows: &mut Rows,
    lines: &mut Lines,
    indices: &[usize],
    columns: &[Column],
    cells: &mut [Vec<u8>],
) -> Result<Option<Row>, Fault> {
    cells.iter_mut().for_each(Vec::clear);
    let row = rows.next(lines, |index, part| {
        for wanted in (0..indices.len()).filter(|&wanted| indices[wanted] == index) {
            let (cell, column) = (&mut cells[wanted], &columns[wanted]);
            if cell.len() + part.len() > column.longest {
                let has_lines = memchr::memchr2(b'\n', b'\r', cell).is_some();
                let hint = if has_lines { "; its quote may never be closed" } else { "" };
                return Err(column.too_long() + hint);
            }
            cell.extend_from_slice(part);
        }
        Ok(())
    })?;
    row.as_ref().map(check_quotes).transpose()?;
    Ok(row)
}

fn check_quotes(row: &Row) -> Result<(), Fault> {
    let Some((cell, flaw)) = row.flaw else { return Ok(()) };
    let advice = "double any quote within quotes, or give --no-quoting if quotes are ordinary text";
    Err(Fault::at(row.line, format!("cell {cell} {flaw}; {advice}")))
}
