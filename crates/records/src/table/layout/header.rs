//! Finds a table's header, if it has one, below any title lines.

use super::first_row::{FirstRow, judge};
use crate::{
    delimiter::Delimiter,
    error::{Error, excerpt, listed},
    message::{Message, message},
    parameter::{DELIMITER, HEADER, NO_HEADER, SKIP_LINES},
    request::Request,
    summary::{Certainty, Choice},
    table::sample::{Sample, SampleRow},
};

/// As in `Exported,2026-01-05`. A longer row that is narrower than the table is ragged.
const MOST_CELLS_OF_A_TITLE: usize = 2;

/// In a table of one column a title looks like data, so only this many rows may be one.
const MOST_TITLES_OF_ONE_COLUMN: usize = 3;

/// The error for a `name` that may be in the part of a header that the sample lacks.
pub fn beyond_sample(name: String) -> Message {
    message!(
        "{} was not found, but the header is longer than the limit of 1 MiB that is searched; give \
         the column's number, with {}",
        name,
        HEADER
    )
}

/// The header's index among the sample's rows, of which there is at least one.
pub fn find(sample: &mut Sample, request: &Request) -> Result<Choice<Option<usize>>, Error> {
    let options = request.options;
    if request.name() == Some("0") && options.header != Some(true) {
        return Err(Error::of_file(message!(
            "columns are numbered from 1; for a column named '0', add {}",
            HEADER
        )));
    }
    // Either flag says where the table starts.
    let may_have_title = options.skip_lines.is_none() && options.header.is_none();
    let first = if may_have_title { past_titles(sample) } else { 0 };
    match (options.header, request.name()) {
        (Some(false), _) => Ok(Certainty::Given.of(None)),
        (Some(true), None) => {
            restore_nameless_header(sample);
            Ok(Certainty::Given.of(Some(0)))
        }
        (given, Some(name)) => {
            let index = find_named(sample, name, first, may_have_title)?;
            // No row is left out of what is stored without a word.
            let certainty =
                given.map_or(Certainty::clear_if(!request.is_storing()), |_| Certainty::Given);
            Ok(certainty.of(Some(index)))
        }
        (None, None) => by_its_look(sample, first, request),
    }
}

/// Where the first row is in doubt, what a mistake would cost decides.
fn by_its_look(
    sample: &Sample,
    first: usize,
    request: &Request,
) -> Result<Choice<Option<usize>>, Error> {
    let (top, below) = (&sample.rows[first], &sample.rows[first + 1..]);
    // Data that is taken for a header would be lost. And Unix tables seldom have one.
    let favours_data = request.is_storing() || sample.delimiter == Delimiter::Blanks;
    match judge(top, below) {
        FirstRow::Header => Ok(Certainty::Likely.of(Some(first))),
        look if favours_data => {
            Ok(Certainty::clear_if(look == FirstRow::Data && first == 0).of(None))
        }
        FirstRow::ProbablyHeader => Ok(Certainty::Likely.of(Some(first))),
        FirstRow::Data | FirstRow::ProbablyData if first == 0 => Ok(Certainty::Likely.of(None)),
        FirstRow::Data | FirstRow::ProbablyData => Err(Error::at(
            sample.rows[0].shape.line,
            message!(
                "{} may be a title or data; give {} or {}",
                listed(&sample.rows[0].cells),
                SKIP_LINES.with(top.shape.line - 1),
                NO_HEADER
            ),
        )),
        FirstRow::Unknown => Err(Error::at(
            top.shape.line,
            message!(
                "{} may be a header or data; give {} or {}, and {} if it is a title",
                listed(&top.cells),
                HEADER,
                NO_HEADER,
                SKIP_LINES
            ),
        )),
    }
}

/// The row that would have been the header, had `--header` not claimed a title above it.
pub fn below_title(sample: &Sample) -> Option<&SampleRow> {
    let (top, below) = sample.rows[past_titles(sample)..].split_first()?;
    let has_names = matches!(judge(top, below), FirstRow::Header | FirstRow::ProbablyHeader);
    (has_names && below.len() + 1 < sample.rows.len()).then_some(top)
}

/// A row of empty cells is usually padding, but above data it is the header that was promised.
fn restore_nameless_header(sample: &mut Sample) {
    let (top, below) = (&sample.rows[0], &sample.rows[1..]);
    let is_data = !below.is_empty() && judge(top, below) == FirstRow::Data;
    if let Some(blank) = sample.blank_row.take_if(|it| is_data && it.shape.line < top.shape.line) {
        sample.rows.insert(0, blank);
    }
}

/// The index of the first row that is no title.
fn past_titles(sample: &Sample) -> usize {
    let extent = sample.regular().map(|row| row.shape.extent).max().unwrap_or(0);
    let is_title = |row: &SampleRow| {
        row.shape.cells < extent.min(MOST_CELLS_OF_A_TITLE + 1) || is_lone(row, sample)
    };
    sample.rows.iter().position(|row| !is_title(row)).unwrap_or(0)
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
) -> Result<usize, Error> {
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
        let (name, names) = (excerpt(name), listed(&rows[first].cells));
        let absent = format!("no column is named {name} among {names}");
        let cause = match order.next().map(|index| rows[index].shape.line) {
            Some(line) => {
                message!(
                    "{}; if line {} is the header, give {}",
                    absent,
                    line,
                    SKIP_LINES.with(line - 1)
                )
            }
            None if stops_in_header(rows) => beyond_sample(name),
            None => {
                message!(
                    "{}; give one of these or a column's number, or check {}",
                    absent,
                    DELIMITER
                )
            }
        };
        Error::at(rows[first].shape.line, cause)
    })
}

/// Whether the sample stops in its first row, or in one that is wider than the titles above it.
fn stops_in_header(rows: &[SampleRow]) -> bool {
    rows.split_last().is_some_and(|(last, above)| {
        let is_title = |row: &SampleRow| {
            row.shape.filled <= MOST_CELLS_OF_A_TITLE && row.shape.filled < last.shape.filled
        };
        last.is_cut && above.iter().all(is_title)
    })
}
