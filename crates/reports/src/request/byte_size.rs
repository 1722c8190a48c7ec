//! Sizes in bytes, whose units are always powers of 1024.

use std::str::FromStr;

use super::count;

const NOT_A_SIZE: &str = "not a size; write it like 4096, 16K, 64MB or 1.5GiB";
const NOT_WHOLE: &str = "a size must be a whole number of bytes, and K is 1024";

/// A count of bytes, or a number followed by `K`, `KB` or `KiB`, and so on up to `TiB`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ByteSize(pub u64);

impl FromStr for ByteSize {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        parse(text).map(Self)
    }
}

pub fn parse(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let power = match &text[number.len()..] {
        "" | "b" => return count::parse(number).map_err(|_| NOT_A_SIZE),
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(NOT_A_SIZE),
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| NOT_A_SIZE)? * 1024_f64.powi(power);
    match (0.0..u64::MAX as f64).contains(&bytes) {
        true if bytes.fract() == 0.0 => Ok(bytes as u64),
        true => Err(NOT_WHOLE),
        false => Err(NOT_A_SIZE),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unit_is_binary() {
        for text in ["64M", "64MB", "64MiB", "64 mb", "65536k", "0.0625G", "67108864", "2^26"] {
            assert_eq!(parse(text), Ok(64 << 20), "{text}");
        }
    }

    #[test]
    fn a_part_of_a_byte_is_not_dropped() {
        assert_eq!([parse("1.5K"), parse("1.1K")], [Ok(1536), Err(NOT_WHOLE)]);
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "M", "-1M", "1.5", "64X", "64MM", "1e30G", "nan M"] {
            assert_eq!(parse(text), Err(NOT_A_SIZE), "{text}");
        }
    }
}
