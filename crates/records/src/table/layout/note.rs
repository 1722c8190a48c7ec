//! Telling the user of a layout that could be wrong.

use crate::{
    error::{excerpt, listed},
    request::Request,
    summary::{Certainty, Layout},
    table::sample::SampleRow,
};

pub fn of_title(title: &SampleRow, header: &SampleRow) -> String {
    let title = excerpt(title.cells.join(" ").trim());
    format!("skipped the title {title} above the header on line {}", header.shape.line)
}

pub fn of_rival_header(row: &SampleRow) -> String {
    let (line, cells) = (row.shape.line, listed(&row.cells));
    format!(
        "--header takes the first row, so line {line} ({cells}) is read as data; if that is the \
         header, give --skip-lines {}",
        line - 1
    )
}

/// All that was chosen, and the flags for whatever is in doubt. `top` is the table's first row.
pub fn of_layout(layout: &Layout, top: &SampleRow, has_title: bool, request: &Request) -> String {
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
        (true, Some(_)) if has_title => "give --skip-lines and --header to confirm the header",
        (true, Some(_)) => "give --header to confirm the header",
        (true, None) => "if that line is data, give --no-header",
        (false, _) => "give --header if that line names the columns, or --no-header to confirm",
    };
    let advice = [
        (layout.delimiter.certainty, "for another character, give --delimiter"),
        (layout.header.certainty, header_advice),
        (layout.columns.certainty, "for other columns, give --key-column"),
    ];
    let advice = advice.into_iter().filter(|&(certainty, _)| certainty == Certainty::Likely);
    let chosen = format!("cells are split at {}; {first_row}; {columns}", layout.delimiter.value);
    advice.fold(chosen, |note, (_, advice)| note + "; " + advice)
}
