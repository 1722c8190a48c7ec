//! Probabilities and shares as people type them.

use std::str::FromStr;

/// A number such as `1e-9`, `0.01` or `1%`. Whoever uses it checks its range.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Probability(pub f64);

impl FromStr for Probability {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (number, scale) = match text.trim().strip_suffix('%') {
            Some(percent) => (percent.trim_end(), 100.0),
            None => (text.trim(), 1.0),
        };
        let number = number.parse().map(|number: f64| Self(number / scale));
        number.map_err(|_| "not a probability; write it like 1e-9, 0.01 or 1%")
    }
}
