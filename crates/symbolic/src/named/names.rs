//! How the generating functions are spelled and described.

use std::{fmt, str::FromStr};

use super::GeneratingFunction;
use crate::Error;

impl GeneratingFunction {
    /// The name, with the letter d for an index: `Lambda_d`, where `to_string` gives `Lambda_0`.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// What it counts, in a line.
    pub fn description(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::T => ("T", "rooted labelled trees: the tree function"),
            Self::F(_) => ("F_d", "almost full tables with d keys in the last bucket"),
            Self::N(_) => ("N_d", "almost full tables with more than d free slots"),
            Self::Lambda(_) => {
                ("Lambda_d", "tables with more than d free slots in the last bucket")
            }
            Self::O(_) => ("O_d", "tables with d keys in the last bucket"),
            Self::Omega => ("Omega", "tables that do not wrap, by the keys that overflow"),
            Self::C => ("C", "marked tables, by the keys ahead under Robin Hood"),
            Self::Rh => ("RH", "marked tables, by Robin Hood displacement"),
            Self::B => ("B", "tables whose last bucket ends a block, by its length"),
            Self::U => ("U", "tables, by the full buckets that a miss passes"),
            Self::Fcfs => ("FCFS", "marked tables, by FCFS displacement"),
            Self::Fc => ("FC", "marked almost full tables, by FCFS displacement"),
            Self::Fc0 => ("FC_0", "marked full tables, by FCFS displacement"),
        }
    }
}

impl fmt::Display for GeneratingFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.index() {
            Some(d) => f.pad(&format!("{}{d}", self.name().trim_end_matches('d'))),
            None => f.pad(self.name()),
        }
    }
}

impl FromStr for GeneratingFunction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let typed = plain(text);
        let read_as = |&function: &Self| {
            let name = plain(function.name());
            let Some(family) = name.strip_suffix('d') else {
                return (name == typed).then_some(function);
            };
            match typed.strip_prefix(family)? {
                "" | "d" => Some(function),
                index => function.with_index(index.parse().ok()?),
            }
        };
        Self::ALL.iter().find_map(read_as).ok_or_else(|| Error::UnknownName {
            kind: "generating function",
            name: text.to_owned(),
            choices: linprobe_model::wording::choices(Self::ALL.iter().map(|it| it.name())),
        })
    }
}

/// In lower case and Latin letters, without the punctuation of LaTeX.
fn plain(name: &str) -> String {
    let letters = name.trim().to_lowercase().replace(['_', '\\', '{', '}'], "");
    letters.replace('λ', "lambda").replace('ω', "omega")
}
