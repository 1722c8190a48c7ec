//! Whole numbers as people type them.

use std::str::FromStr;

const NOT_A_COUNT: &str = "not a count; write it like 1000000, 1_000_000, 1e6, 1M or 2^20";
const NEGATIVE: &str = "a count cannot be negative";
const NOT_WHOLE: &str = "a count must be a whole number";
const OVERFLOWS: &str = "too large; a count must be under 2^64";

/// A whole number, read exactly from `1000000`, `1_000_000`, `1e6`, `2^20`, or `1M` (also `k`, `G`
/// and `T`, which are powers of 1000).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Count(pub u64);

impl FromStr for Count {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        parse(text).map(Self)
    }
}

pub fn parse(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().replace('_', "");
    if text.starts_with('-') {
        return Err(NEGATIVE);
    }
    if let Some((base, exponent)) = text.split_once('^') {
        let exponent = u32::try_from(digits(exponent)?).map_err(|_| OVERFLOWS)?;
        return digits(base)?.checked_pow(exponent).ok_or(OVERFLOWS);
    }

    let suffixes = [('k', 3), ('K', 3), ('M', 6), ('G', 9), ('T', 12)];
    let suffixed = suffixes.iter().find_map(|&(s, zeros)| Some((text.strip_suffix(s)?, zeros)));
    let (mantissa, exponent): (&str, i32) = match (suffixed, text.split_once(['e', 'E'])) {
        (Some(suffixed), _) => suffixed,
        (None, Some((mantissa, power))) => (mantissa, power.parse().map_err(|_| NOT_A_COUNT)?),
        (None, None) => (&text, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all_digits = format!("{whole}{fraction}");
    let significant = all_digits.trim_end_matches('0');
    if significant.is_empty() {
        return digits(&all_digits);
    }
    let value = digits(significant)?;
    let zeros = i64::from(exponent) + whole.len() as i64 - significant.len() as i64;
    let zeros = u32::try_from(zeros).map_err(|_| NOT_WHOLE)?;
    10_u64.checked_pow(zeros).and_then(|scale| scale.checked_mul(value)).ok_or(OVERFLOWS)
}

fn digits(text: &str) -> Result<u64, &'static str> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(NOT_A_COUNT);
    }
    text.parse().map_err(|_| OVERFLOWS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_exact() {
        for text in ["1000000", "1_000_000", "1e6", "1M", "1000k", "0.001G", "10^6", "10e+5"] {
            assert_eq!(parse(text), Ok(1_000_000), "{text}");
        }
        assert_eq!(parse("2^20"), Ok(1 << 20));
        assert_eq!(parse("0"), Ok(0));
        assert_eq!(parse("100e-2"), Ok(1));
        assert_eq!(parse("9.007199254740993e15"), Ok((1 << 53) + 1));
        assert_eq!(parse("18446744073709551615"), Ok(u64::MAX));
    }

    #[test]
    fn bad_counts_name_their_cause() {
        let cases: [(&[&str], _); 4] = [
            (
                &["", "M", "e3", "1e", "abc", "1,000", "1m", "2^", "2^-1", "1.2.3", "NaN"],
                NOT_A_COUNT,
            ),
            (&["-1"], NEGATIVE),
            (&["1.5", "1e-1", "1.2345k"], NOT_WHOLE),
            (&["2^64", "18446744073709551616", "1e20", "2e19", "2^99999999999"], OVERFLOWS),
        ];
        for (texts, cause) in cases {
            texts.iter().for_each(|text| assert_eq!(parse(text), Err(cause), "{text}"));
        }
    }
}
