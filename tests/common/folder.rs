//! A temporary folder to run the command in.

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

use tempfile::TempDir;

use super::Run;

const LINPROBE: &str = env!("CARGO_BIN_EXE_linprobe");

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// `linprobe` with the words of `line` as arguments.
    pub fn linprobe(&self, line: &str) -> Command {
        let mut command = Command::new(LINPROBE);
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    /// Runs `script` in a shell that finds this build of `linprobe`.
    pub fn shell(&self, script: &str) -> Run {
        let (own, others) = (Path::new(LINPROBE).with_file_name(""), env::var_os("PATH").unwrap());
        let path = env::join_paths([own].into_iter().chain(env::split_paths(&others))).unwrap();
        let mut shell = Command::new("sh");
        shell.current_dir(self.0.path()).env("PATH", path).args(["-c", script]);
        shell.output().unwrap().into()
    }
}
