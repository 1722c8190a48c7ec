//! The command that made a page, quoted so that a shell would run it again.

use std::{env, ffi::OsStr};

use crate::output::text::is_hidden;

pub fn of_this_run() -> String {
    let words = env::args_os().skip(1).map(|word| quoted(&word));
    ["linprobe".to_owned()].into_iter().chain(words).collect::<Vec<_>>().join(" ")
}

fn quoted(word: &OsStr) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./,:=%+^@".contains(c);
    match word.to_str() {
        Some(text) if !text.is_empty() && text.chars().all(is_plain) => text.to_owned(),
        Some(text) if !text.contains(is_hidden) => format!("'{}'", text.replace('\'', r"'\''")),
        _ => format!("$'{}'", word.as_encoded_bytes().escape_ascii()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_words_that_a_shell_would_change_are_quoted() {
        let words = ["--load=7/8", "2^20", "", "p99<=2", "it's $x", "a\x1b'\n"];
        let shown = ["--load=7/8", "2^20", "''", "'p99<=2'", r"'it'\''s $x'", r"$'a\x1b\'\n'"];
        assert_eq!(words.map(|word| quoted(word.as_ref())), shown);
    }
}
