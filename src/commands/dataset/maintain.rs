//! `linprobe dataset rollback`, `compact` and `vacuum`

use linprobe_reports::{Failure, request::Count};
use linprobe_store::dataset::{Period, WriteSettings};

use super::location::{self, Target};
use crate::{input::file_settings::FileSettings, output::Terminal};

/// Restore the records of an earlier version, as a new version
#[derive(clap::Args)]
#[command(after_help = "\
No data is copied, and the versions in between stay in the log.

Examples:
  linprobe dataset rollback shop 1")]
pub struct Rollback {
    #[command(flatten)]
    target: Target,

    /// The version to restore
    version: Count,
}

impl Rollback {
    pub fn run(&self) -> Result<(), Failure> {
        self.target.print(&self.target.open(WriteSettings::default())?.rollback(self.version.0)?)
    }
}

/// Merge all the deltas into a new base
#[derive(clap::Args)]
#[command(after_help = "\
Updates compact by themselves when they need to. Use this after --no-compact, to
change the compression or the layout, or before a vacuum so that removed records
leave the disk. Settings that you leave out stay as they are.

Examples:
  linprobe dataset compact shop --compress zstd")]
pub struct Compact {
    #[command(flatten)]
    target: Target,

    /// The number of files to split the records among: a power of two [default: one for every 256MiB]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    shards: Option<Count>,

    #[command(flatten)]
    files: FileSettings,
}

impl Compact {
    pub fn run(&self) -> Result<(), Failure> {
        let settings = WriteSettings { shards: self.shards, ..location::for_files(&self.files) };
        self.target.print(&self.target.open(settings)?.compact(&Terminal)?)
    }
}

/// Delete old versions, and the files that only they need
#[derive(clap::Args)]
#[command(after_help = "\
A reader or a writer that is still using a deleted version gets an error. So
keep versions for longer than any write takes, and than any reader goes without
a refresh. Files that linprobe did not write are never deleted.

Examples:
  linprobe dataset vacuum shop --older-than 0 --dry-run
  linprobe dataset vacuum shop --older-than 12h")]
pub struct Vacuum {
    #[command(flatten)]
    target: Target,

    /// Delete the versions that were replaced longer ago than this, such as 30m, 12h or 0 [default: 7d]
    #[arg(long, value_name = "PERIOD", allow_hyphen_values = true)]
    older_than: Option<Period>,

    /// Only list what would be deleted
    #[arg(long)]
    dry_run: bool,
}

impl Vacuum {
    pub fn run(&self) -> Result<(), Failure> {
        let Self { older_than, dry_run, .. } = *self;
        let settings = WriteSettings { older_than, dry_run, ..WriteSettings::default() };
        self.target.print(&self.target.open(settings)?.vacuum(&Terminal)?)
    }
}
