//! A temporary folder to run the command in.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use tempfile::TempDir;

use super::{Run, linprobe};

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With a copy of each file in `samples`.
    pub fn with_samples() -> Self {
        let folder = Self::new();
        for sample in fs::read_dir("samples").unwrap().map(Result::unwrap) {
            fs::copy(sample.path(), folder.path(sample.file_name())).unwrap();
        }
        folder
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// `linprobe` with the words of `line` as arguments.
    pub fn linprobe(&self, line: &str) -> Command {
        let mut command = Command::new(linprobe());
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    pub fn run(&self, line: &str, stdin: impl AsRef<[u8]>) -> Run {
        self.output(line, stdin).into()
    }

    /// For output that may not be text.
    pub fn output(&self, line: &str, stdin: impl AsRef<[u8]>) -> Output {
        let mut command = assert_cmd::Command::from_std(self.linprobe(line));
        command.write_stdin(stdin.as_ref()).output().unwrap()
    }

    /// Runs `script` in a shell that finds this build of `linprobe`.
    pub fn shell(&self, script: &str) -> Run {
        let (own, others) = (linprobe().with_file_name(""), env::var_os("PATH").unwrap());
        let path = env::join_paths([own].into_iter().chain(env::split_paths(&others))).unwrap();
        let mut shell = Command::new("sh");
        shell.current_dir(self.0.path()).env("PATH", path).args(["-c", script]);
        shell.output().unwrap().into()
    }
}
