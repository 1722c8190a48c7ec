//! Notes and errors, on stderr.

use std::io::{self, IsTerminal, Write};

use linprobe_reports::show::{grid::paragraph, text::visible};

pub fn note(message: &str) {
    tell("note", message);
}

pub fn error(message: &str) {
    tell("error", message);
}

/// One line for a script or a log, and a paragraph for a terminal. Control characters from a key
/// or file name are shown, not obeyed.
fn tell(label: &str, message: &str) {
    let (line, mut stderr) = (format!("{label}: {}", visible(message)), io::stderr().lock());
    // With stderr gone there is nobody left to tell.
    let _ = match stderr.is_terminal() {
        true => paragraph(&mut stderr, &line),
        false => writeln!(stderr, "{line}"),
    };
}
