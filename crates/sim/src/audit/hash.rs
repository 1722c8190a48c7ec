//! The hashes that can be audited.

use std::{
    fmt,
    hash::{BuildHasher, Hasher},
    str::FromStr,
};

use foldhash::fast::FixedState;
use linprobe_model::wording::find_by_name;
use rustc_hash::FxBuildHasher;
use wyhash_final4::{WyHash64, generics::WyHashVariant};

use super::fx;
use crate::{Error, random};

const IS_WASM: bool = cfg!(target_family = "wasm");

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
    /// `FxHasher` of rustc-hash 2.1, fed as a Rust map feeds it a `str` or a `u64`. It is as wide
    /// as a `usize`, except on WebAssembly, where it is the 64-bit version.
    Fx,
    /// `fast::FixedState` of foldhash 0.2, fed as a Rust map feeds it a `str` or a `u64`.
    Foldhash,
    /// wyhash final 4.0, 64 bits, with seed 0 and its default secret.
    Wyhash,
    /// XXH64, seed 0.
    Xxh64,
    /// The first output of Vigna's SplitMix64, seeded with the key. That is an integer, as for
    /// [`Identity`](Self::Identity).
    SplitMix64,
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
        Self::Fx,
        Self::Foldhash,
        Self::Wyhash,
        Self::Xxh64,
        Self::SplitMix64,
    ];

    /// The hashes that take any text: all but [`Identity`](Self::Identity) and
    /// [`SplitMix64`](Self::SplitMix64).
    pub const TEXT: &[Self] = &[
        Self::Xxh3,
        Self::SipHash13,
        Self::Murmur3,
        Self::Crc32,
        Self::Fnv1a,
        Self::Djb2,
        Self::Java,
        Self::Fx,
        Self::Foldhash,
        Self::Wyhash,
        Self::Xxh64,
    ];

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
            Self::Fx => "fx",
            Self::Foldhash => "foldhash",
            Self::Wyhash => "wyhash",
            Self::Xxh64 => "xxh64",
            Self::SplitMix64 => "splitmix64",
        }
    }

    /// The hash of `key`. It can fail only for a hash function of integers, which is one that is
    /// not in [`TEXT`](Self::TEXT).
    pub fn hash(self, key: &[u8]) -> Result<u64, Error> {
        Ok(match self {
            Self::Identity | Self::SplitMix64 => self.hash_u64(integer(key)?),
            _ => self.hash_bytes(key),
        })
    }

    /// The hash of an integer key, which is usually the hash of its eight little-endian bytes. Hash
    /// functions that treat integers specially do so here too: [`Fx`](Self::Fx) and
    /// [`Foldhash`](Self::Foldhash) take a `u64`, and [`Java`](Self::Java) is `Long.hashCode`.
    ///
    /// ```
    /// use linprobe_sim::HashFunction::{Crc32, Java};
    ///
    /// assert_eq!(Ok(Crc32.hash_u64(7)), Crc32.hash(&[7, 0, 0, 0, 0, 0, 0, 0]));
    /// assert_eq!(Java.hash_u64(1 << 32 | 2), 3);
    /// ```
    pub fn hash_u64(self, key: u64) -> u64 {
        match self {
            Self::Identity => key,
            Self::SplitMix64 => random::scramble(key),
            Self::Fx if IS_WASM => fx::of_u64(key),
            Self::Fx => FxBuildHasher.hash_one(key),
            Self::Foldhash => FixedState::default().hash_one(key),
            Self::Java => ((key ^ (key >> 32)) as u32).into(),
            _ => self.hash_bytes(&key.to_le_bytes()),
        }
    }

    fn hash_bytes(self, key: &[u8]) -> u64 {
        match self {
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
            Self::Fx if IS_WASM => fx::of_str(key),
            Self::Fx => as_a_str(FxBuildHasher.build_hasher(), key),
            Self::Foldhash => as_a_str(FixedState::default().build_hasher(), key),
            Self::Wyhash => WyHash64::hash(key),
            Self::Xxh64 => xxhash_rust::xxh64::xxh64(key, 0),
            Self::Identity | Self::SplitMix64 => unreachable!("both callers give {self} a u64"),
        }
    }

    pub(super) fn bits(self) -> u32 {
        match self {
            Self::Murmur3 | Self::Crc32 | Self::Djb2 | Self::Java => 32,
            Self::Fx if IS_WASM => 64,
            Self::Fx => usize::BITS,
            Self::Xxh3
            | Self::SipHash13
            | Self::Fnv1a
            | Self::Identity
            | Self::Foldhash
            | Self::Wyhash
            | Self::Xxh64
            | Self::SplitMix64 => 64,
        }
    }
}

/// What `str::hash` does, for bytes that need not be UTF-8.
fn as_a_str(mut hasher: impl Hasher, key: &[u8]) -> u64 {
    hasher.write(key);
    hasher.write_u8(0xff);
    hasher.finish()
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
        let unknown = |choices| Error::UnknownName { kind: "hash", name: name.into(), choices };
        find_by_name(Self::ALL, name).map_err(unknown)
    }
}

impl fmt::Display for HashFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
