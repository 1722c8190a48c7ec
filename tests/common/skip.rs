//! The two ways for a test to skip itself. Both print the reason, even when the test passes.

#![allow(dead_code, reason = "each test binary uses only a part")]

use std::{
    env,
    io::{self, Write},
    thread,
};

/// Skips a test that needs a program or a file that is not installed.
///
/// `.ci/run` installs all of these and sets `LINPROBE_CI`, which makes this fail the test.
#[track_caller]
pub fn not_installed(what: &str) {
    assert!(env::var_os("LINPROBE_CI").is_none(), "CI must install {what}");
    announce(&format!("it needs {what}"));
}

/// Skips a test that this platform cannot run, whatever is installed. CI allows this.
pub fn unsupported_platform(reason: &str) {
    announce(reason);
}

#[expect(clippy::explicit_write, reason = "the test harness captures `eprintln!`")]
fn announce(reason: &str) {
    let test = thread::current();
    writeln!(io::stderr(), "SKIPPED {}: {reason}", test.name().unwrap_or("a test")).unwrap();
}
