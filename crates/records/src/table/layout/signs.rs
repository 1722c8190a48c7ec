//! What speaks for one delimiter where several cut the rows evenly.
//!
//! A character is either a delimiter or text within the cells of another, and what stands around
//! it tells which. `tests/layouts.rs` has a case for each sign.

use crate::{
    delimiter::Delimiter,
    request::Request,
    table::sample::{Sample, SampleRow},
};

/// The lead in [`score`] that makes a reading likely. Less is a tie.
pub const MARGIN: i32 = 2;

/// `field` is all the readings that compete.
pub fn score(reading: &Sample, field: &[&Sample], request: &Request) -> i32 {
    let is_delimiter = |character| field.iter().any(|it| it.delimiter.is(character));
    let is = |delimiter| reading.delimiter == delimiter;
    let comes_first = in_most_rows(reading, |row| !row.cell(0).contains(is_delimiter));
    let parts_kinds = in_most_rows(reading, |row| {
        joints(row).any(|(left, right)| {
            let last_word = left.rsplit(is_delimiter).next().unwrap_or(left);
            let first_word = right.split(is_delimiter).next().unwrap_or(right);
            is_numeric(last_word) != is_numeric(first_word) && !is_within_number(left, right)
        })
    });
    let is_pair = request.columns.len() == 2 && request.fewest_cells() == 2 && reading.width == 2;
    let signs = [
        // `a,"x;y"`
        (8, reading.is_quoted()),
        // `1001|Smith, Ann`
        (-4, is_punctuation(reading)),
        // Text seldom holds a tab, and often a list joined by pipes.
        (3, is(Delimiter::TAB)),
        (-1, is(Delimiter::PIPE)),
        // `us|ca,12`: a number beside a word is another column, and not another item of a list.
        (2, parts_kinds),
        // `a,x;y;z`: a key and a value are wanted. But `a,b,x|y` is no pair.
        (2, is_pair && (comes_first || !is(Delimiter::PIPE))),
        // Keys are plainer than values.
        (1, comes_first),
        // `A1;bolt;1,50`. Semicolons are used where commas are decimal.
        (-1, is_decimal(reading) && (is_delimiter(';') || !comes_first)),
    ];
    signs.into_iter().filter(|&(_, is_seen)| is_seen).map(|(weight, _)| weight).sum()
}

/// Whether a space follows the delimiter, as in prose.
pub fn is_punctuation(reading: &Sample) -> bool {
    reading.delimiter != Delimiter::TAB
        && in_most_rows(reading, |row| joints(row).all(|(_, right)| right.starts_with(' ')))
}

/// `a;1,5` has a price, or else a key of two parts and a count, and no sign can tell which.
pub fn may_cut_decimals(commas: &Sample, other: &Sample) -> bool {
    is_decimal(commas)
        && commas.width == other.width
        && other.delimiter != Delimiter::TAB
        && !other.is_quoted()
}

/// Whether there are tabs, and all lie in rows with quoted cells.
pub fn quotes_its_tabs(reading: &Sample) -> bool {
    let has_tab = |cells: &[String]| cells.iter().any(|cell| cell.contains('\t'));
    let is_enclosed = |row: &SampleRow| {
        let opens_quoted = row.shape.first_byte == Some(b'"');
        row.shape.has_quoted_cell
            && row.shape.flaw.is_none()
            && (opens_quoted || !has_tab(&row.cells[..1]))
    };
    let mut with_tabs = reading.rows.iter().filter(|row| has_tab(&row.cells)).peekable();
    with_tabs.peek().is_some() && with_tabs.all(is_enclosed)
}

fn is_decimal(reading: &Sample) -> bool {
    reading.delimiter == Delimiter::COMMA
        && in_most_rows(reading, |row| {
            joints(row).all(|(left, right)| is_within_number(left, right))
        })
}

fn in_most_rows(reading: &Sample, test: impl Fn(&SampleRow) -> bool) -> bool {
    2 * reading.regular().filter(|row| test(row)).count() > reading.regular().count()
}

/// The cells on both sides of each delimiter.
fn joints(row: &SampleRow) -> impl Iterator<Item = (&str, &str)> {
    row.cells.windows(2).map(|pair| (pair[0].as_str(), pair[1].as_str()))
}

fn is_within_number(left: &str, right: &str) -> bool {
    left.ends_with(|it: char| it.is_ascii_digit())
        && right.starts_with(|it: char| it.is_ascii_digit())
}

/// Whether a digit comes before any letter, as in a number, a price or a date.
fn is_numeric(word: &str) -> bool {
    word.chars().find(|it| it.is_alphanumeric()).is_some_and(|it| it.is_ascii_digit())
}
