//! Running the command as a user would.

// Each test binary uses only part of this.
#![allow(dead_code)]

pub mod folder;
pub mod help;
pub mod pages;
pub mod skip;

use std::{env, io::Write, path::PathBuf, process::Output};

use flate2::{Compression, write::GzEncoder};
use serde_json::Value;

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// This build of the command, unless `scripts/check-targets` names one for another platform.
pub fn linprobe() -> PathBuf {
    env::var_os("LINPROBE_UNDER_TEST").unwrap_or(env!("CARGO_BIN_EXE_linprobe").into()).into()
}

/// Runs `linprobe` with the words of `line` as arguments, in the root of the repository.
pub fn run_with_input(line: &str, stdin: impl Into<Vec<u8>>) -> Run {
    let mut command = assert_cmd::Command::new(linprobe());
    command.args(line.split_whitespace()).write_stdin(stdin).output().unwrap().into()
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

pub fn run(line: &str) -> Run {
    run_with_input(line, "")
}

/// The JSON of a run that must succeed.
pub fn json(line: &str) -> Value {
    run(&format!("{line} --format json")).json(0)
}

impl Run {
    #[track_caller]
    pub fn assert_done(&self) {
        assert_eq!(self.code, 0, "{}", self.stderr);
    }

    #[track_caller]
    pub fn json(&self, code: i32) -> Value {
        assert_eq!(self.code, code, "{}", self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Nothing on stdout, and one line on stderr that holds all of `words`.
    #[track_caller]
    pub fn assert_refused(&self, code: i32, words: &[&str]) {
        assert_eq!((self.code, self.stdout.as_str()), (code, ""), "{}", self.stderr);
        assert!(
            self.stderr.starts_with("error: ") && self.stderr.lines().count() == 1,
            "{}",
            self.stderr
        );
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in {}", self.stderr);
        }
    }
}

/// `value` with that many decimals.
pub fn rounded(value: &Value, decimals: usize) -> String {
    format!("{:.decimals$}", value.as_f64().unwrap())
}

pub fn gzip(bytes: impl AsRef<[u8]>, level: Compression) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), level);
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}
