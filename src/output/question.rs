//! Asks the user to confirm an action that loses data.

use std::io::{self, IsTerminal, Write};

use linprobe_reports::show::{grid::paragraph, text::visible};

/// Returns false if the user does not answer yes. A script is never asked, and gets true.
pub fn confirm(warning: &str, question: &str) -> bool {
    let mut stderr = io::stderr().lock();
    if !io::stdin().is_terminal() || !stderr.is_terminal() {
        return true;
    }
    let mut answer = String::new();
    let asked = paragraph(&mut stderr, &visible(warning))
        .and_then(|()| write!(stderr, "{question} [y/N] "))
        .and_then(|()| io::stdin().read_line(&mut answer));
    asked.is_ok() && ["y", "yes"].contains(&answer.trim().to_lowercase().as_str())
}
