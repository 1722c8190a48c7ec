//! The hash file that `build` and `merge` write, and the flags that shape it.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use linprobe_answers::{
    Failure,
    flags::{count, size},
};
use linprobe_file::{BuildOptions, Builder, Cap, Compression, Duplicates, Error, Layout, Reader};

use super::{advice, profile::Profile};
use crate::{
    exit::Answer,
    input::outputs::FormatArg,
    output::{self, progress::Progress},
    paths,
};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Keep {
    Error,
    First,
    Last,
    All,
}

#[derive(clap::Args)]
pub struct OutFile {
    /// The hash file to write
    out: PathBuf,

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
    force: bool,

    #[command(flatten)]
    output: FormatArg,
}

impl OutFile {
    pub fn path(&self) -> &Path {
        &self.out
    }

    fn options(&self) -> BuildOptions {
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

    /// Starts the file, unless that would replace what should stay.
    pub fn create(&self) -> Result<Builder, Failure> {
        if paths::is_stdout(&self.out) {
            return Err(self.refusal("is stdout, but a hash file needs a file of its own"));
        }
        if let Some(doubt) = self.doubt().filter(|_| !self.force) {
            return Err(self.refusal(&format!(
                "{doubt}, so it is left as it is; name OUT first and then the input, or give \
                 --force to replace it"
            )));
        }
        self.options().create(&self.out).map_err(|error| self.failure(error, ""))
    }

    /// Why an existing OUT may be data, as when a pattern matched two files or OUT was left out.
    fn doubt(&self) -> Option<String> {
        const MAGIC_LEN: u64 = 8;
        self.out.metadata().ok().filter(|it| it.is_file() && it.len() > 0)?;
        let mut start = Vec::new();
        match File::open(&self.out).and_then(|file| file.take(MAGIC_LEN).read_to_end(&mut start)) {
            Err(error) => Some(format!("exists and cannot be read ({error})")),
            Ok(_) => matches!(Reader::new(start), Err(Error::NotAHashFile))
                .then(|| "exists and is not a hash file".to_owned()),
        }
    }

    pub fn refusal(&self, cause: &str) -> Failure {
        Failure::input(format!("'{}' {cause}", self.out.display()))
    }

    /// For an error of the builder, which was given the records of `input`.
    pub fn failure(&self, error: Error, input: &str) -> Failure {
        match error {
            Error::Model(error) => error.into(),
            Error::KeysCollide { .. } => Failure::negative(error),
            Error::OutOfDomain { .. } => Failure::input(error),
            Error::TooLong { .. } => Failure::input(format!("{input}: {error}")),
            Error::DuplicateKey { .. } => Failure::input(format!(
                "{input}: {error}; say which values to keep with --duplicates first, last or all"
            )),
            _ => Failure::unwritable(&self.out, error),
        }
    }

    /// Writes the file and puts it in place.
    pub fn finish(&self, builder: Builder) -> Result<Layout, Error> {
        let progress = Progress::bar("writing");
        builder.finish_with_notes(progress.reporter(), |note| progress.note(note))
    }

    pub fn report(&self, layout: &Layout) -> Result<Answer, Failure> {
        let advice = [advice::on_spills(layout), advice::on_size(layout, &self.options())];
        advice.iter().flatten().for_each(|advice| output::note(advice));
        output::print(&Profile::new(layout, None), self.output.format).map(|()| Answer::Done)
    }
}
