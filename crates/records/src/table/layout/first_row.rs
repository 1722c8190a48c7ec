//! Decides whether a table's first row is a header, from how it differs from the rows below.

use std::ops::RangeInclusive;

use crate::{column::are_alike, table::sample::SampleRow};

/// Names that are far likelier to head a column than to be its first value.
const LIKELY_NAMES: [&str; 4] = ["key", "id", "name", "value"];

/// Any one of these may be a key or a value, but beside another name it is a header's.
const COMMON_NAMES: [&str; 6] = ["word", "count", "line", "number", "code", "description"];

/// Words that stand among numbers for one that is missing.
const NOT_NAMES: [&str; 8] = ["na", "n/a", "nan", "nil", "none", "null", "unknown", "inf"];

/// With fewer, a word above numbers is as likely a list of settings: `host,db1 / port,80`.
const FEWEST_NUMBERS_UNDER_A_NAME: usize = 10;

/// Numbers that may head a column.
const YEARS: RangeInclusive<u32> = 1900..=2100;

/// The bytes of a column's name.
const NAME_LENGTHS: RangeInclusive<usize> = 2..=64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FirstRow {
    Header,
    ProbablyHeader,
    /// It has signs of both, or of neither.
    Unknown,
    ProbablyData,
    Data,
}

/// A filled cell of the first row, and the filled cells below it.
struct Column<'a> {
    top: &'a str,
    values: Vec<&'a str>,
}

pub fn judge(top: &SampleRow, below: &[SampleRow]) -> FirstRow {
    let filled = (0..top.cells.len()).filter(|&index| !top.cell(index).is_empty());
    let columns = filled.map(|index| {
        let values = below.iter().map(|row| row.cell(index)).filter(|value| !value.is_empty());
        Column { top: top.cell(index), values: values.collect() }
    });
    let columns: Vec<_> = columns.filter(|column| !column.is_mute()).collect();
    let count_among = |names: &[&str]| names.iter().filter(|name| top.has(name)).count();

    let has_name = columns.iter().any(Column::is_named);
    let has_value = columns.iter().any(Column::starts_with_value);
    let has_two_names = count_among(&LIKELY_NAMES) + count_among(&COMMON_NAMES) >= 2;
    let heads_numbers = columns.iter().any(Column::heads_numbers) && count_among(&NOT_NAMES) == 0;
    let has_number = columns.iter().any(|column| is_number(column.top));
    if (has_two_names || heads_numbers) && !has_value && !has_number {
        return FirstRow::Header;
    }
    // An index column has no name, as in `,0` above `0,17`.
    let lacks_index = top.cell(0).is_empty() && below.iter().any(|row| !row.cell(0).is_empty());
    let is_no_name = |it: &Column| has_digit(it.top) || !NAME_LENGTHS.contains(&it.top.len());
    match (has_name, has_value) {
        (true, false) => FirstRow::ProbablyHeader,
        (false, true) if columns.iter().any(Column::is_surely_value) && !lacks_index => {
            FirstRow::Data
        }
        (false, true) => FirstRow::ProbablyData,
        (false, false) if below.is_empty() && columns.iter().any(is_no_name) => FirstRow::Data,
        _ => FirstRow::Unknown,
    }
}

impl Column<'_> {
    fn all(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.values.is_empty() && self.values.iter().all(|value| test(value))
    }

    /// `co2` above `354` is a name, and `E12` there is a code, so such a column tells nothing.
    fn is_mute(&self) -> bool {
        self.starts_with_value()
            && !self.shares_pattern()
            && !is_number(self.top)
            && self.all(is_number)
    }

    /// Whether the top is a usual name, a word above values with digits, or text above numbers.
    fn is_named(&self) -> bool {
        let stands_out = |test: fn(&str) -> bool| !test(self.top) && self.all(test);
        LIKELY_NAMES.iter().any(|name| are_alike(self.top, name))
            || stands_out(has_digit)
            || stands_out(is_number)
    }

    fn heads_numbers(&self) -> bool {
        self.top.starts_with(char::is_alphabetic)
            && self.values.len() >= FEWEST_NUMBERS_UNDER_A_NAME
            && self.all(is_number)
    }

    /// Whether the top has digits, and the pattern or the length of the values below it.
    fn starts_with_value(&self) -> bool {
        has_digit(self.top)
            && self.all(has_digit)
            && (self.shares_pattern() || self.all(|value| value.len() == self.top.len()))
    }

    /// The same, unless the top may be a name all the same, such as `2020` or `col1`.
    fn is_surely_value(&self) -> bool {
        let is_year = |cell: &str| cell.parse().is_ok_and(|number| YEARS.contains(&number));
        let stem = self.top.trim_end_matches(|it: char| it.is_ascii_digit());
        let is_numbered_word = stem.starts_with(char::is_alphabetic) && !has_digit(stem);
        let may_be_name =
            is_year(self.top) && !self.all(is_year) || is_numbered_word && !self.shares_pattern();
        self.starts_with_value() && !may_be_name
    }

    fn shares_pattern(&self) -> bool {
        self.values.iter().any(|value| pattern(value).eq(pattern(self.top)))
    }
}

fn is_number(cell: &str) -> bool {
    has_digit(cell) && cell.parse::<f64>().is_ok()
}

fn has_digit(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
}

/// What stands between the runs of digits.
fn pattern(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|it: char| it.is_ascii_digit()).filter(|part| !part.is_empty())
}
