//! The hashes that can be audited.

use std::{fmt, hash::Hasher, str::FromStr};

use super::names::find_by_name;
use crate::Error;

/// A hash from keys to integers.
///
/// ```
/// use linprobe_sim::HashFunction;
///
/// assert_eq!("fnv1a".parse(), Ok(HashFunction::Fnv1a));
/// assert_eq!(HashFunction::Java.hash(b"hello"), Ok(99_162_322));
/// assert_eq!(HashFunction::Identity.hash(b"0xff"), Ok(255));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HashFunction {
    /// XXH3, 64 bits, seed 0.
    Xxh3,
    /// SipHash-1-3, 64 bits, with a key of zeros.
    SipHash13,
    /// MurmurHash3 for x86, 32 bits, seed 0.
    Murmur3,
    /// The CRC-32 of zlib and Ethernet.
    Crc32,
    /// FNV-1a, 64 bits.
    Fnv1a,
    /// Bernstein's h·33 + byte from 5381, 32 bits.
    Djb2,
    /// Java's `String.hashCode` over UTF-16 units, as unsigned 32 bits. Bytes that are not
    /// UTF-8 count as U+FFFD, as when Java decodes them.
    Java,
    /// The key itself, a 64-bit integer in decimal or `0x` hex. A negative one is taken in two's
    /// complement.
    Identity,
}

impl HashFunction {
    /// Every hash.
    pub const ALL: &[Self] = &[
        Self::Xxh3,
        Self::SipHash13,
        Self::Murmur3,
        Self::Crc32,
        Self::Fnv1a,
        Self::Djb2,
        Self::Java,
        Self::Identity,
    ];

    /// The hashes that take any text: all but [`Identity`](Self::Identity).
    pub const TEXT: &[Self] = Self::ALL.split_at(Self::ALL.len() - 1).0;

    /// The name that [`str::parse`] reads and the command uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Xxh3 => "xxh3",
            Self::SipHash13 => "siphash13",
            Self::Murmur3 => "murmur3",
            Self::Crc32 => "crc32",
            Self::Fnv1a => "fnv1a",
            Self::Djb2 => "djb2",
            Self::Java => "java",
            Self::Identity => "identity",
        }
    }

    /// The hash of `key`. Only [`Identity`](Self::Identity) can fail.
    pub fn hash(self, key: &[u8]) -> Result<u64, Error> {
        Ok(match self {
            Self::Xxh3 => xxhash_rust::xxh3::xxh3_64(key),
            Self::SipHash13 => siphasher::sip::SipHasher13::new().hash(key),
            Self::Murmur3 => mur3::murmurhash3_x86_32(key, 0).into(),
            Self::Crc32 => crc32fast::hash(key).into(),
            Self::Fnv1a => {
                let mut hasher = fnv::FnvHasher::default();
                hasher.write(key);
                hasher.finish()
            }
            Self::Djb2 => polynomial(5381, 33, key.iter().copied()),
            Self::Java if key.is_ascii() => polynomial(0, 31, key.iter().copied()),
            Self::Java => polynomial(0, 31, String::from_utf8_lossy(key).encode_utf16()),
            Self::Identity => integer(key)?,
        })
    }

    pub(super) fn bits(self) -> u32 {
        match self {
            Self::Xxh3 | Self::SipHash13 | Self::Fnv1a | Self::Identity => 64,
            Self::Murmur3 | Self::Crc32 | Self::Djb2 | Self::Java => 32,
        }
    }
}

fn polynomial(start: u32, base: u32, units: impl Iterator<Item = impl Into<u32>>) -> u64 {
    units.fold(start, |hash, unit| hash.wrapping_mul(base).wrapping_add(unit.into())).into()
}

fn integer(key: &[u8]) -> Result<u64, Error> {
    const SHOWN_CHARACTERS: usize = 40;
    let text = String::from_utf8_lossy(key.trim_ascii());
    let value = match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(hex) => u64::from_str_radix(hex, 16).ok().filter(|_| !hex.starts_with('+')),
        None => text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).ok(),
    };
    value.ok_or_else(|| {
        let mut characters = text.chars();
        let shown: String = characters.by_ref().take(SHOWN_CHARACTERS).collect();
        Error::NotAnInteger { key: shown + if characters.next().is_some() { "…" } else { "" } }
    })
}

impl FromStr for HashFunction {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        find_by_name("hash", Self::ALL, name)
    }
}

impl fmt::Display for HashFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
