//! Chooses the values of k to show when the user asks for none.

use linprobe_model::Distribution;

use crate::{Failure, FrontEnd, message, message::parameter};

/// The most rows shown unless more are asked for.
const DEFAULT_ROWS: u64 = 40;

/// Unless asked for, values this far into either tail are left out.
const DEFAULT_TAIL: f64 = 0.001;

pub struct Values {
    values: Vec<u64>,
    is_sample: bool,
}

impl Values {
    /// With a note if some are left out.
    pub fn announced(self, front_end: &dyn FrontEnd) -> Vec<u64> {
        if let (true, [first, .., last]) = (self.is_sample, &self.values[..]) {
            front_end.note(message!(
                "showing {} values of k from {} to {}; choose others with {} or {}",
                self.values.len(),
                first,
                last,
                parameter("upto"),
                parameter("at")
            ));
        }
        self.values
    }
}

/// Every k up to the far tail if they fit on a screen, and otherwise a sample of the likely ones.
pub fn default_values(distribution: &Distribution) -> Result<Values, Failure> {
    let last = distribution.isf(DEFAULT_TAIL)?.max(1);
    if last < DEFAULT_ROWS {
        return Ok(Values { values: (0..=last).collect(), is_sample: false });
    }
    let (first, median) = (distribution.quantile(DEFAULT_TAIL)?, distribution.quantile(0.5)?);
    let span = (last - first) as f64;
    // Even steps would jump over the bulk of a distribution with a long tail.
    let has_long_tail = last - first > 12 * (median - first + 1);
    let at = |row: u64| {
        let share = row as f64 / (DEFAULT_ROWS - 1) as f64;
        let offset = if has_long_tail { (span + 1.0).powf(share) - 1.0 } else { span * share };
        (first + row.max(offset.round() as u64)).min(last)
    };
    let mut values: Vec<u64> = (0..DEFAULT_ROWS).map(at).collect();
    values.dedup();
    Ok(Values { values, is_sample: true })
}
