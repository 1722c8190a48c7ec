//! Key files as people and programs save them.

#[path = "../common/mod.rs"]
mod common;
mod json_lines;
mod lines;
mod streams;
mod tables;

use std::{
    fs,
    io::Write,
    path::Path,
    process,
    sync::atomic::{AtomicU32, Ordering},
};

use assert_cmd::cargo::cargo_bin_cmd;
use common::Run;
use flate2::{Compression, write::GzEncoder};

/// An audit does not print its keys, but seven hashes in a crowded table tell key sets apart.
const AUDIT: &str = "-b 1 -m 5 --format json";

/// Audits `contents`, saved under `name` or, for `-`, piped in.
fn audit(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Run {
    static FOLDERS: AtomicU32 = AtomicU32::new(0);
    let folder = format!("keys-{}-{}", process::id(), FOLDERS.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    fs::create_dir_all(&folder).unwrap();
    let mut command = cargo_bin_cmd!("linprobe");
    if name == "-" {
        command.write_stdin(contents.as_ref());
    } else {
        fs::write(folder.join(name), contents).unwrap();
    }
    let words = AUDIT.split(' ').chain(flags.split_whitespace());
    let output = command.current_dir(&folder).args(["audit", name]).args(words).output().unwrap();
    fs::remove_dir_all(folder).unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Run { code: output.status.code().unwrap(), stdout, stderr }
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

fn gzip(bytes: impl AsRef<[u8]>, level: Compression) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), level);
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}
