//! Notes and errors, on stderr.

use std::io::{self, Write};

use super::text::visible;

pub fn note(message: &str) {
    tell("note", message);
}

pub fn error(message: &str) {
    tell("error", message);
}

/// Control characters from a key or file name are shown, not obeyed.
fn tell(label: &str, message: &str) {
    // With stderr gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{label}: {}", visible(message));
}
