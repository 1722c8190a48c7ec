//! Finding the header of a table, or that it has none.

use super::sample::{Sample, SampleRow};
use crate::input::records::{
    Options,
    column::are_alike,
    fault::{Fault, excerpt, listed},
};

/// Names that are far likelier to head a column than to be its first value.
const USUAL_NAMES: [&str; 4] = ["key", "id", "name", "value"];

/// As in `Exported,2026-01-05`. A longer row that is narrower than the table is ragged.
const MOST_CELLS_OF_A_TITLE: usize = 2;

/// In a table of one column a title looks like data, so only this many rows may be one.
const MOST_TITLES_OF_ONE_COLUMN: usize = 3;

/// The header's index among the sample's rows, of which there is at least one. `name` is a cell
/// that the header must have.
pub fn find(
    sample: &Sample,
    options: &Options,
    name: Option<&str>,
) -> Result<Option<usize>, Fault> {
    // Whoever counts the lines to skip has said where the table starts.
    let may_have_title = options.skip_lines.is_none();
    let regular = sample.rows.iter().filter(|row| row.shape.cells == sample.width);
    let extent = regular.map(|row| row.shape.extent).max().unwrap_or(0);
    let is_title = |row: &SampleRow| {
        row.shape.cells < extent.min(MOST_CELLS_OF_A_TITLE + 1) || is_lone(row, sample)
    };
    let first = sample.rows.iter().position(|row| !may_have_title || !is_title(row)).unwrap_or(0);
    if options.no_header {
        return Ok(None);
    }
    if let Some(name) = name {
        return find_named(sample, name, first, may_have_title).map(Some);
    }
    let (top, below) = (&sample.rows[first], &sample.rows[first + 1..]);
    match (options.header, names_columns(top, below), resembles_data(top, below)) {
        (true, ..) | (_, true, false) => Ok(Some(first)),
        (_, false, true) if first == 0 => Ok(None),
        (_, false, true) => Err(Fault::at(
            sample.rows[0].shape.line,
            format!(
                "{} may be a title or data; give --skip-lines {} or --no-header",
                listed(&sample.rows[0].cells),
                top.shape.line - 1
            ),
        )),
        _ => Err(Fault::at(
            top.shape.line,
            format!(
                "{} may be a header or data; give --header or --no-header, and \
                 --skip-lines if it is a title",
                listed(&top.cells)
            ),
        )),
    }
}

/// A spreadsheet pads a title with empty cells to the width of the table. It stands over the first
/// column, unlike the one name in a header such as `,key`.
fn is_lone(row: &SampleRow, sample: &Sample) -> bool {
    let full_rows = sample.rows.iter().filter(|row| row.shape.filled > 1).count();
    let is_unused = |index| sample.rows.iter().all(|row| row.cell(index).is_empty());
    row.shape.filled == 1
        && 2 * full_rows >= sample.rows.len()
        && (0..row.shape.extent - 1).all(is_unused)
}

fn find_named(
    sample: &Sample,
    name: &str,
    first: usize,
    may_have_title: bool,
) -> Result<usize, Fault> {
    let rows = &sample.rows;
    // A title may be the very name, so the table is searched before what stands above it.
    let mut order = (first..rows.len()).chain(0..first).filter(|&index| rows[index].has(name));
    let is_below_titles = |&index: &usize| match rows[index].shape.filled {
        _ if index == 0 => true,
        _ if !may_have_title => false,
        1 => {
            index <= MOST_TITLES_OF_ONE_COLUMN
                && rows.iter().skip(index).all(|row| row.shape.filled == 1)
        }
        filled => rows[..index].iter().all(|above| above.shape.filled < filled),
    };
    order.clone().find(is_below_titles).ok_or_else(|| {
        let advice = match order.next().map(|index| rows[index].shape.line) {
            Some(line) => format!("if line {line} is the header, give --skip-lines {}", line - 1),
            None => "give one of these or a column's number, or check --delimiter".to_owned(),
        };
        let (name, names) = (excerpt(name), listed(&rows[first].cells));
        Fault::at(
            rows[first].shape.line,
            format!("no column is named {name} among {names}; {advice}"),
        )
    })
}

/// Whether a cell of `top` is a usual name, a word above values with digits, or text above numbers.
fn names_columns(top: &SampleRow, below: &[SampleRow]) -> bool {
    let is_number = |cell: &str| has_digit(cell) && cell.parse::<f64>().is_ok();
    columns(top, below).any(|(cell, values)| {
        let stands_out = |test: &dyn Fn(&str) -> bool| {
            !values.is_empty() && !test(cell) && values.iter().all(|value| test(value))
        };
        USUAL_NAMES.iter().any(|name| are_alike(cell, name))
            || stands_out(&has_digit)
            || stands_out(&is_number)
    })
}

/// Whether a cell of `top` has digits, and the pattern or the length of the values below it.
fn resembles_data(top: &SampleRow, below: &[SampleRow]) -> bool {
    columns(top, below).any(|(cell, values)| {
        has_digit(cell)
            && !values.is_empty()
            && values.iter().all(|value| has_digit(value))
            && (values.iter().any(|value| pattern(value) == pattern(cell))
                || values.iter().all(|value| value.len() == cell.len()))
    })
}

/// Each filled cell of `top`, with the filled cells below it.
fn columns<'a>(
    top: &'a SampleRow,
    below: &'a [SampleRow],
) -> impl Iterator<Item = (&'a str, Vec<&'a str>)> {
    (0..top.cells.len()).filter(|&index| !top.cell(index).is_empty()).map(move |index| {
        let values = below.iter().map(|row| row.cell(index)).filter(|value| !value.is_empty());
        (top.cell(index), values.collect())
    })
}

fn has_digit(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
}

/// What stands between the runs of digits.
fn pattern(cell: &str) -> Vec<&str> {
    cell.split(|c: char| c.is_ascii_digit()).filter(|part| !part.is_empty()).collect()
}
