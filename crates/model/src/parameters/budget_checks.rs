//! Parsing and validating budgets. The error type contains a [`Budget`](crate::Budget), so the
//! constructors that can fail are kept apart from the types.

use std::str::FromStr;

use super::offered_load::read_ratio;
use crate::{Cap, DropRate, Error, Load, Risk};

/// A percentile's tail must be well above the absolute error of a large table's distribution.
const SMALLEST_TAIL: f64 = 1e-12;

/// Shared among 2⁶⁴ keys, this is still well above the smallest accurate probability.
const SMALLEST_RISK: f64 = 1e-60;

/// A higher drop rate could allow a load above the range of the model.
const HIGHEST_DROP_RATE: f64 = 0.99;

impl Cap {
    /// Searches read at most `reads` buckets on average. Fails unless that is finite and not
    /// negative.
    pub fn mean(reads: f64) -> Result<Self, Error> {
        format!("mean<={reads}").parse()
    }

    /// At least `percent` of searches read at most `reads` buckets. Fails unless `percent` is
    /// above 0 and at least 10⁻¹⁰ below 100.
    pub fn percentile(percent: f64, reads: u64) -> Result<Self, Error> {
        format!("p{percent}<={reads}").parse()
    }

    fn read(text: &str) -> Result<Self, &'static str> {
        const FORM: &str = "is not like 'mean<=1.05' or 'p99.9<=2'; in a shell, keep the quotes";
        let text: String = text.to_lowercase().split_whitespace().collect();
        const SIGN: &str = "must say at most, with <=, as 'mean<=1.05' and 'p99.9<=2' do";
        let fault = if text.contains(['<', '>', '=']) { SIGN } else { FORM };
        let (measure, reads) = text.split_once("<=").or(text.split_once('≤')).ok_or(fault)?;
        let reads = reads.parse::<f64>().ok().filter(|reads| (0.0..f64::INFINITY).contains(reads));
        let reads = reads.ok_or("does not end in a number of buckets")?;
        if measure == "mean" {
            return Ok(Self { level: None, reads });
        }
        let digits = measure.strip_prefix('p').ok_or(FORM)?;
        let percent: f64 = digits.parse().map_err(|_| FORM)?;
        match format!("{digits}%").parse().map(Load::free) {
            Ok(tail) if tail >= SMALLEST_TAIL && reads.fract() == 0.0 => {
                Ok(Self { level: Some((percent, tail)), reads })
            }
            Ok(tail) if tail >= SMALLEST_TAIL => {
                Err("caps a percentile, which is a whole number of buckets")
            }
            _ if percent > 100.0 => Err("has a percentile above 100; write p999 as p99.9"),
            _ if percent > 99.0 => {
                Err("is past p99.9999999999; cap the most reads of any key instead")
            }
            _ => Err("has a percentile that is not above 0"),
        }
    }
}

impl FromStr for Cap {
    type Err = Error;

    /// Reads `mean<=1.05` or `p99.9<=2`.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text).map_err(|cause| Error::InvalidBudget {
            value: text.to_owned(),
            cause: cause.to_owned(),
        })
    }
}

impl Risk {
    /// Fails unless 10⁻⁶⁰ ≤ `risk` < 1.
    pub fn new(risk: f64) -> Result<Self, Error> {
        if !(SMALLEST_RISK..1.0).contains(&risk) {
            let domain = format!("at least {SMALLEST_RISK:e} and below 1");
            return Err(Error::out_of_domain("the risk", format!("{risk:?}"), domain));
        }
        Ok(Self(risk))
    }
}

impl DropRate {
    /// Fails unless 10⁻⁶⁰ ≤ `rate` ≤ 0.99.
    pub fn new(rate: f64) -> Result<Self, Error> {
        format!("{rate:?}").parse()
    }
}

impl FromStr for DropRate {
    type Err = Error;

    /// Reads a decimal (`0.01`), a percentage (`1%`) or a fraction (`1/100`).
    fn from_str(text: &str) -> Result<Self, Error> {
        let rate = read_ratio(text).filter(|it| (SMALLEST_RISK..=HIGHEST_DROP_RATE).contains(it));
        rate.map(Self).ok_or_else(|| {
            let domain = format!("from {SMALLEST_RISK:e} to {HIGHEST_DROP_RATE}, like 0.01 or 1%");
            Error::out_of_domain("the drop rate", text, domain)
        })
    }
}
