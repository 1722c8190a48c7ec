//! `linprobe file merge`

use std::path::PathBuf;

use linprobe_reports::{Failure, show::number::counted};
use linprobe_store::{Merge, PathOrUrl};

use super::out_file::OutFile;
use crate::{
    exit::Answer,
    input::key_lines,
    output::{Terminal, question},
};

/// Join hash files into one, to update a file or to build it in parts
#[derive(clap::Args)]
#[command(after_help = "\
OUT gets the records of the inputs and nothing else, so to update a file, name
it both as OUT and as an input. If another writer replaces it meanwhile, the
merge changes nothing and exits with code 3.

With --duplicates last, a later input's value replaces an earlier one's. Values
are compressed as in the first input, unless you give --compress.

Examples:
  linprobe file merge shop.lp shop.lp --compress zstd
  linprobe file merge both.lp shop.lp shop.lp --duplicates last
  linprobe file merge fewer.lp shop.lp --remove keys.txt")]
pub struct Args {
    #[command(flatten)]
    out: OutFile,

    /// The paths or URLs of the hash files to join, of any format and seed
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathOrUrl>,

    /// Leave out the keys in this file, one per line; - is stdin
    #[arg(long, value_name = "KEYS")]
    remove: Option<PathBuf>,

    /// The keys to remove are given in hex, two digits per byte
    #[arg(long, requires = "remove")]
    hex: bool,
}

pub fn run(Args { out, inputs, remove, hex }: &Args) -> Result<Answer, Failure> {
    let (location, settings) = (out.location()?, out.settings()?);
    let mut merge = Merge::start(location, inputs.clone(), &settings, remove.is_some())?;
    if merge.discarded_records() > 0 && !settings.force {
        let records = counted(merge.discarded_records(), "record");
        let warning =
            format!("{location} is not among the inputs, so this discards its {records}.");
        if !question::confirm(&warning, "Replace it?") {
            return Err(Failure::negative(format!(
                "{location} is left as it is; to keep its records, name it as an input too"
            )));
        }
    }
    if let Some(keys) = remove {
        key_lines::for_each(keys, *hex, |key| merge.remove(key))?;
    }
    out.report(&merge.finish(&Terminal)?)
}
