//! The flags that shape a hash file, on its own or in a data set.

use linprobe_file::{Cap, Compression};
use linprobe_reports::request::{ByteSize, Count};

#[derive(clap::Args)]
pub struct FileSettings {
    /// Compress each value: zstd, zstd:LEVEL with a level from 1 to 22, or none
    #[arg(long, value_name = "CODEC")]
    pub compress: Option<Compression>,

    /// The memory limit for sorting; more input is sorted in temporary files [default: 256MiB]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    pub memory: Option<ByteSize>,

    /// How much a lookup reads at once, up to 1MiB. Larger reads allow a smaller file [default: chosen from the records' lengths, up to 32KiB]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    pub read_size: Option<ByteSize>,

    /// The size of a page, which is one bucket of the table: a power of two from 512 to 64KiB. Without --read-size, a lookup then reads one page at a time [default: 4096]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    pub page_size: Option<ByteSize>,

    /// Limit the reads needed to find a key, such as 'p99.9<=2'; the file grows until it meets the limit. May be repeated. Without --read-size, a read is then one page [default: 'mean<=1.03']
    #[arg(long, value_name = "BUDGET", value_delimiter = ',')]
    pub hit: Vec<Cap>,

    /// The first seed to try for the hash function [default: 0]
    #[arg(long, allow_hyphen_values = true)]
    pub seed: Option<Count>,
}
