//! A load as the user gave it. Only a table that can drop keys may have a load of 1 or more.

use std::{fmt, str::FromStr};

use linprobe_model::{Error, Load, OfferedLoad};

#[derive(Debug, Clone, Copy)]
pub enum AnyLoad {
    BelowOne(Load),
    AtLeastOne(OfferedLoad),
}

impl AnyLoad {
    pub fn new(load: f64) -> Result<Self, Error> {
        format!("{load:?}").parse()
    }

    pub fn below_one(self) -> Result<Load, Error> {
        match self {
            Self::BelowOne(load) => Ok(load),
            Self::AtLeastOne(load) => load.get().to_string().parse(),
        }
    }

    pub fn offered(self) -> OfferedLoad {
        match self {
            Self::BelowOne(load) => load.into(),
            Self::AtLeastOne(load) => load,
        }
    }
}

impl FromStr for AnyLoad {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self::BelowOne).or_else(|error| {
            let load = text.parse::<OfferedLoad>().ok().filter(|load| load.get() >= 1.0);
            load.map(Self::AtLeastOne).ok_or(error)
        })
    }
}

impl fmt::Display for AnyLoad {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BelowOne(load) => load.fmt(f),
            Self::AtLeastOne(load) => load.fmt(f),
        }
    }
}
