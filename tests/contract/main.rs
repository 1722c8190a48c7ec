//! What scripts may rely on: each verb's flags, JSON fields, CSV columns and exit codes.
//!
//! These are promised for good. Add to them, but never rename or remove one. They are written out
//! and are no snapshots, so that no tool can accept such a change.

#[path = "../common/mod.rs"]
mod common;
mod csv_columns;
mod exit_codes;
mod flags;
mod json_fields;
mod pattern;

use std::collections::BTreeSet;

use common::{folder::Folder, help};

/// The samples, and three hash files: `shop.lp`, `empty.lp`, and `bytes.lp`, which is not text.
/// There are also two data sets: `shop`, with three versions, and `typed`.
fn folder() -> Folder {
    let folder = Folder::with_samples();
    for (flags, records) in [
        ("shop.lp orders.csv --column order --value-column item", &b""[..]),
        ("empty.lp", b""),
        ("bytes.lp", b"+1,1:\xff->\xfe\n\n"),
    ] {
        let run = folder.run(&format!("file build {flags}"), records);
        assert_eq!(run.code, 0, "{}", run.stderr);
    }
    for (line, records) in [
        ("build shop orders.csv --column order --value-column item", &b""[..]),
        ("update shop", b"+1,1:\xff->\xfe\n\n"),
        ("rollback shop 2", b""),
    ] {
        let run = folder.run(&format!("dataset {line}"), records);
        assert_eq!(run.code, 0, "{}", run.stderr);
    }
    folder.shell(&format!(
        "cp -R '{}/crates/dataset/tests/fixtures/typed-1' typed",
        env!("CARGO_MANIFEST_DIR")
    ));
    folder
}

/// So that a new verb cannot go unpinned. `others` are those that have nothing of the kind.
#[track_caller]
fn assert_covers_every_verb<'a>(pinned: impl Iterator<Item = &'a str>, others: &[&'a str]) {
    let pinned: BTreeSet<String> = pinned.chain(others.iter().copied()).map(Into::into).collect();
    assert_eq!(pinned, help::verbs().into_iter().collect());
}

/// The reference gives each of `names` as code, in the verb's own section or in a shared one.
#[track_caller]
fn assert_documented<'a>(verb: &str, names: impl IntoIterator<Item = &'a str>) {
    let sections = include_str!("../../docs/reference/commands.md").split("\n## ");
    let is_for_verb = |section: &&str| {
        let heading = section.lines().next().unwrap();
        heading == verb || heading.starts_with(char::is_uppercase)
    };
    let text: String = sections.filter(is_for_verb).collect();
    let code = text.split('`').skip(1).step_by(2);
    let words: BTreeSet<&str> = code.flat_map(|it| it.split([' ', ',', '\n'])).collect();
    let missing: Vec<&str> = names.into_iter().filter(|name| !words.contains(name)).collect();
    assert!(missing.is_empty(), "docs/reference/commands.md lacks {missing:?} for `{verb}`");
}
