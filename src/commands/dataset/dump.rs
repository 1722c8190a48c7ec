//! `linprobe dataset dump`

use std::io::Write;

use linprobe_columns::json;
use linprobe_reports::Failure;

use super::{location::Source, parquet};
use crate::output::{
    Stop,
    records::{Dump, RecordFormat},
};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Tsv,
    Jsonl,
    Parquet,
}

/// Write every record, as cdb text, TSV, JSON or Parquet
#[derive(clap::Args)]
#[command(after_help = "\
Plain keys and values are written as by `file dump`. Typed rows are written with
all their columns, as jsonl, json or parquet. The order means nothing.

Examples:
  linprobe dataset dump shop --format jsonl
  linprobe dataset dump shop --version 1 | linprobe file build first.lp")]
pub struct Args {
    #[command(flatten)]
    source: Source,

    /// How to print the records; table is cdb text [default: table, or jsonl for typed rows]
    #[arg(long)]
    format: Option<Format>,
}

impl Args {
    pub fn run(&self) -> Result<(), Failure> {
        let view = self.source.open()?;
        let mut dump = Dump::new(match (self.format, &view.schema) {
            (Some(Format::Parquet), _) => return parquet::write(&view),
            (Some(Format::Json), _) => RecordFormat::Json,
            (Some(Format::Jsonl), _) | (None, Some(_)) => RecordFormat::Jsonl,
            (_, Some(_)) => {
                return Err(view
                    .location
                    .refusal("has typed rows, so give --format jsonl, json or parquet"));
            }
            (Some(Format::Tsv), None) => RecordFormat::Tsv,
            (Some(Format::Table) | None, None) => RecordFormat::Table,
        });
        let written = view.for_each(|key, value| {
            let Some(schema) = &view.schema else {
                return dump.record(key, value).map_err(Stop::Output);
            };
            let row = json::row(schema, Some(key), value).map_err(|it| view.undecodable(it))?;
            dump.item(|out| out.write_all(row.as_bytes())).map_err(Stop::Output)
        });
        if written.is_err() {
            dump.abandon();
            return Stop::finish(written);
        }
        Stop::finish(dump.finish().map_err(Stop::Output))
    }
}
