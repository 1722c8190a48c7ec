//! The arguments that `build` and `merge` share: the file to write, and its settings.

use linprobe_reports::{Failure, request::Count};
use linprobe_store::{Keep, PathOrUrl, Profile, Settings};

use crate::{
    exit::Answer,
    input::{
        choices::one_of, file_settings::FileSettings, network::NetworkArgs, outputs::FormatArg,
    },
    output, paths,
};

#[derive(clap::Args)]
pub struct OutFile {
    /// The hash file to write: a path or an s3:// URL
    out: PathOrUrl,

    /// What to do if a key is repeated: stop with an error, or keep its first, last or all values
    #[arg(long, value_name = "WHICH", default_value = "error", ignore_case = true, value_parser = one_of(Keep::ALL, Keep::name))]
    duplicates: Keep,

    /// Fail, and leave OUT as it is, if the new file would have fewer than N records
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    min_records: Option<Count>,

    /// Replace OUT without asking, even if it is not a hash file
    #[arg(long)]
    force: bool,

    #[command(flatten)]
    file: FileSettings,

    #[command(flatten)]
    output: FormatArg,

    #[command(flatten)]
    network: NetworkArgs,
}

impl OutFile {
    pub fn location(&self) -> Result<&PathOrUrl, Failure> {
        match self.out.path().is_some_and(paths::is_stdout) {
            true => Err(self.out.refusal("is stdout, but a hash file needs a file of its own")),
            false => Ok(&self.out),
        }
    }

    pub fn settings(&self) -> Result<Settings, Failure> {
        Ok(Settings {
            duplicates: Some(self.duplicates),
            memory: self.file.memory,
            compress: self.file.compress,
            read_size: self.file.read_size,
            page_size: self.file.page_size,
            hit: self.file.hit.clone(),
            seed: self.file.seed,
            min_records: self.min_records,
            force: self.force,
            network: self.network.read()?,
        })
    }

    pub fn report(&self, profile: &Profile) -> Result<Answer, Failure> {
        output::print(profile, self.output.format).map(|()| Answer::Done)
    }
}
