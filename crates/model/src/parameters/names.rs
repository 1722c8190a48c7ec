//! Parsing the names of statistics and policies.

use std::str::FromStr;

use crate::{Error, Policy, Statistic, wording::find_by_name};

impl FromStr for Statistic {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown =
            |choices| Error::UnknownName { kind: "statistic", name: name.into(), choices };
        find_by_name(Self::ALL, name).map_err(unknown)
    }
}

impl FromStr for Policy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown = |choices| Error::UnknownName { kind: "policy", name: name.into(), choices };
        find_by_name(Self::ALL, name).map_err(unknown)
    }
}
