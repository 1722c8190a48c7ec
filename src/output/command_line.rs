//! Records the command line for an HTML report, quoted so that a shell can run it again.

use std::{
    ffi::{OsStr, OsString},
    sync::OnceLock,
};

use linprobe_reports::{message::for_shell, show::text::is_hidden};

/// The process's own arguments will not do, as it may be Python.
static THIS_RUN: OnceLock<String> = OnceLock::new();

pub fn remember(arguments: &[OsString]) {
    let words = arguments.iter().map(|word| quoted(word));
    THIS_RUN.get_or_init(|| words.fold("linprobe".to_owned(), |line, word| line + " " + &word));
}

pub fn of_this_run() -> &'static str {
    THIS_RUN.get().map_or("linprobe", String::as_str)
}

fn quoted(word: &OsStr) -> String {
    match word.to_str() {
        Some(text) if !text.contains(is_hidden) => for_shell(text),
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
