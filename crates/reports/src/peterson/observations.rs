//! What Peterson measured in 1957, as Janson and Viola quote it in their Section 13. All else
//! that the verb prints is computed.

use std::{fmt, str::FromStr};

use linprobe_model::wording;
use serde::{Serialize, Serializer};

pub const SOURCE: &str = "Peterson (1957), as quoted by Janson and Viola (2014)";

/// Peterson's own numbering.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Table {
    Three,
    Four,
    FiveA,
    FiveB,
}

/// Experiments on tables of one size.
pub struct Series {
    pub bucket_size: u64,
    /// As stated, which need not be a whole number of buckets.
    pub slots: u64,
    pub runs: u64,
    /// How full the table was, in percent, and what he saw.
    pub readings: Vec<(u64, Reading)>,
}

/// The buckets read by successful searches, which Peterson calls the length of search.
#[derive(Clone, Copy)]
pub enum Reading {
    /// The keys that took 1, 2, … reads.
    Keys(&'static [u64]),
    /// The mean in each run.
    Runs(&'static [f64]),
    /// The mean over all runs.
    Mean(f64),
}

const TABLE_3: [u64; 14] = [8418, 336, 111, 70, 26, 9, 14, 7, 5, 1, 1, 0, 1, 1];

/// The rows of Tables 4 and 5A.
const PERCENTS: [u64; 10] = [40, 60, 70, 80, 85, 90, 95, 97, 99, 100];

static TABLE_4: [[f64; 4]; 10] = [
    [1.000, 1.000, 1.000, 1.000],
    [1.001, 1.002, 1.002, 1.003],
    [1.008, 1.013, 1.009, 1.010],
    [1.026, 1.043, 1.029, 1.035],
    [1.064, 1.073, 1.062, 1.067],
    [1.134, 1.126, 1.138, 1.137],
    [1.321, 1.284, 1.331, 1.392],
    [1.623, 1.477, 1.512, 1.797],
    [2.944, 2.112, 2.085, 2.857],
    [4.735, 3.319, 3.830, 4.299],
];

/// The bucket size, the slots, the runs and the means.
#[expect(clippy::approx_constant, reason = "2.718 is a measurement")]
const TABLE_5A: [(u64, u64, u64, [f64; 10]); 6] = [
    (5, 2500, 8, [1.015, 1.072, 1.131, 1.280, 1.443, 1.762, 2.467, 3.154, 4.950, 6.870]),
    (10, 5000, 7, [1.001, 1.016, 1.042, 1.111, 1.172, 1.330, 1.755, 2.187, 3.212, 4.889]),
    (20, 5000, 4, [1.000, 1.002, 1.010, 1.033, 1.066, 1.134, 1.334, 1.602, 2.499, 4.041]),
    (30, 10_000, 4, [1.000, 1.001, 1.003, 1.017, 1.038, 1.082, 1.231, 1.374, 1.852, 2.718]),
    (40, 10_000, 3, [1.000, 1.000, 1.001, 1.011, 1.028, 1.071, 1.185, 1.399, 2.007, 2.844]),
    (50, 10_000, 3, [1.000, 1.000, 1.000, 1.005, 1.015, 1.034, 1.110, 1.228, 1.585, 2.102]),
];

/// The bucket size, the percents and the means, of 9 runs with 500 buckets.
const TABLE_5B: [(u64, &[u64], &[f64]); 2] = [
    (
        1,
        &[10, 20, 30, 40, 50, 60, 70, 80, 90, 100],
        &[1.053, 1.137, 1.230, 1.366, 1.541, 1.823, 2.260, 3.223, 5.526, 16.914],
    ),
    (
        2,
        &[20, 40, 60, 70, 80, 90, 95, 100],
        &[1.034, 1.113, 1.325, 1.517, 1.927, 3.148, 5.112, 11.389],
    ),
];

impl Table {
    pub const ALL: &[Self] = &[Self::Three, Self::Four, Self::FiveA, Self::FiveB];

    pub fn name(self) -> &'static str {
        match self {
            Self::Three => "3",
            Self::Four => "4",
            Self::FiveA => "5A",
            Self::FiveB => "5B",
        }
    }

    pub(super) fn series(self) -> Vec<Series> {
        let means = |means: &[f64]| means.iter().copied().map(Reading::Mean).collect();
        match self {
            Self::Three => vec![Series::new(20, 10_000, 1, &[90], vec![Reading::Keys(&TABLE_3)])],
            Self::Four => {
                let runs = TABLE_4.iter().map(|runs| Reading::Runs(runs)).collect();
                vec![Series::new(20, 10_000, 4, &PERCENTS, runs)]
            }
            Self::FiveA => TABLE_5A
                .map(|(b, slots, runs, seen)| Series::new(b, slots, runs, &PERCENTS, means(&seen)))
                .into(),
            Self::FiveB => TABLE_5B
                .map(|(b, percents, seen)| Series::new(b, 500 * b, 9, percents, means(seen)))
                .into(),
        }
    }

    /// What a reader must know of the series with this bucket size.
    pub(super) fn remark(self, bucket_size: u64) -> Option<&'static str> {
        match (self, bucket_size) {
            (Self::Three, _) => Some(
                "The share of keys that need each number of reads, in a table that is 90% full.",
            ),
            (Self::FiveA, 20) => Some(
                "The size is as stated, but the observations match the means of Table 4 to 0.005, \
                 so they are probably of its 500 buckets.",
            ),
            _ => None,
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Table {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        wording::find_by_name(Self::ALL, name)
            .map_err(|choices| wording::unknown_name("table", name, &choices))
    }
}

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Series {
    fn new(bucket_size: u64, slots: u64, runs: u64, percents: &[u64], seen: Vec<Reading>) -> Self {
        Self { bucket_size, slots, runs, readings: percents.iter().copied().zip(seen).collect() }
    }

    /// The whole buckets that the slots make.
    pub fn buckets(&self) -> u64 {
        self.slots / self.bucket_size
    }

    /// The most keys that leave those buckets no more than `percent` full.
    pub fn keys(&self, percent: u64) -> u64 {
        self.bucket_size * self.buckets() * percent / 100
    }
}

impl Reading {
    pub fn mean(self) -> f64 {
        match self {
            Self::Keys(keys) => {
                let reads: u64 = (1..).zip(keys).map(|(reads, keys)| reads * keys).sum();
                reads as f64 / keys.iter().sum::<u64>() as f64
            }
            Self::Runs(means) => means.iter().sum::<f64>() / means.len() as f64,
            Self::Mean(mean) => mean,
        }
    }
}
