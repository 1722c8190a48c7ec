//! The columns of a data set, and the rules for changing them.

use std::collections::HashSet;

use crate::{Column, Error, Item, Kind, Reader, key::KeyKind};

#[derive(Debug, Clone, PartialEq)]
pub struct Schema {
    columns: Vec<Column>,
    /// The positions of the key's columns, in the key's order.
    key: Vec<(usize, KeyKind)>,
    /// The positions of the columns that are stored in a value.
    values: Vec<usize>,
    built_with: usize,
}

pub(crate) fn listed(columns: &[Column]) -> String {
    Vec::from_iter(columns.iter().map(|it| format!("'{}'", it.name))).join(", ")
}

impl Schema {
    /// Updates added any columns after the first `built_with`.
    pub fn new(columns: Vec<Column>, key: &[String], built_with: usize) -> Result<Self, Error> {
        let mut names = HashSet::new();
        for (position, column) in columns.iter().enumerate() {
            let name = &column.name;
            if !names.insert(name) {
                return Err(format!("several columns are named '{name}'"));
            }
            if let Some(flaw) = column.flaw(0) {
                return Err(format!(
                    "the column '{name}' has a type that cannot be stored: {flaw}"
                ));
            }
            if position >= built_with && !column.nullable {
                return Err(format!(
                    "the new column '{name}' ({column}) must be nullable, because the existing rows have no value for it"
                ));
            }
        }
        let mut schema = Self { columns, key: Vec::new(), values: Vec::new(), built_with };
        for name in key {
            let position = schema.position(name)?;
            let column = &schema.columns[position];
            let kind = KeyKind::of(column).ok_or_else(|| {
                format!("the key column '{name}' is {column}, but a key must be an integer, a string, binary, a UUID or a date; cast it first")
            })?;
            if schema.is_key(position) {
                return Err(format!("the key names the column '{name}' twice"));
            }
            schema.key.push((position, kind));
        }
        if key.is_empty() || built_with > schema.columns.len() {
            return Err("the schema has no key, or lacks some of its columns".to_owned());
        }
        schema.values = (0..schema.columns.len()).filter(|&it| !schema.is_key(it)).collect();
        Ok(schema)
    }

    /// This schema with any of an update's `given` columns that are new.
    pub fn updated(&self, given: &[Column]) -> Result<Self, Error> {
        for (position, own) in self.columns.iter().enumerate() {
            let (name, mut found) = (&own.name, given.iter().filter(|it| it.name == own.name));
            let is_same_key = |given| {
                self.is_key(position)
                    && KeyKind::of(given) == KeyKind::of(own)
                    && !matches!(own.kind, Kind::FixedBinary { .. })
            };
            match (found.next(), found.next()) {
                (None, _) => {
                    return Err(format!(
                        "the column '{name}' is {own} in the data set, but is missing from the update, which must give whole rows"
                    ));
                }
                (Some(_), Some(_)) => return Err(format!("several columns are named '{name}'")),
                (Some(given), None) if own.accepts(given) || is_same_key(given) => {}
                (Some(given), None) => {
                    return Err(format!(
                        "the column '{name}' is {own} in the data set, but {given} in the update; cast it, or build the data set again"
                    ));
                }
            }
        }
        let new = given.iter().filter(|it| self.position(&it.name).is_err());
        Self::new(
            self.columns.iter().chain(new).cloned().collect(),
            &self.key_names(),
            self.built_with,
        )
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn built_with(&self) -> usize {
        self.built_with
    }

    pub fn key(&self) -> &[(usize, KeyKind)] {
        &self.key
    }

    pub fn key_names(&self) -> Vec<String> {
        self.key.iter().map(|&(position, _)| self.columns[position].name.clone()).collect()
    }

    /// The positions of the columns that are not in the key.
    pub fn values(&self) -> &[usize] {
        &self.values
    }

    fn is_key(&self, position: usize) -> bool {
        self.key.iter().any(|&(own, _)| own == position)
    }

    pub fn position(&self, name: &str) -> Result<usize, Error> {
        let found = self.columns.iter().position(|it| it.name == name);
        found.ok_or_else(|| {
            format!("no column is named '{name}'; the columns are {}", listed(&self.columns))
        })
    }

    /// Calls `take` with the position and the first item of each column in a stored `row`. It must
    /// read the rest of a list or a struct, or [skip](Reader::skip) it.
    #[inline]
    pub fn read_row<'a, E: From<Error>>(
        &self,
        row: &'a [u8],
        mut take: impl FnMut(usize, Item<'a>, &mut Reader<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut reader = Reader::new(row);
        for &position in &self.values {
            // A row ends early if it was written before a column was added.
            let is_absent = position >= self.built_with && reader.is_empty();
            let item =
                if is_absent { Item::Null } else { reader.item(&self.columns[position], false)? };
            take(position, item, &mut reader)?;
        }
        if reader.is_empty() {
            Ok(())
        } else {
            Err("a row is longer than its columns".to_owned().into())
        }
    }

    /// Fails unless the key and any row can be decoded.
    pub fn check(&self, key: &[u8], row: Option<&[u8]>) -> Result<(), Error> {
        self.key_items(key)?;
        row.map_or(Ok(()), |row| {
            self.read_row(row, |position, item, reader| reader.skip(&self.columns[position], item))
        })
    }
}
