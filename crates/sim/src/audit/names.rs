//! Reading the name of a hash or a reduction.

use std::fmt;

use crate::Error;

pub(super) fn find_by_name<T: Copy + fmt::Display>(
    kind: &'static str,
    all: &[T],
    name: &str,
) -> Result<T, Error> {
    let names: Vec<String> = all.iter().map(T::to_string).collect();
    match names.iter().position(|known| known.eq_ignore_ascii_case(name)) {
        Some(index) => Ok(all[index]),
        None => Err(Error::UnknownName { kind, name: name.to_owned(), choices: names.join(", ") }),
    }
}
