//! The hash file that `build` and `merge` write.

use linprobe_reports::Failure;
use linprobe_store::{Place, Profile, Settings};

use crate::{exit::Answer, input::outputs::FormatArg, output, paths};

#[derive(clap::Args)]
pub struct OutFile {
    /// The hash file to write: a path or an s3:// URL
    out: Place,

    #[command(flatten)]
    pub settings: Settings,

    #[command(flatten)]
    output: FormatArg,
}

impl OutFile {
    pub fn place(&self) -> Result<&Place, Failure> {
        match self.out.path().is_some_and(paths::is_stdout) {
            true => Err(self.out.refusal("is stdout, but a hash file needs a file of its own")),
            false => Ok(&self.out),
        }
    }

    pub fn report(&self, profile: &Profile) -> Result<Answer, Failure> {
        output::print(profile, self.output.format).map(|()| Answer::Done)
    }
}
