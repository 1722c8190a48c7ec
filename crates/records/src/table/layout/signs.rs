//! Scores the evidence for a delimiter when several would split the rows evenly.
//!
//! A character is either the delimiter or text within a cell, and the characters around it suggest
//! which. `tests/records/layouts.rs` has a case for each kind of evidence.

use std::collections::BTreeSet;

use crate::{
    delimiter::Delimiter,
    request::Request,
    table::sample::{Sample, SampleRow},
};

/// The lead in [`score`] that makes a reading likely. Less is a tie.
pub const MARGIN: i32 = 2;

/// `field` is all the readings that compete.
pub fn score(reading: &Sample, field: &[&Sample], request: &Request) -> i32 {
    let competes = |character| field.iter().any(|it| it.delimiter.is(character));
    let is = |delimiter| reading.delimiter == delimiter;
    let comes_first = in_most_rows(reading, |row| !row.cell(0).contains(competes));
    let is_decimal = is_decimal(reading);
    let frees_numbers = in_most_rows(reading, |row| {
        joints(row).any(|(left, right)| is_number(left) != is_number(right))
    });
    let follows_number = in_most_rows(reading, |row| {
        joints(row).any(|(left, right)| is_number(last_word(left)) && !is_number(first_word(right)))
    });
    let has_fewer_keys =
        field.iter().any(|other| 4 * distinct_keys(reading) <= 3 * distinct_keys(other));
    let is_pair = request.columns.len() == 2 && request.fewest_cells() == 2 && reading.width == 2;
    let signs = [
        // `a,"x;y"`
        (8, reading.is_quoted()),
        // `a, "x;y"`
        (-16, cuts_quotes(reading) && field.iter().any(|it| it.has_padded_quotes())),
        // `1001|Smith, Ann`
        (-8, is_punctuation(reading)),
        // Text seldom holds a tab, and often a list or a key that is joined by pipes.
        (3, is(Delimiter::TAB)),
        (if comes_first { -1 } else { -5 }, is(Delimiter::PIPE)),
        // `us|ca,California` above `us|ny,New York`
        (-2, is(Delimiter::PIPE) && has_fewer_keys),
        // `us|ca,12` and `user|12,Ann`: the items of a list are of one kind, and columns are not.
        (2, !is_decimal && (frees_numbers || follows_number && !is(Delimiter::PIPE))),
        // `a,x;y;z`: a key and a value are wanted.
        (2, is_pair),
        // Keys are plainer than values.
        (1, comes_first),
        // `A1;bolt;1,50`. Semicolons are used where commas are decimal.
        (-1, is_decimal && (competes(';') || !comes_first)),
    ];
    signs.into_iter().filter(|&(_, is_seen)| is_seen).map(|(weight, _)| weight).sum()
}

/// Whether a space follows the delimiter, as in prose.
pub fn is_punctuation(reading: &Sample) -> bool {
    reading.delimiter != Delimiter::TAB
        && in_most_rows(reading, |row| {
            row.shape.has_padded_quotes || joints(row).any(|(_, right)| right.starts_with(' '))
        })
}

/// `a;1,5` has a price, or else a key of two parts and a count, and no sign can tell which.
pub fn may_cut_decimals(commas: &Sample, other: &Sample) -> bool {
    is_decimal(commas)
        && commas.width == other.width
        && other.delimiter != Delimiter::TAB
        && !other.is_quoted()
}

/// Whether the first delimiter of each row stands between an opening quote and its closing one.
pub fn cuts_quotes(reading: &Sample) -> bool {
    reading.regular().all(|row| row.cell(0).matches('"').count() % 2 == 1)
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
    let is_digit = |it: char| it.is_ascii_digit();
    let (whole, fraction) = (last_word(left), first_word(right));
    let after_fraction = fraction.trim_start_matches(is_digit);
    // A point may follow a group of thousands, as in `1,234.50`, and a unit any number.
    let is_grouped = fraction.len() - after_fraction.len() == 3 && after_fraction.starts_with('.');
    let ends_there = !after_fraction.contains(is_digit) || is_grouped;
    whole.ends_with(is_digit) && fraction.starts_with(is_digit) && ends_there
}

/// A number, a price, a date or a time: digits and no letter, nor a delimiter but a number's comma.
fn is_number(text: &str) -> bool {
    text.contains(|it: char| it.is_ascii_digit())
        && !text.contains(|it: char| it.is_alphabetic() || is_delimiter(it) && it != ',')
        && text.match_indices(',').all(|(at, _)| is_within_number(&text[..at], &text[at + 1..]))
}

fn first_word(cell: &str) -> &str {
    cell.split(is_delimiter).next().unwrap_or(cell)
}

fn last_word(cell: &str) -> &str {
    cell.rsplit(is_delimiter).next().unwrap_or(cell)
}

fn is_delimiter(character: char) -> bool {
    Delimiter::USUAL.iter().any(|delimiter| delimiter.is(character))
}

fn distinct_keys(reading: &Sample) -> usize {
    reading.rows.iter().map(|row| row.cell(0)).collect::<BTreeSet<_>>().len()
}
