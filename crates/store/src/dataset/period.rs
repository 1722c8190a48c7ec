//! A length of time as people type it.

use std::{str::FromStr, time::Duration};

const UNITS: [(&[&str], f64); 5] = [
    (&["s", "sec", "second", "seconds"], 1.0),
    (&["m", "min", "minute", "minutes"], 60.0),
    (&["h", "hour", "hours"], 3600.0),
    (&["d", "day", "days"], 86_400.0),
    (&["w", "week", "weeks"], 604_800.0),
];

/// It needs a unit, because mistaking days for seconds would delete versions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Period(pub Duration);

impl Period {
    pub const WEEK: Self = Self(Duration::from_secs(7 * 86_400));
}

impl FromStr for Period {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.trim().trim_end_matches(|c: char| c.is_ascii_alphabetic());
        let unit = &text.trim()[number.len()..];
        let seconds =
            UNITS.iter().find(|(names, _)| names.contains(&unit)).map(|&(_, seconds)| seconds);
        let period = match (number.trim().parse::<f64>(), seconds) {
            (Ok(0.0), None) if unit.is_empty() => Some(Duration::ZERO),
            (Ok(count), Some(seconds)) => Duration::try_from_secs_f64(count * seconds).ok(),
            _ => None,
        };
        period
            .map(Self)
            .ok_or("it must be 0, or a number with a unit, such as 90s, 30m, 12h, 7d or 2w")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_needs_a_unit_unless_it_is_zero() {
        let seconds = |text: &str| text.parse().ok().map(|Period(period)| period.as_secs());
        assert_eq!(
            ["0", "90s", "1.5h", "7 days", "1w"].map(seconds),
            [0, 90, 5400, 604_800, 604_800].map(Some)
        );
        assert_eq!(["7", "", "d", "-1d", "1M", "1y", "infs"].map(seconds), [None; 7]);
    }
}
