//! The hash file that a verb reads, and how its errors end a run.

use std::{fs::File, path::PathBuf};

use linprobe_answers::Failure;
use linprobe_file::{Error, Reader};

use crate::{output, paths};

#[derive(clap::Args)]
pub struct HashFile {
    /// A file that `linprobe file build` or `merge` wrote
    file: PathBuf,
}

impl From<PathBuf> for HashFile {
    fn from(file: PathBuf) -> Self {
        Self { file }
    }
}

impl HashFile {
    /// Reads by system calls, so that whatever happens to the file is an error and not a signal.
    pub fn open(&self) -> Result<Reader<File>, Failure> {
        self.check_is_regular()?;
        let opened = File::open(&self.file).map_err(Error::Io).and_then(Reader::new);
        opened.map_err(|error| self.failure(&error))
    }

    /// A pipe has no size, and would be reported as a file that was cut short.
    fn check_is_regular(&self) -> Result<(), Failure> {
        if paths::is_stream(&self.file) || paths::is_dash(&self.file) {
            return Err(Failure::input(format!(
                "'{}' is not a regular file; a hash file is read out of order, so save it first",
                self.file.display()
            )));
        }
        Ok(())
    }

    pub fn failure(&self, error: &Error) -> Failure {
        Failure::io(format!("cannot read '{}': {error}", self.file.display()))
    }

    /// Ends work that both reads the file and writes to stdout.
    pub fn finish(&self, result: Result<(), Error>) -> Result<(), Failure> {
        match result {
            Err(Error::Output(error)) => output::finish(Err(error)),
            result => result.map_err(|error| self.failure(&error)),
        }
    }
}
