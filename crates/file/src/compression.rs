//! The setting that says whether and how values are compressed.

use std::{fmt, ops::RangeInclusive, str::FromStr};

use crate::Error;

pub(crate) const ZSTD_LEVELS: RangeInclusive<u8> = 1..=22;

/// How each value is stored. Compression needs this crate's feature `zstd`.
///
/// ```
/// use linprobe_file::Compression;
///
/// assert_eq!("zstd".parse::<Compression>()?, Compression::Zstd(3));
/// assert_eq!(Compression::Zstd(19).to_string(), "zstd:19");
/// # Ok::<(), linprobe_file::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// Values are stored uncompressed.
    #[default]
    None,
    /// Each value is compressed separately at this level, from 1 to 22, with a dictionary that the
    /// whole file shares. A value that does not shrink is stored uncompressed.
    Zstd(u8),
}

impl Compression {
    pub(crate) fn refusal(text: impl fmt::Display) -> Error {
        let domain = "none, zstd, or zstd:LEVEL with a level from 1 to 22";
        Error::out_of_domain("the compression", format!("'{text}'"), domain)
    }
}

impl FromStr for Compression {
    type Err = Error;

    /// Reads `none`, `zstd` or `zstd:LEVEL`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let level = match text.trim().to_ascii_lowercase().as_str() {
            "none" => return Ok(Self::None),
            "zstd" => Some(3),
            other => other.strip_prefix("zstd:").and_then(|level| level.parse().ok()),
        };
        let level = level.filter(|level| ZSTD_LEVELS.contains(level));
        level.map(Self::Zstd).ok_or_else(|| Self::refusal(text))
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("none"),
            Self::Zstd(level) => write!(f, "zstd:{level}"),
        }
    }
}
