//! The argument that names a hash file to read, and the errors of reading it.

use linprobe_file::Error;
use linprobe_reports::{Failure, request::ByteSize};
use linprobe_store::{HashFile, PathOrUrl, ReadSettings};

use crate::{input::network::NetworkArgs, output::Stop};

#[derive(clap::Args)]
pub struct FileArg {
    /// The path or URL of a file that `linprobe file build` or `merge` wrote
    file: PathOrUrl,

    #[command(flatten)]
    network: NetworkArgs,
}

impl FileArg {
    pub fn open(&self) -> Result<HashFile, Failure> {
        self.open_with_cache(None)
    }

    pub fn open_with_cache(&self, cache_size: Option<ByteSize>) -> Result<HashFile, Failure> {
        HashFile::open(&self.file, &ReadSettings { cache_size, network: self.network.read()? })
    }

    pub fn failure(&self, error: &Error) -> Failure {
        self.file.unreadable(error)
    }

    /// Converts an error of work that both reads the file and writes to stdout.
    pub fn stop(&self, error: Error) -> Stop {
        if let Error::Output(cause) = error {
            Stop::Output(cause)
        } else {
            self.failure(&error).into()
        }
    }
}
