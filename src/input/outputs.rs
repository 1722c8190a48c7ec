//! The flags that say in what form the results are wanted.

use std::path::PathBuf;

use linprobe_reports::{Failure, show::Format};

use crate::output::destination::Destination;

/// `--format`, for the verbs that have the usual three.
#[derive(clap::Args)]
pub struct FormatArg {
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

/// That and `--report`, for the verbs that have a page.
#[derive(clap::Args)]
pub struct OutputArgs {
    #[command(flatten)]
    stdout: FormatArg,

    /// Also write the results, with plots, to this HTML file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
}

impl OutputArgs {
    pub fn format(&self) -> Format {
        self.stdout.format
    }

    /// To be called before the work, so that a bad path costs no wait.
    pub fn report(&self) -> Result<Option<Destination>, Failure> {
        self.report.as_deref().map(|path| Destination::check("--report", path)).transpose()
    }
}
