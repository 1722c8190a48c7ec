//! Key files as people and programs save them.

#[path = "../common/mod.rs"]
mod common;
mod json_lines;
mod limits;
mod lines;
mod streams;
mod tables;

use common::{Run, folder::Folder, gzip};

/// An audit does not print its keys, but many hashes in a crowded table tell key sets apart.
const AUDIT: &str = "-b 1 -m 5 --format json";

/// Audits `contents`, saved under `name` or, for `-`, piped in.
fn audit(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Run {
    let (folder, line) = (Folder::new(), format!("audit {name} {AUDIT} {flags}"));
    if name == "-" {
        return folder.run(&line, contents);
    }
    folder.write(name, contents);
    folder.run(&line, "")
}

/// Checks that the file is audited as a plain list of `keys` is, and returns the notes.
#[track_caller]
fn assert_keys(name: &str, contents: impl AsRef<[u8]>, flags: &str, keys: &[&str]) -> String {
    let run = audit(name, &contents, flags);
    let (mut seen, expected) = (run.json(0), audit("-", keys.join("\n"), "").json(0));
    seen["blank_lines"] = 0.into();
    assert_eq!(seen, expected, "{:?}", String::from_utf8_lossy(contents.as_ref()));
    run.stderr
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}
