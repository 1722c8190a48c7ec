//! The load factor, and its parser.

use std::{fmt, str::FromStr};

use crate::Error;

const NOT_A_NUMBER: &str = "is not a number; write it like 0.9, 90% or 7/8";
const NOT_POSITIVE: &str = "is not above 0";
const NOT_BELOW_ONE: &str = "is not below 1; write the share of slots in use, like 0.9 or 90%";
const UNDERFLOWS: &str = "is too small for a 64-bit float";

/// The share of slots in use, α, strictly between 0 and 1.
///
/// Costs near a full table depend on 1 − α, so that is stored too, with all its digits.
///
/// ```
/// use linprobe_model::Load;
///
/// let load: Load = "0.9999".parse()?;
/// assert_eq!(load.free(), 0.0001);
/// assert_eq!("87.5%".parse::<Load>()?, "7/8".parse()?);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Load {
    used: f64,
    free: f64,
}

impl Load {
    /// Takes the shortest decimal that rounds to `load`, so `0.9999` means that decimal.
    pub fn new(load: f64) -> Result<Self, Error> {
        format!("{load:?}").parse()
    }

    pub(crate) fn from_ratio(used: u64, total: u64) -> Result<Self, Error> {
        Self::ratio(used, total).map_err(|cause| Error::InvalidLoad {
            value: format!("{used}/{total}"),
            cause: cause.to_owned(),
        })
    }

    /// The load, α.
    pub fn get(self) -> f64 {
        self.used
    }

    /// The share of slots that are free, 1 − α.
    pub fn free(self) -> f64 {
        self.free
    }

    pub(crate) fn ln(self) -> f64 {
        if self.free < 0.5 { (-self.free).ln_1p() } else { self.used.ln() }
    }

    /// Neither share may be rounded to its end of the range.
    fn of(used: f64, free: f64) -> Self {
        Self { used: used.min(1.0_f64.next_down()), free: free.max(f64::MIN_POSITIVE) }
    }

    fn ratio(used: u64, total: u64) -> Result<Self, &'static str> {
        match (used, total) {
            (_, 0) => Err(NOT_A_NUMBER),
            (0, _) => Err(NOT_POSITIVE),
            _ if used >= total => Err(NOT_BELOW_ONE),
            _ => Ok(Self::of(used as f64 / total as f64, (total - used) as f64 / total as f64)),
        }
    }

    /// Reads `text` × 10^`shift`.
    fn decimal(text: &str, shift: i64) -> Result<Self, &'static str> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let exponent = exponent.parse::<i32>().map_err(|_| NOT_A_NUMBER)?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all_digits = format!("{whole}{fraction}");
        if all_digits.is_empty() || !all_digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(NOT_A_NUMBER);
        }
        let digits = all_digits.trim_start_matches('0');
        if digits.is_empty() || text.starts_with('-') {
            return Err(NOT_POSITIVE);
        }

        // The value is 0.digits × 10^scale.
        let scale = digits.len() as i64 - fraction.len() as i64 + i64::from(exponent) + shift;
        if scale > 0 {
            return Err(NOT_BELOW_ONE);
        }
        let read = |digits: &str| format!("0.{digits}e{scale}").parse().map_err(|_| NOT_A_NUMBER);
        let used: f64 = read(digits)?;
        if used == 0.0 {
            return Err(UNDERFLOWS);
        }
        let free = if scale == 0 { read(&tens_complement(digits))? } else { 1.0 - used };
        Ok(Self::of(used, free))
    }
}

/// The digits of 1 − 0.`digits`, where some digit is not 0.
fn tens_complement(digits: &str) -> String {
    let digits = digits.trim_end_matches('0');
    let last = digits.len() - 1;
    let complement = |(i, digit)| char::from(b'9' - digit + b'0' + u8::from(i == last));
    digits.bytes().enumerate().map(complement).collect()
}

impl FromStr for Load {
    type Err = Error;

    /// Reads a decimal (`0.9`, `9e-1`), a percentage (`90%`) or a fraction (`7/8`).
    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let load = if let Some((used, total)) = text.split_once('/') {
            match (used.trim().parse(), total.trim().parse()) {
                (Ok(used), Ok(total)) => Self::ratio(used, total),
                _ => Err(NOT_A_NUMBER),
            }
        } else if let Some(percent) = text.strip_suffix('%') {
            Self::decimal(percent.trim_end(), -2)
        } else {
            Self::decimal(text, 0)
        };
        load.map_err(|cause| Error::InvalidLoad { value: text.to_owned(), cause: cause.to_owned() })
    }
}

impl fmt::Display for Load {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Debug turns to an exponent for tiny loads, where Display prints hundreds of zeros.
        fmt::Debug::fmt(&self.used, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_keeps_the_digits_of_the_free_share() {
        for text in ["0.9999", ".99990", "99.99%", "9999/10000", "9.999e-1", "+9999E-4", " 99.99 %"]
        {
            assert_eq!(text.parse(), Ok(Load { used: 0.9999, free: 0.0001 }), "{text}");
        }
        assert_eq!(Load::new(0.9999).map(Load::free), Ok(0.0001));
        assert_eq!("5%".parse(), Ok(Load { used: 0.05, free: 0.95 }));
        assert_eq!("0.101".parse(), Ok(Load { used: 0.101, free: 0.899 }));
    }

    #[test]
    fn a_load_next_to_one_leaves_a_slot_free() {
        use crate::{BucketCount, BucketSize, Shape};

        let (b, m) = (BucketSize::new(4).unwrap(), BucketCount::new(25).unwrap());
        let nines = |count| format!("0.{}", "9".repeat(count));
        for text in [nines(20), nines(400), format!("{}/{}", u64::MAX - 1, u64::MAX)] {
            let load: Load = text.parse().unwrap();
            assert!(load.get() < 1.0 && load.free() > 0.0, "{text}");
            assert_eq!(Shape::filled_to(b, m, load).unwrap().free_slots(), 1, "{text}");
        }
    }

    #[test]
    fn bad_loads_name_their_cause() {
        let cases: [(&[&str], _); 4] = [
            (&["NaN", "inf", "", ".", "0,9", "1/0", "a/b", "0.9%%", "1e", "é"], NOT_A_NUMBER),
            (&["0", "0.000", "-0.5", "0/3", "0%"], NOT_POSITIVE),
            (&["1", "1.0", "100%", "90", "8/7", "0.1e1", "1e400"], NOT_BELOW_ONE),
            (&["1e-400"], UNDERFLOWS),
        ];
        for (texts, cause) in cases {
            for text in texts {
                let expected =
                    Error::InvalidLoad { value: (*text).to_owned(), cause: cause.to_owned() };
                assert_eq!(text.parse::<Load>(), Err(expected));
            }
        }
    }
}
