//! The records that every store is given.

use std::{collections::BTreeMap, env, fs, process::Command};

use crate::outcome::Outcome;

pub enum Data {
    /// Each with its line number.
    Words(Vec<String>),
    /// That many records with 16-byte keys and 100-byte values.
    Random(u64),
    /// The name and the stanza of each of Debian's packages.
    Packages(Vec<(String, String)>),
}

impl Data {
    /// `words`, `debian`, or a number of records.
    pub fn named(name: &str) -> Outcome<Self> {
        if name == "debian" {
            return packages().map(Self::Packages);
        }
        if name != "words" {
            return Ok(Self::Random(name.parse::<f64>()? as u64));
        }
        let path = env::var("WORDS").unwrap_or("/usr/share/dict/american-english-insane".into());
        Ok(Self::Words(fs::read_to_string(path)?.lines().map(Into::into).collect()))
    }

    pub fn len(&self) -> u64 {
        match self {
            Self::Words(words) => words.len() as u64,
            Self::Random(records) => *records,
            Self::Packages(packages) => packages.len() as u64,
        }
    }

    /// The key of that record; past the last, one that is absent.
    pub fn key(&self, index: u64) -> Vec<u8> {
        match self {
            Self::Words(words) if index < self.len() => words[index as usize].clone().into(),
            Self::Words(words) => format!("{}#", words[(index % self.len()) as usize]).into(),
            Self::Random(_) => random_key(index).into(),
            Self::Packages(packages) => {
                let (name, _) = &packages[(index % self.len()) as usize];
                format!("{name}{}", if index < self.len() { "" } else { "#" }).into()
            }
        }
    }

    pub fn for_each(&self, mut add: impl FnMut(&[u8], &[u8]) -> Outcome<()>) -> Outcome<()> {
        if let Self::Packages(packages) = self {
            return packages
                .iter()
                .try_for_each(|(name, stanza)| add(name.as_bytes(), stanza.as_bytes()));
        }
        let Self::Words(words) = self else {
            let mut value = [b'v'; 100];
            return (0..self.len()).try_for_each(|index| {
                value[..8].copy_from_slice(&index.to_le_bytes());
                add(&random_key(index), &value)
            });
        };
        // Counting in place keeps the making of values out of the stores' times.
        let mut number = vec![b'0'];
        words.iter().try_for_each(|word| {
            let nines = number.iter().rev().take_while(|&&digit| digit == b'9').count();
            let kept = number.len() - nines;
            number[kept..].fill(b'0');
            match kept {
                0 => number.insert(0, b'1'),
                _ => number[kept - 1] += 1,
            }
            add(word.as_bytes(), &number)
        })
    }
}

/// From the file that `PACKAGES` names, or else from apt.
fn packages() -> Outcome<Vec<(String, String)>> {
    let text = match env::var("PACKAGES") {
        Ok(path) => fs::read_to_string(path)?,
        Err(_) => String::from_utf8(Command::new("apt-cache").arg("dumpavail").output()?.stdout)?,
    };
    let named = text.split("\n\n").filter_map(|stanza| {
        Some((stanza.lines().next()?.strip_prefix("Package: ")?.to_owned(), stanza.to_owned()))
    });
    let packages = Vec::from_iter(named.collect::<BTreeMap<_, _>>());
    if packages.is_empty() {
        Err("apt knows no package; run apt-get update".into())
    } else {
        Ok(packages)
    }
}

pub fn random_key(index: u64) -> [u8; 16] {
    fastrand::Rng::with_seed(index).u128(..).to_le_bytes()
}
