//! The flags that shape a hash file.

use linprobe_file::{BuildOptions, Cap, Compression, Duplicates};

use crate::network::Network;
use linprobe_reports::flags::{count, size};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Keep {
    Error,
    First,
    Last,
    All,
}

#[derive(clap::Args)]
pub struct Settings {
    /// Which values of a repeated key to keep
    #[arg(long, value_name = "WHICH", default_value = "error", ignore_case = true)]
    duplicates: Keep,

    /// The most memory to sort in; the rest waits on disk beside OUT [default: 256MiB]
    #[arg(long, value_name = "BYTES", value_parser = size::parse, allow_hyphen_values = true)]
    memory: Option<u64>,

    /// Compress each value: zstd, zstd:LEVEL from 1 to 22, or none
    #[arg(long, value_name = "CODEC")]
    compress: Option<Compression>,

    /// Bytes that a lookup reads at once: whole pages, up to 1MiB; by default the least that keeps the file small, up to 32KiB
    #[arg(long, value_name = "BYTES", value_parser = size::parse, allow_hyphen_values = true)]
    read_size: Option<u64>,

    /// Bytes in a page, and in a read unless --read-size is given: a power of two from 512 to 64KiB [default: 4096]
    #[arg(long, value_name = "BYTES", value_parser = size::parse, allow_hyphen_values = true)]
    page_size: Option<u64>,

    /// A budget for the reads of a hit, each of one page unless --read-size is given; may be repeated [default: 'mean<=1.03']
    #[arg(long, value_name = "BUDGET", value_delimiter = ',')]
    hit: Vec<Cap>,

    /// The first seed to try for the keys' hash
    #[arg(long, default_value = "0", value_parser = count::parse, allow_hyphen_values = true)]
    seed: u64,

    /// Replace OUT even if it is no hash file
    #[arg(long)]
    pub(crate) force: bool,

    #[command(flatten)]
    pub(crate) network: Network,
}

impl Settings {
    pub(crate) fn options(&self) -> BuildOptions {
        let options = BuildOptions::new().seed(self.seed).duplicates(match self.duplicates {
            Keep::Error => Duplicates::Error,
            Keep::First => Duplicates::First,
            Keep::Last => Duplicates::Last,
            Keep::All => Duplicates::All,
        });
        let options = self.memory.into_iter().fold(options, BuildOptions::memory);
        let options = self.page_size.into_iter().fold(options, BuildOptions::page_size);
        let options = self.read_size.into_iter().fold(options, BuildOptions::read_size);
        let options = self.compress.into_iter().fold(options, BuildOptions::compression);
        self.hit.iter().copied().fold(options, BuildOptions::hit)
    }
}
