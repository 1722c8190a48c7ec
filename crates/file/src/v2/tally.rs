//! Computes the position of each record without writing it, which gives the exact cost of lookups.

use super::{
    page::{Geometry, SLOT_LEN},
    summary::{STEPS, Tails, WHOLE},
};
use crate::coding;

/// Takes the records in the order of their hashes. Pages are counted from the table's first.
#[derive(Debug)]
pub(crate) struct Tally {
    buckets: u64,
    room: u64,
    /// Where the last record starts and ends, and the bytes in use in the latter.
    start: u64,
    end: u64,
    used: u64,
    /// The keys that need 1, 2, … pages.
    hits: Vec<u64>,
    /// The differences between the misses that need more than 0, 1, … pages, where a page's hashes
    /// count as [`WHOLE`].
    misses: Vec<i128>,
}

impl Tally {
    pub fn new(geometry: Geometry, buckets: u64) -> Self {
        let (room, misses) = (geometry.room(), vec![0; 2]);
        Self { buckets, room, start: 0, end: 0, used: 0, hits: Vec::new(), misses }
    }

    /// Places a record or a spill of `length` bytes, and returns the page where it starts.
    #[inline]
    pub fn add(&mut self, hash: u64, length: u64) -> u64 {
        let (home, through) = coding::home(hash, self.buckets);
        if home > self.end || self.used + SLOT_LEN >= self.room {
            (self.end, self.used) = (home.max(self.end + 1), 0);
        }
        for page in self.start.max(home)..self.end {
            self.pass(page, home, through);
        }
        (self.start, self.used) = (self.end, self.used + SLOT_LEN + length);
        while self.used > self.room {
            (self.end, self.used) = (self.end + 1, self.used - self.room);
        }
        let beyond_home = (self.end - home) as usize;
        if beyond_home >= self.hits.len() {
            self.hits.resize(beyond_home + 1, 0);
        }
        self.hits[beyond_home] += 1;
        self.start
    }

    /// The misses from this hash on, with homes up to `page`, go past it.
    fn pass(&mut self, page: u64, home: u64, through: u32) {
        let nearest = (page + 1 - page.min(self.buckets - 1)) as usize;
        let farthest = (page + 1 - home) as usize;
        self.misses.resize(self.misses.len().max(farthest + 2), 0);
        self.misses[nearest] += i128::from(WHOLE);
        self.misses[farthest] -= i128::from(through);
        self.misses[farthest + 1] -= i128::from(WHOLE) - i128::from(through);
    }

    /// The table's, spare ones included.
    pub fn pages(&self) -> u64 {
        self.buckets.max(self.end + 1)
    }

    /// Those of hits and of misses.
    pub fn needs(&self) -> [Needs; 2] {
        let mut left: u64 = self.hits.iter().sum();
        let hits = self.hits.iter().map(|count| {
            left -= count;
            u128::from(left + count)
        });
        let mut sum = 0;
        let misses = self.misses[1..].iter().map(|difference| {
            sum += difference;
            sum as u128
        });
        let all = u128::from(self.buckets) * u128::from(WHOLE);
        [Needs(hits.collect()), Needs([all].into_iter().chain(misses).collect())]
    }

    pub fn tails(&self) -> Tails {
        Tails(self.needs().map(|needs| {
            let share = |pages| (needs.beyond(pages) * u128::from(WHOLE)).div_ceil(needs.all());
            STEPS.map(|pages| u32::try_from(share(pages)).unwrap_or(u32::MAX))
        }))
    }
}

/// How many lookups need more than 0, 1, 2, … pages of the table.
#[derive(Debug)]
pub(crate) struct Needs(Vec<u128>);

impl Needs {
    fn all(&self) -> u128 {
        self.beyond(0).max(1)
    }

    fn beyond(&self, pages: u64) -> u128 {
        usize::try_from(pages).ok().and_then(|pages| self.0.get(pages)).copied().unwrap_or(0)
    }

    pub fn share_beyond(&self, pages: u64) -> f64 {
        self.beyond(pages) as f64 / self.all() as f64
    }

    /// The mean reads of that many pages each, with `others` more among all lookups.
    pub fn reads(&self, pages: u64, others: u64) -> f64 {
        let reads: u128 = self.0.iter().step_by(pages as usize).sum();
        (reads + u128::from(others)) as f64 / self.all() as f64
    }
}
