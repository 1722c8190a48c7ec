//! The candidate table sizes for a set of records, and the test of whether one met the budget.

use super::budget::Budget;
use crate::v2::{Header, Tally};

/// A table to try.
#[derive(Debug, Clone, Copy)]
pub(super) struct Choice {
    pub buckets: u64,
    /// The fewest and the most pages in a read.
    pub read_pages: (u64, u64),
    /// In the table, spare ones included.
    pub most_pages: u64,
}

#[derive(Debug)]
pub(super) struct Plan {
    /// Without what depends on the choice, the seed or the writing.
    pub header: Header,
    pub budget: Budget,
    /// Longer ones spill.
    pub longest_record: u64,
    /// Whether the first choice is to be written without a trial.
    pub is_large: bool,
    /// The best first.
    pub choices: Vec<Choice>,
    /// For keys that fit none of those under any seed.
    pub last_resorts: Vec<Choice>,
}

impl Plan {
    pub fn header(&self, choice: Choice) -> Header {
        Header { buckets: choice.buckets, read_pages: choice.read_pages.1, ..self.header }
    }

    pub fn tally(&self, choice: Choice) -> Tally {
        Tally::new(self.header.geometry(), choice.buckets)
    }

    /// The fewest pages in a read with which that table will do, if it will.
    pub fn read_pages(&self, choice: Choice, tally: &Tally) -> Option<u64> {
        let (needs, (fewest, most)) = (tally.needs(), choice.read_pages);
        let pages = (fewest..=most).find(|&pages| self.budget.is_met(&needs, pages));
        pages.filter(|_| tally.pages() <= choice.most_pages)
    }
}
