//! Collects the names of a line's fields, for error messages.

use crate::error::listed;

/// A longer name is passed over, and matches no column.
pub const LONGEST_NAME: usize = 1 << 20;

/// Enough to count the fields of any sane record.
const MOST_NAMES: usize = 1 << 12;

#[derive(Default)]
pub struct Names {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Names {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    pub fn push(&mut self, name: &[u8]) {
        if self.bytes.len() < LONGEST_NAME && self.ends.len() < MOST_NAMES {
            self.bytes.extend_from_slice(name);
            self.ends.push(self.bytes.len());
        }
    }

    pub fn only(&self) -> Option<String> {
        (self.ends.len() == 1).then(|| String::from_utf8_lossy(&self.bytes).into_owned())
    }

    pub fn listed(&self) -> Option<String> {
        let starts = [&0].into_iter().chain(&self.ends);
        let names = starts.zip(&self.ends).map(|(&start, &end)| &self.bytes[start..end]);
        (!self.ends.is_empty()).then(|| listed(names))
    }
}
