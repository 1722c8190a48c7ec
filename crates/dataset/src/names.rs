//! The names of a data set's files. A vacuum deletes only files whose names parse here.

use std::{fmt, io};

use serde::{Deserialize, Serialize};

pub const MANIFEST: &str = "manifest.json";
pub const DATA: &str = "data";
pub const VERSIONS: &str = "versions";

/// A number that JSON holds as hex digits, since many readers would round a large integer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Hex(pub u64);

impl fmt::Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl From<Hex> for String {
    fn from(hex: Hex) -> Self {
        hex.to_string()
    }
}

impl TryFrom<String> for Hex {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let hex = u64::from_str_radix(&text, 16).ok().map(Self);
        hex.filter(|hex| hex.to_string() == text).ok_or(format!("{text:?} is not 16 hex digits"))
    }
}

impl Hex {
    /// It comes from the operating system, so forked processes draw different numbers.
    pub fn random() -> io::Result<Self> {
        getrandom::u64().map(Self).map_err(|error| io::Error::other(error.to_string()))
    }
}

/// A version number and 128 random bits, written as `7-0123456789abcdef0123456789abcdef`.
///
/// For a commit, the number is that of the version that it makes. For a data file, it is that of the
/// version from which its writer started.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Id {
    pub version: u64,
    random: [Hex; 2],
}

impl Id {
    pub fn new(version: u64) -> io::Result<Self> {
        Ok(Self { version, random: [Hex::random()?, Hex::random()?] })
    }

    pub fn record(self) -> String {
        format!("{VERSIONS}/{self}.json")
    }

    pub fn hash_file(self) -> String {
        format!("{DATA}/{self}.lp")
    }

    pub fn filter(self) -> String {
        format!("{DATA}/{self}.filter")
    }

    pub fn scratch(self) -> String {
        format!("{DATA}/{self}.tmp")
    }

    /// The ID in `path`, if that is a name that a writer could have given.
    pub fn in_path(path: &str) -> Option<Self> {
        let (_, name) = path.split_once('/')?;
        let id = Self::try_from(name.split_once('.')?.0.to_owned()).ok()?;
        let own = [id.record(), id.hash_file(), id.filter(), id.scratch()];
        own.iter().any(|own| own == path).then_some(id)
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}{}", self.version, self.random[0], self.random[1])
    }
}

impl From<Id> for String {
    fn from(id: Id) -> Self {
        id.to_string()
    }
}

impl TryFrom<String> for Id {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let parse = || {
            let (version, digits) = text.split_once('-')?;
            let (high, low) = digits.split_at_checked(16)?;
            let [high, low] = [high, low].map(|digits| Hex::try_from(digits.to_owned()).ok());
            // The limit keeps arithmetic on version numbers from overflowing.
            let version = version.parse().ok().filter(|&version| version < 1 << 53)?;
            Some(Self { version, random: [high?, low?] })
        };
        parse().ok_or(format!("{text:?} is not a valid ID"))
    }
}
