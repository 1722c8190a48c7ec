//! Helpers for the error messages of linprobe's libraries. Internal, and not covered by the
//! compatibility promise.

use std::fmt::Display;

pub fn out_of_domain(name: &str, value: &str, domain: &str) -> String {
    format!("{name} is {value}, but must be {domain}")
}

pub fn unknown_name(kind: &str, name: &str, choices: &str) -> String {
    format!("there is no {kind} '{name}'; choose from {choices}")
}

pub fn choices(all: impl IntoIterator<Item: Display>) -> String {
    Vec::from_iter(all.into_iter().map(|item| item.to_string())).join(", ")
}

/// The one of `all` that is shown as `name`, in any letter case, or else the [`choices`].
pub fn find_by_name<T: Copy + Display>(all: &[T], name: &str) -> Result<T, String> {
    let found = all.iter().find(|item| item.to_string().eq_ignore_ascii_case(name));
    found.copied().ok_or_else(|| choices(all))
}
