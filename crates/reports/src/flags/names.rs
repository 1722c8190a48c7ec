//! The libraries' names as values of flags, so that help, completions and errors list them.

use std::{error::Error, str::FromStr};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use linprobe_model::Policy;
use linprobe_sim::{HashFunction, Reduction};

pub fn policy() -> impl TypedValueParser<Value = Policy> {
    one_of(Policy::ALL.iter().map(|policy| policy.name()))
}

pub fn hash() -> impl TypedValueParser<Value = HashFunction> {
    one_of(HashFunction::ALL.iter().map(|hash| hash.name()))
}

pub fn reduction() -> impl TypedValueParser<Value = Reduction> {
    one_of(Reduction::ALL.iter().map(|reduction| reduction.name()))
}

fn one_of<T>(names: impl Iterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: Error + Send + Sync + 'static> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}
