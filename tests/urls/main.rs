//! The `file` verbs at URLs, against servers that the tests start on loopback.
#![cfg(feature = "remote")]

#[path = "../common/mod.rs"]
mod common;
mod daemon;
mod datasets;
mod faults;
mod nginx;
mod private;
mod s3;
#[path = "../../crates/remote/tests/remote/server.rs"]
mod server;
mod verbs;

use std::{
    env,
    process::{Command, Output},
};

use common::{Run, folder::Folder};

type Variables<'a> = &'a [(&'a str, &'a str)];

impl Folder {
    /// With `a.lp`, whose key `kN` has N as a value of that `width`.
    fn with_numbers(records: usize, width: usize) -> Self {
        let folder = Self::new();
        let rows = (0..records).map(|number| format!("k{number}\t{number:0width$}\n"));
        folder.write("a.tsv", String::from_iter(rows));
        folder.run("file build a.lp a.tsv --no-header", "").assert_done();
        folder
    }

    /// `linprobe` with those `variables`, and none of this machine's that could send it elsewhere.
    fn isolated(&self, line: &str, variables: Variables) -> Command {
        let mut command = self.linprobe(line);
        for (name, _) in env::vars_os() {
            let upper = name.to_string_lossy().to_uppercase();
            if upper.starts_with("AWS_") || upper.starts_with("SSL_") || upper.ends_with("_PROXY") {
                command.env_remove(name);
            }
        }
        command.env("AWS_CONFIG_FILE", self.path("no-aws-config"));
        command.env("AWS_SHARED_CREDENTIALS_FILE", self.path("no-aws-credentials"));
        command.envs(variables.iter().copied());
        command
    }

    fn ask(&self, line: &str, variables: Variables, stdin: &str) -> Run {
        self.answer(line, variables, stdin).into()
    }

    fn answer(&self, line: &str, variables: Variables, stdin: &str) -> Output {
        let mut command = assert_cmd::Command::from_std(self.isolated(line, variables));
        command.write_stdin(stdin).output().unwrap()
    }

    /// Every verb that reads gives at `url` what it gives for `a.lp`.
    #[track_caller]
    fn assert_serves(&self, url: &str, variables: Variables) {
        let keys: String = (0..300).map(|number| format!("k{}\n", number * 37)).collect();
        for verb in ["get @ k1", "get @ absent", "get @", "dump @", "verify @", "stats @"] {
            let [local, remote] = ["a.lp", url].map(|file| {
                let line = format!("file {}", verb.replace('@', file));
                let Output { status, stdout, stderr } = self.answer(&line, variables, &keys);
                assert!(status.code() <= Some(1), "{verb}: {}", stderr.escape_ascii());
                (status, stdout)
            });
            assert!(local == remote, "{verb}");
        }
        for (out, input) in [("local.lp", "a.lp"), ("remote.lp", url)] {
            let merge = format!("file merge {out} {input} --duplicates all");
            self.ask(&merge, variables, "").assert_done();
        }
        assert!(self.read("local.lp") == self.read("remote.lp"));
    }
}
