//! What differs when a person is watching. `script` of util-linux stands in for the terminal.
#![cfg(target_os = "linux")]

use crate::common::folder::Folder;

/// All that `line` shows on a terminal at which nothing is typed, if there is a `script`.
fn on_a_terminal(folder: &Folder, line: &str) -> Option<String> {
    if !folder.shell("script --version").stdout.contains("util-linux") {
        crate::common::skip::not_installed("the `script` command of util-linux");
        return None;
    }
    Some(folder.shell(&format!("script -qc 'linprobe {line}' /dev/null </dev/null")).stdout)
}

#[test]
fn a_long_error_is_broken_between_words() {
    let (folder, line) = (Folder::new(), "audit nothing -b 1 -m 8 --hash md5");
    let Some(shown) = on_a_terminal(&folder, line) else { return };
    let lines: Vec<&str> = shown.lines().collect();
    assert!(lines.len() > 1 && lines.iter().all(|line| line.len() <= 80), "{shown}");
    assert_eq!(lines.join(" ") + "\n", folder.run(line, "").stderr);
}

#[test]
fn waiting_for_what_is_typed_is_explained() {
    let folder = Folder::new();
    for line in ["file build out.lp", "file get out.lp", "audit - -b 1 -m 8"] {
        let Some(shown) = on_a_terminal(&folder, line) else { return };
        assert!(shown.contains("Ctrl-D"), "{line}: {shown}");
        assert!(!folder.run(line, "").stderr.contains("Ctrl-D"), "{line}");
    }
}
