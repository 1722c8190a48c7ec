//! Builds the notes about a layout that was guessed.

use crate::{
    error::{excerpt, listed},
    message::{Message, message},
    parameter::{DELIMITER, HEADER, KEY_COLUMN, NO_HEADER, SKIP_LINES},
    request::Request,
    summary::{Certainty, Layout},
    table::sample::SampleRow,
};

pub fn of_title(title: &SampleRow, header: &SampleRow) -> Message {
    let title = excerpt(title.cells.join(" ").trim());
    message!("skipped the title {} above the header on line {}", title, header.shape.line)
}

pub fn of_rival_header(row: &SampleRow) -> Message {
    let (line, cells) = (row.shape.line, listed(&row.cells));
    message!(
        "{} takes the first row, so line {} ({}) is read as data; if that is the header, give {}",
        HEADER,
        line,
        cells,
        SKIP_LINES.with(line - 1)
    )
}

/// All that was chosen, and the flags for whatever is in doubt. `top` is the table's first row.
pub fn of_layout(layout: &Layout, top: &SampleRow, has_title: bool, request: &Request) -> Message {
    let has_header = layout.header.value.is_some();
    let first_row = format!("line {} ({}) is taken as", top.shape.line, listed(&top.cells));
    let first_row = match has_header {
        true => format!("{first_row} the header"),
        false => format!("there is no header, so {first_row} data"),
    };
    let columns = request.columns.iter().zip(&layout.columns.value).map(|(column, &index)| {
        let name = Some(top.cell(index)).filter(|name| has_header && !name.is_empty());
        let name = name.map(|name| format!(" ({})", excerpt(name))).unwrap_or_default();
        format!("the {} is column {}{name}", column.role, index + 1)
    });
    let whole_row = request.whole_row.map(|_| "the value is the whole row".to_owned());
    let columns = columns.chain(whole_row).collect::<Vec<_>>().join(" and ");

    let header_advice = match (has_header, request.name()) {
        (true, Some(_)) if has_title => {
            message!("give {} and {} to confirm the header", SKIP_LINES, HEADER)
        }
        (true, Some(_)) => message!("give {} to confirm the header", HEADER),
        (true, None) => message!("if that line is data, give {}", NO_HEADER),
        (false, _) => {
            message!("give {} if that line names the columns, or {} to confirm", HEADER, NO_HEADER)
        }
    };
    let advice = [
        (layout.delimiter.certainty, message!("for another character, give {}", DELIMITER)),
        (layout.header.certainty, header_advice),
        (layout.columns.certainty, message!("for other columns, give {}", KEY_COLUMN)),
    ];
    let advice = advice.into_iter().filter(|&(certainty, _)| certainty == Certainty::Likely);
    let chosen = format!("cells are split at {}; {first_row}; {columns}", layout.delimiter.value);
    advice.fold(chosen.into(), |note, (_, advice)| message!("{}; {}", note, advice))
}
