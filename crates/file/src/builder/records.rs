//! Everything that has been added to a builder.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use super::{
    census::Census,
    entry::Role,
    groups::{self, Group},
    options::{BuildOptions, Duplicates},
    scratch::Scratch,
    sorter::Sorter,
    value::Value,
};
use crate::{Error, Reader, coding};

pub(super) struct Records {
    memory: u64,
    folder: PathBuf,
    duplicates: Duplicates,
    pub seed: u64,
    pub sorter: Sorter,
    pub long_values: Scratch,
    /// Right as long as no key is repeated or removed, or once they have been recounted.
    pub census: Census,
    has_removals: bool,
    is_recounted: bool,
}

impl Records {
    pub fn new(options: &BuildOptions, folder: &Path) -> Result<Self, Error> {
        Ok(Self {
            memory: options.memory,
            folder: folder.to_owned(),
            duplicates: options.duplicates,
            seed: options.seed,
            sorter: Sorter::new(options.memory, folder)?,
            long_values: Scratch::new(folder)?,
            census: Census::new(),
            has_removals: false,
            is_recounted: false,
        })
    }

    #[inline(always)]
    pub fn push(&mut self, key: &[u8], role: Role, value: Value) -> Result<(), Error> {
        let group = Group::one(coding::hash(key, self.seed), key, role, value);
        let digest = group.value.digest(group.hash, &self.long_values)?;
        self.sorter.push(group.hash, key, role, &group.value)?;
        self.census.add(&group, digest);
        self.has_removals |= role == Role::Removal;
        Ok(())
    }

    /// After the sorter has finished: whether the census is already known to be wrong.
    pub fn is_miscounted(&self) -> bool {
        !self.is_recounted && (self.has_removals || self.sorter.has_repeats)
    }

    /// Whether a scan that met a repeated key would succeed after a recount.
    pub fn may_recount(&self) -> bool {
        !self.is_recounted && self.duplicates != Duplicates::Error
    }

    /// Takes the census again by the rule for repeated keys, and shows `see` each key's record.
    pub fn recount(
        &mut self,
        mut see: impl FnMut(&Group, &Scratch) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut census = Census::new();
        self.is_recounted = true;
        self.scan(|group, long_values| {
            census.add(group, group.value.digest(group.hash, long_values)?);
            see(group, long_values)
        })?;
        self.census = census;
        Ok(())
    }

    /// Hands `take` the record of each key in order. Before a recount, a repeated key is an error.
    pub fn scan(
        &mut self,
        take: impl FnMut(&Group, &Scratch) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self.is_recounted {
            true => groups::scan(&self.sorter, self.duplicates, &mut self.long_values, take),
            false => groups::scan_distinct(&self.sorter, &self.long_values, take),
        }
    }

    /// Each key's hash and the length of its record, where that is at hand.
    pub fn outline(&self) -> Option<impl Iterator<Item = (u64, u64)>> {
        self.sorter.outline().filter(|_| !self.has_removals)
    }

    /// Lets the next scan use up what is on disk, which halves the disk and the cache that a build
    /// takes. That is done only where the scan will fail for good, or write a file from which the
    /// records can be [restored](Self::restore). Returns whether they are.
    pub fn scan_only_once(&mut self) -> bool {
        !self.is_recounted
            && self.duplicates == Duplicates::Error
            && self.long_values.len() == 0
            && self.sorter.scan_only_once()
    }

    /// Takes the records back from the `file` that they were written to, without compression.
    pub fn restore(&mut self, file: &File) -> Result<(), Error> {
        (self.sorter, self.census) = (Sorter::new(self.memory, &self.folder)?, Census::new());
        let (folder, mut bytes) = (self.folder.clone(), Vec::new());
        Reader::new(file)?.stream(self.memory / 8, &folder, |key, length, value| {
            bytes.resize(length as usize, 0);
            value.read_exact(&mut bytes)?;
            self.push(key, Role::Plain, Value::Short(&bytes))
        })?;
        self.sorter.finish()
    }

    /// Sorts the records again, by another hash.
    pub fn reseed(&mut self) -> Result<(), Error> {
        self.seed = coding::hash(&self.seed.to_le_bytes(), self.census.digest);
        self.refill(|records, old| {
            old.scan(|entry| records.push(entry.key(), entry.role(), entry.value()))
        })
    }

    /// Starts again with no entries, and lets `fill` push new ones as it reads the old.
    pub fn refill(
        &mut self,
        fill: impl FnOnce(&mut Self, &Sorter) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.sorter.make_room()?;
        let new = Sorter::new(self.memory / 2, &self.folder)?;
        let old = std::mem::replace(&mut self.sorter, new);
        let keys = std::mem::replace(&mut self.census, Census::new()).keys;
        fill(self, &old)?;
        drop(old);
        self.sorter.finish()?;
        self.is_recounted = false;
        if self.census.keys == keys { Ok(()) } else { self.recount(|_, _| Ok(())) }
    }
}
