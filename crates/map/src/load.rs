//! The maximum load factor, and the conversions between a table's capacity and its size.

use core::{error::Error, fmt, ops::RangeInclusive};

/// The slots in a window. A table for at most this many entries is *tiny*: it has one home, and a
/// slot for each entry.
pub(crate) const WINDOW: usize = 16;

/// The last home's window reaches 15 slots further. They fill about half as well as the others.
const END_SLOTS: u64 = 8;

/// Below these a table is mostly waste, and above them it might have no vacant slot.
const LOADS: RangeInclusive<f64> = 0.1..=0.99;

/// Loads are kept in millionths, so that capacities are exact.
const MILLION: u64 = 1_000_000;

/// The largest share of slots that a table fills, unless it is tiny.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct MaxLoad {
    millionths: u32,
}

impl MaxLoad {
    pub const DEFAULT: Self = Self { millionths: 780_000 };

    pub fn new(load: f64) -> Result<Self, MaxLoadError> {
        let millionths = (load * MILLION as f64 + 0.5) as u32;
        if LOADS.contains(&load) { Ok(Self { millionths }) } else { Err(MaxLoadError { load }) }
    }

    #[inline]
    pub fn get(self) -> f64 {
        f64::from(self.millionths) / MILLION as f64
    }

    /// The entries that a table with more than one home may hold.
    #[inline]
    pub fn capacity(self, homes: usize) -> usize {
        // In two parts, so that 64 bits are enough.
        let (slots, load) = (homes as u64 + END_SLOTS, u64::from(self.millionths));
        (slots / MILLION * load + slots % MILLION * load / MILLION) as usize
    }

    /// The homes of a table that holds just `capacity` entries.
    #[inline]
    pub fn homes(self, capacity: usize) -> Option<usize> {
        if capacity <= WINDOW {
            return Some(1);
        }
        let (entries, load) = (capacity as u64, u64::from(self.millionths));
        let rest = (entries % load * MILLION).div_ceil(load);
        let slots = (entries / load).checked_mul(MILLION)?.checked_add(rest)?;
        (slots - END_SLOTS).try_into().ok()
    }
}

/// The error for a maximum load factor that is not between 0.1 and 0.99.
///
/// ```
/// use linprobe_map::HashSet;
///
/// let error = HashSet::<u32>::new().with_max_load(80.0).unwrap_err();
/// assert_eq!(error.to_string(), "the maximum load must be from 0.1 to 0.99, not 80");
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MaxLoadError {
    load: f64,
}

impl fmt::Display for MaxLoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (least, most) = LOADS.into_inner();
        write!(f, "the maximum load must be from {least} to {most}, not {}", self.load)
    }
}

impl Error for MaxLoadError {}
