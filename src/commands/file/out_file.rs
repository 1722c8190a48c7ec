//! The arguments that `build` and `merge` share: the file to write, and its settings.

use linprobe_file::{Cap, Compression};
use linprobe_reports::{
    Failure,
    request::{ByteSize, Count},
};
use linprobe_store::{Keep, PathOrUrl, Profile, Settings};

use super::network::NetworkArgs;
use crate::{
    exit::Answer,
    input::{choices::one_of, outputs::FormatArg},
    output, paths,
};

#[derive(clap::Args)]
pub struct OutFile {
    /// The hash file to write: a path or an s3:// URL
    out: PathOrUrl,

    /// What to do if a key is repeated: stop with an error, or keep its first, last or all values
    #[arg(long, value_name = "WHICH", default_value = "error", ignore_case = true, value_parser = one_of(Keep::ALL, Keep::name))]
    duplicates: Keep,

    /// Compress each value: zstd, zstd:LEVEL with a level from 1 to 22, or none
    #[arg(long, value_name = "CODEC")]
    compress: Option<Compression>,

    /// Fail, and leave OUT as it is, if the new file would have fewer than N records
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    min_records: Option<Count>,

    /// Replace OUT without asking, even if it is not a hash file
    #[arg(long)]
    force: bool,

    /// The memory limit for sorting; more input is sorted in temporary files [default: 256MiB]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    memory: Option<ByteSize>,

    /// How much a lookup reads at once, up to 1MiB. Larger reads allow a smaller file [default: chosen from the records' lengths, up to 32KiB]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    read_size: Option<ByteSize>,

    /// The size of a page, which is one bucket of the table: a power of two from 512 to 64KiB. Without --read-size, a lookup then reads one page at a time [default: 4096]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    page_size: Option<ByteSize>,

    /// Limit the reads needed to find a key, such as 'p99.9<=2'; the file grows until it meets the limit. May be repeated. Without --read-size, a read is then one page [default: 'mean<=1.03']
    #[arg(long, value_name = "BUDGET", value_delimiter = ',')]
    hit: Vec<Cap>,

    /// The first seed to try for the hash function
    #[arg(long, default_value = "0", allow_hyphen_values = true)]
    seed: Count,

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
            memory: self.memory,
            compress: self.compress,
            read_size: self.read_size,
            page_size: self.page_size,
            hit: self.hit.clone(),
            seed: Some(self.seed),
            min_records: self.min_records,
            force: self.force,
            network: self.network.read()?,
        })
    }

    pub fn report(&self, profile: &Profile) -> Result<Answer, Failure> {
        output::print(profile, self.output.format).map(|()| Answer::Done)
    }
}
