//! The hash file that a verb reads, and how its errors end a run.

use linprobe_file::Error;
use linprobe_reports::Failure;
use linprobe_store::{HashFile, Network, Place};

use crate::output;

#[derive(clap::Args)]
pub struct FileArg {
    /// The path or URL of a file that `linprobe file build` or `merge` wrote
    file: Place,

    #[command(flatten)]
    network: Network,
}

impl FileArg {
    pub fn open(&self) -> Result<HashFile, Failure> {
        HashFile::open(&self.file, &self.network)
    }

    pub fn failure(&self, error: &Error) -> Failure {
        self.file.unreadable(error)
    }

    /// Ends work that both reads the file and writes to stdout.
    pub fn finish(&self, result: Result<(), Error>) -> Result<(), Failure> {
        match result {
            Err(Error::Output(error)) => output::finish(Err(error)),
            result => result.map_err(|error| self.failure(&error)),
        }
    }
}
