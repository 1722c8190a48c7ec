//! The manual cannot go stale: its commands print what it shows, and its links lead somewhere.
#![cfg(unix)]

use std::{fs, os::unix::fs::symlink, path::Path};

use crate::common::folder::Folder;

/// In a page's output, stands for any lines.
const GAP: &str = "...";

/// Debian's wamerican-insane, which `.ci/run` installs where it can.
const WORDS: &str = "/usr/share/dict/american-english-insane";

fn pages() -> Vec<String> {
    let groups = ["docs/guides", "docs/reference", "docs/theory"];
    let docs = groups.into_iter().flat_map(|group| fs::read_dir(group).unwrap());
    docs.map(|file| file.unwrap().path().display().to_string())
        .chain(["README.md".into()])
        .collect()
}

/// Each command in the `console` blocks of `text`, with the lines that follow it. A command goes
/// on after a `|` or a `\`, and inside quotes.
fn transcripts(text: &str) -> Vec<(String, Vec<&str>)> {
    let goes_on = |line: &str| line.ends_with(['|', '\\']) || line.matches('\'').count() % 2 == 1;
    let blocks = text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut found: Vec<(String, Vec<&str>)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match (line.strip_prefix("$ "), found.last_mut()) {
            (Some(command), _) => found.push((command.into(), Vec::new())),
            (None, Some((command, _))) if goes_on(command) => *command += &format!("\n{line}"),
            (None, Some((_, output))) => output.push(line),
            (None, None) => panic!("{line:?} follows no command"),
        }
    }
    found
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [GAP, rest @ ..] => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

/// Runs the commands of `page` in order, and returns how many there were.
fn replay(page: &str) -> usize {
    let text = fs::read_to_string(page).unwrap();
    let transcripts = transcripts(&text);
    let lacks = |name: &str, is_there: bool| {
        !is_there && transcripts.iter().any(|(command, _)| command.contains(name))
    };
    let folder = Folder::new();
    if lacks(WORDS, Path::new(WORDS).exists())
        || lacks("python3", folder.shell("command -v python3").code == 0)
    {
        crate::common::skip::not_installed(&format!("{WORDS} and python3 to check {page}"));
        return 0;
    }
    symlink(fs::canonicalize("samples").unwrap(), folder.path("samples")).unwrap();
    for (command, shown) in &transcripts {
        let script = command.replace("cargo run --release --", "linprobe");
        let run = folder.shell(&format!("exec 2>&1\n{script}"));
        let printed: Vec<_> = run.stdout.lines().collect();
        assert!(fits(shown, &printed), "{page} is stale:\n$ {command}\n{}", run.stdout);
    }
    transcripts.len()
}

#[test]
fn the_readmes_commands_print_what_it_shows() {
    assert!(replay("README.md") >= 5);
}

#[test]
fn the_guides_commands_print_what_they_show() {
    let guides = pages().into_iter().filter(|page| page != "README.md");
    assert!(guides.map(|page| replay(&page)).sum::<usize>() >= 5);
}

#[test]
fn a_changed_or_missing_line_does_not_fit() {
    assert!(fits(&["a", GAP, "d"], &["a", "b", "c", "d"]));
    for printed in [&["a", "b", "c"][..], &["b", "d"], &["a", "d", "e"], &[]] {
        assert!(!fits(&["a", GAP, "d"], printed));
    }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let path = match file {
                "" => page.clone().into(),
                _ => Path::new(&page).with_file_name(file),
            };
            assert!(path.exists(), "{page} links to {link}");
            if !heading.is_empty() {
                let target = fs::read_to_string(path).unwrap();
                let mut headings = target.lines().filter(|line| line.starts_with('#'));
                assert!(headings.any(|line| anchor(line) == heading), "{page} links to {link}");
            }
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string("README.md").unwrap();
    for page in pages().iter().filter(|&page| page != "README.md") {
        assert!(readme.contains(&format!("]({page})")), "the README does not list {page}");
    }
}
