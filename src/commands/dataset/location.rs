//! The arguments that name a data set, to read it or to write it.

use linprobe_reports::{
    Failure,
    request::{ByteSize, Count},
    show::Report,
};
use linprobe_store::{
    PathOrUrl,
    dataset::{OpenSettings, Reader, View, WriteSettings, Writer},
};

use crate::{
    input::{file_settings::FileSettings, network::NetworkArgs, outputs::FormatArg},
    output, paths,
};

#[derive(clap::Args)]
pub struct Source {
    /// The data set's folder or URL
    dataset: PathOrUrl,

    /// Read this version instead of the newest
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    version: Option<Count>,

    #[command(flatten)]
    network: NetworkArgs,
}

impl Source {
    /// Loads no filters, since they pay off only over many lookups.
    pub fn open(&self) -> Result<View, Failure> {
        self.open_with(OpenSettings { filter_memory: Some(ByteSize(0)), ..OpenSettings::default() })
    }

    pub fn open_with(&self, settings: OpenSettings) -> Result<View, Failure> {
        let settings =
            OpenSettings { version: self.version, network: self.network.read()?, ..settings };
        Reader::open(&self.dataset, &settings.options())?.view()
    }
}

#[derive(clap::Args)]
pub struct Target {
    /// The data set's folder or s3:// URL
    dataset: PathOrUrl,

    /// Commit only if N is the newest version, and otherwise exit with code 3; 0 means that the data set must not exist
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    expect_version: Option<Count>,

    /// Accept a server that ignores conditional writes. Nothing else may write to the data set meanwhile
    #[arg(long)]
    single_writer: bool,

    #[command(flatten)]
    output: FormatArg,

    #[command(flatten)]
    network: NetworkArgs,
}

impl Target {
    pub fn open(&self, settings: WriteSettings) -> Result<Writer, Failure> {
        if self.dataset.path().is_some_and(paths::is_stdout) {
            return Err(self.dataset.refusal("is stdout, but a data set needs a folder"));
        }
        let Self { expect_version, single_writer, .. } = *self;
        Writer::open(
            &self.dataset,
            WriteSettings {
                expect_version,
                single_writer,
                network: self.network.read()?,
                ..settings
            },
        )
    }

    pub fn print(&self, report: &impl Report) -> Result<(), Failure> {
        output::print(report, self.output.format)
    }
}

pub fn for_files(file: &FileSettings) -> WriteSettings {
    let FileSettings { compress, memory, read_size, page_size, seed, .. } = *file;
    WriteSettings {
        compress,
        memory,
        read_size,
        page_size,
        seed,
        hit: file.hit.clone(),
        ..WriteSettings::default()
    }
}
