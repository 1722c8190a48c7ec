//! Chooses the columns of the key and the value.

use super::header::beyond_sample;
use crate::{
    column::{Column, Selector, are_alike},
    delimiter::Delimiter,
    error::{Error, excerpt, listed},
    message::{Message, message},
    parameter::{
        DELIMITER, HEADER, INPUT_FORMAT, KEY_COLUMN, NO_HEADER, Parameter, VALUE_COLUMN, WHOLE_ROW,
    },
    request::Request,
    summary::{Certainty, Choice},
    table::sample::{Sample, SampleRow},
};

struct Table<'a> {
    sample: &'a Sample,
    header: Option<&'a SampleRow>,
    /// The header, if any, and the data.
    rows: &'a [SampleRow],
}

/// Also returns whether a column was chosen on the ground that there are only two.
pub fn choose(
    sample: &Sample,
    header: Option<usize>,
    request: &Request,
) -> Result<(Choice<Vec<usize>>, bool), Error> {
    let rows = &sample.rows[header.unwrap_or(0)..];
    let table = Table { sample, header: header.map(|_| &rows[0]), rows };
    table.choose(request).map_err(|cause| Error::at(rows[0].shape.line, cause))
}

impl Table<'_> {
    fn choose(&self, request: &Request) -> Result<(Choice<Vec<usize>>, bool), Message> {
        let find = |column: &Column| match column.selector {
            Some(selector) => self.select(selector, &column.parameter).map(Some),
            None if request.is_storing() => Ok(self.named_by_role(column)),
            None => self.only_column(column).map(Some),
        };
        let found = request.columns.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let given = request.columns.iter().filter(|column| column.selector.is_some()).count();
        Ok(match found[..] {
            [None] => {
                let is_first = self.sample.width == 1 || self.sample.delimiter == Delimiter::Blanks;
                (Certainty::clear_if(is_first).of(vec![0]), false)
            }
            [key, value] if found.contains(&None) => {
                let pair = self.by_position(key, value)?;
                // `id,key` is as likely to hold keys of another sort, under ids.
                (Certainty::clear_if(pair == [0, 1] || given > 0).of(pair.into()), true)
            }
            _ => {
                let certainty =
                    if given == found.len() { Certainty::Given } else { Certainty::Clear };
                (certainty.of(found.into_iter().flatten().collect()), false)
            }
        })
    }

    /// The one column that the header calls `key`, or `value`.
    fn named_by_role(&self, column: &Column) -> Option<usize> {
        match self.named(|cell| are_alike(cell, column.role))[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    fn named(&self, is_name: impl Fn(&str) -> bool) -> Vec<usize> {
        let names = self.header.map_or(&[][..], SampleRow::whole_cells);
        (0..names.len()).filter(|&index| is_name(names[index].trim())).collect()
    }

    /// Of two columns the key is the first, and where one is known the other is left.
    fn by_position(&self, key: Option<usize>, value: Option<usize>) -> Result<[usize; 2], Message> {
        let mut regular = self.rows.iter().filter(|row| row.shape.cells == self.sample.width);
        let wide_row = regular.find(|row| row.shape.extent > 2);
        let is_wide = wide_row.is_some();
        let parameters = match (key, value) {
            (None, None) if !is_wide => return Ok([0, 1]),
            (Some(key @ 0..2), _) if !is_wide => return Ok([key, 1 - key]),
            (_, Some(value @ 0..2)) if !is_wide => return Ok([1 - value, value]),
            (None, None) => message!("{} and {}, or {}", KEY_COLUMN, VALUE_COLUMN, WHOLE_ROW),
            (None, _) => KEY_COLUMN.into(),
            (Some(_), _) => message!("{} or {}", VALUE_COLUMN, WHOLE_ROW),
        };
        Err(message!(
            "there are more than two columns ({}), split at {}; say which to store with {}, or \
             check {}",
            listed(&wide_row.unwrap_or(&self.rows[0]).cells),
            self.sample.delimiter,
            parameters,
            DELIMITER
        ))
    }

    fn only_column(&self, Column { role, parameter, .. }: &Column) -> Result<usize, Message> {
        let is_used = |&index: &usize| self.rows.iter().any(|row| !row.cell(index).is_empty());
        let width = self.sample.width.max(self.header.map_or(0, |row| row.shape.cells));
        match (0..width).filter(is_used).collect::<Vec<_>>()[..] {
            _ if self.sample.delimiter == Delimiter::Blanks => Ok(0),
            [only] => Ok(only),
            _ => Err(message!(
                "there are several columns ({}); say which holds the {} with {}, or take whole \
                 lines with {}",
                listed(&self.rows[0].cells),
                role,
                parameter,
                INPUT_FORMAT.with("lines")
            )),
        }
    }

    fn select(&self, selector: &Selector, parameter: &Parameter) -> Result<usize, Message> {
        let (name, top) = (selector.name.as_deref(), &self.rows[0]);
        let exact = self.named(|cell| Some(cell) == name);
        let alike = || self.named(|cell| name.is_some_and(|name| are_alike(cell, name)));
        let named = if exact.is_empty() { alike() } else { exact };
        let may_exist =
            |&number: &usize| top.is_cut || self.rows.iter().any(|row| number <= row.shape.cells);
        match (&named[..], selector.number.filter(may_exist)) {
            (&[], Some(number)) => Ok(number - 1),
            (&[index], None) => Ok(index),
            (_, Some(number)) if named.contains(&(number - 1)) => Ok(number - 1),
            (&[index, ..], Some(number)) => Err(message!(
                "{} is both a column's number and the name of column {}; give {} or {}",
                number,
                index + 1,
                parameter.with(format!("number:{number}")),
                parameter.with(format!("name:{number}"))
            )),
            (&[one, other, ..], None) => Err(message!(
                "columns {} and {} are both named {}; give {} the number of one",
                one + 1,
                other + 1,
                excerpt(top.cell(one)),
                parameter
            )),
            (&[], None) if selector.number.is_none() && self.header.is_none() => Err(message!(
                "with {} no column is named {}; give {} a number",
                NO_HEADER,
                selector.to_string(),
                parameter
            )),
            (&[], None) if top.is_cut => Err(beyond_sample(selector.to_string())),
            (&[], None) => Err(message!(
                "there is no {} in {}, split at {}; check {}, {} and {}",
                selector.to_string(),
                listed(&top.cells),
                self.sample.delimiter,
                parameter,
                DELIMITER,
                HEADER
            )),
        }
    }
}
