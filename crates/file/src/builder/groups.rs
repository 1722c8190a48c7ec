//! From sorted entries to one record for each key.

use std::io;

use super::{
    Duplicates,
    entry::Entry,
    scratch::{CHUNK, Scratch},
    sorter::Sorter,
    value::Value,
};
use crate::{Error, format::record};

/// What is stored for one key.
#[derive(Debug)]
pub(super) struct Group<'a> {
    pub hash: u64,
    pub key: &'a [u8],
    /// A list of values if there are several.
    pub value: Value<'a>,
    pub values: u64,
}

impl Group<'_> {
    pub fn record_len(&self) -> u64 {
        record::length(self.key.len(), self.values > 1, self.value.len())
    }
}

/// A key's values, each after its length. A long list grows at the end of the long values.
#[derive(Default)]
struct List {
    values: u64,
    tail: Vec<u8>,
    written_from: Option<u64>,
}

impl List {
    fn push(&mut self, value: Value, long_values: &mut Scratch) -> io::Result<()> {
        self.values += 1;
        record::push_varint(&mut self.tail, value.len());
        match value {
            Value::Short(bytes) => {
                self.tail.extend_from_slice(bytes);
                if self.tail.len() > CHUNK { self.write(long_values) } else { Ok(()) }
            }
            Value::Long(range) => {
                self.write(long_values).and_then(|()| long_values.append_from_within(range))
            }
        }
    }

    fn write(&mut self, long_values: &mut Scratch) -> io::Result<()> {
        self.written_from.get_or_insert(long_values.len());
        long_values.append(&self.tail)?;
        self.tail.clear();
        Ok(())
    }

    fn whole(&mut self, long_values: &mut Scratch) -> io::Result<Value<'_>> {
        let Some(start) = self.written_from else { return Ok(Value::Short(&self.tail)) };
        self.write(long_values)?;
        Ok(Value::Long(start..long_values.len()))
    }
}

/// Hands `take` the record of each key, in order.
pub(super) fn scan(
    sorter: &Sorter,
    duplicates: Duplicates,
    long_values: &mut Scratch,
    mut take: impl FnMut(&Group, &Scratch) -> Result<(), Error>,
) -> Result<(), Error> {
    // An entry is held back until the next shows whether its key is repeated.
    let (mut held, mut list) = (Vec::new(), List::default());
    let mut release = |entry: Entry, list: &mut List, long_values: &mut Scratch| {
        let (hash, key) = (entry.hash(), entry.key());
        if list.values == 0 {
            return take(&Group { hash, key, value: entry.value(), values: 1 }, long_values);
        }
        let mut list = std::mem::take(list);
        list.push(entry.value(), long_values)?;
        let values = list.values;
        take(&Group { hash, key, value: list.whole(long_values)?, values }, long_values)
    };
    sorter.scan(|entry| {
        if !held.is_empty() {
            let before = Entry::first_of(&held);
            match duplicates {
                _ if !entry.has_key_of(before) => release(before, &mut list, long_values)?,
                Duplicates::Error => return Err(Error::DuplicateKey { key: entry.key().to_vec() }),
                Duplicates::First => return Ok(()),
                Duplicates::Last => {}
                Duplicates::All => list.push(before.value(), long_values)?,
            }
        }
        entry.bytes().clone_into(&mut held);
        Ok(())
    })?;
    if held.is_empty() { Ok(()) } else { release(Entry::first_of(&held), &mut list, long_values) }
}
