//! The flags that choose the format of the results.

use std::path::PathBuf;

use linprobe_reports::{Failure, show::Format};

use super::choices::one_of;
use crate::output::destination::Destination;

/// `--format`, for the verbs that have the usual three.
#[derive(clap::Args)]
pub struct FormatArg {
    /// How to print the results
    #[arg(long, default_value = "table", value_parser = one_of(Format::ALL, Format::name))]
    pub format: Format,
}

/// That and `--report`, for the verbs that have an HTML report.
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
