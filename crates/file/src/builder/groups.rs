//! Turns sorted entries into one record for each key, applying the rule for repeated keys.

use std::io;

use super::{
    entry::{Entry, Role},
    options::Duplicates,
    scratch::{CHUNK, Scratch},
    sorter::Sorter,
    value::Value,
};
use crate::{Error, coding::push_varint, stored::Kind, v2::record};

/// What is stored for one key.
#[derive(Debug)]
pub(super) struct Group<'a> {
    pub hash: u64,
    pub key: &'a [u8],
    pub kind: Kind,
    /// A list of values if there are several.
    pub value: Value<'a>,
    pub counts: Counts,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Counts {
    pub values: u64,
    /// Their bytes, without the numbers that a list has between them.
    pub bytes: u64,
    /// Where the first one ends.
    pub first_end: u64,
}

impl<'a> Group<'a> {
    #[inline]
    pub fn one(hash: u64, key: &'a [u8], role: Role, value: Value<'a>) -> Self {
        let counts = Counts { values: 1, bytes: value.len(), first_end: value.len() };
        Self { hash, key, kind: role.kind(), value, counts }
    }

    #[inline]
    fn of(entry: Entry<'a>) -> Self {
        Self::one(entry.hash(), entry.key(), entry.role(), entry.value())
    }

    #[inline]
    pub fn record_len(&self) -> u64 {
        record::length(self.key.len(), self.kind, self.value.len())
    }
}

/// A key's values, each after its length. A long list grows at the end of the long values.
#[derive(Default)]
struct List {
    counts: Counts,
    tail: Vec<u8>,
    written_from: Option<u64>,
}

impl List {
    fn push(&mut self, entry: Entry, long_values: &mut Scratch) -> io::Result<()> {
        let value = entry.value();
        push_varint(&mut self.tail, record::item(value.len(), entry.role().kind()));
        if self.counts.values == 0 {
            self.counts.first_end = self.tail.len() as u64 + value.len();
        }
        self.counts.values += 1;
        self.counts.bytes += value.len();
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
    let (mut held, mut list, kept) = (Vec::new(), List::default(), long_values.len());
    let mut release = |entry: Entry, list: &mut List, long_values: &mut Scratch| {
        if entry.role() == Role::Removal {
            return Ok(());
        }
        if list.counts.values == 0 {
            return take(&Group::of(entry), long_values);
        }
        let mut list = std::mem::take(list);
        list.push(entry, long_values)?;
        let (kind, counts) = (Kind::List, list.counts);
        let value = list.whole(long_values)?;
        take(&Group { kind, value, counts, ..Group::of(entry) }, long_values)?;
        long_values.forget_after(kept);
        Ok(())
    };
    sorter.scan(|entry| {
        if !held.is_empty() {
            let before = Entry::first_of(&held);
            match duplicates {
                _ if !entry.has_key_of(before) => release(before, &mut list, long_values)?,
                _ if before.role() == Role::Removal => return Ok(()),
                Duplicates::Error => return Err(Error::DuplicateKey { key: entry.key().to_vec() }),
                Duplicates::First => return Ok(()),
                Duplicates::Last => {}
                Duplicates::All => list.push(before, long_values)?,
            }
        }
        entry.bytes().clone_into(&mut held);
        Ok(())
    })?;
    if held.is_empty() { Ok(()) } else { release(Entry::first_of(&held), &mut list, long_values) }
}

/// The same without holding entries back, which fails at the first key that is repeated.
pub(super) fn scan_distinct(
    sorter: &Sorter,
    long_values: &Scratch,
    mut take: impl FnMut(&Group, &Scratch) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut hash, mut key) = (None, Vec::new());
    sorter.scan(|entry| {
        if hash.replace(entry.hash()) == Some(entry.hash()) && key == entry.key() {
            return Err(Error::DuplicateKey { key: std::mem::take(&mut key) });
        }
        entry.key().clone_into(&mut key);
        take(&Group::of(entry), long_values)
    })
}
