//! The words in which a question is put: a table's shape or load, its policy, and a statistic.

mod load;
mod policy;
mod shape;
mod statistic;

pub use self::{
    load::Load,
    policy::Policy,
    shape::{BucketCount, BucketSize, KeyCount, Shape},
    statistic::Statistic,
};
use crate::Error;

fn find_by_name<T: Copy>(
    kind: &'static str,
    all: &[T],
    name_of: fn(T) -> &'static str,
    name: &str,
) -> Result<T, Error> {
    let found = all.iter().find(|&&item| name_of(item).eq_ignore_ascii_case(name));
    found.copied().ok_or_else(|| Error::UnknownName {
        kind,
        name: name.to_owned(),
        choices: all.iter().map(|&item| name_of(item)).collect::<Vec<_>>().join(", "),
    })
}
