//! `linprobe file merge`

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use linprobe_reports::{Failure, show::number::counted};
use linprobe_store::{Merge, PathOrUrl};

use super::out_file::OutFile;
use crate::{
    exit::Answer,
    input::{key_lines::KeyLines, reading},
    output::{Terminal, question},
    paths,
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
        remove_keys(keys, *hex, &mut merge)?;
    }
    out.report(&merge.finish(&Terminal)?)
}

fn remove_keys(path: &Path, are_hex: bool, merge: &mut Merge) -> Result<(), Failure> {
    let unreadable = |error| reading::failure(&reading::name_of(path), &error);
    let input: Box<dyn Read> = if paths::is_dash(path) {
        reading::note_if_typed();
        Box::new(io::stdin().lock())
    } else {
        Box::new(File::open(path).map_err(|error| unreadable(error.into()))?)
    };
    let (mut lines, mut keys) = (KeyLines::new(input, are_hex), Vec::new());
    loop {
        lines.read_some(&mut keys).map_err(unreadable)?;
        if keys.is_empty() {
            return Ok(());
        }
        keys.drain(..).try_for_each(|key| merge.remove(&key))?;
    }
}
