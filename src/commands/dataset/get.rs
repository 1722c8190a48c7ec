//! `linprobe dataset get`

use linprobe_columns::{Schema, json};
use linprobe_file::Error;
use linprobe_reports::{Failure, request::ByteSize};
use linprobe_store::{
    Found,
    dataset::{OpenSettings, View},
};

use super::location::Source;
use crate::{
    commands::lookups::{Lookups, Reply, Take},
    exit::Answer,
    output::Stop,
};

/// Look up a key, or each key on stdin
#[derive(clap::Args)]
#[command(after_help = "\
Plain values are printed as by `file get`, and typed rows as JSON. Write a date
as 2026-12-31, and a key of several columns as a JSON array. All the keys on
stdin are looked up in one version.

The exit code is 1 if any key is absent.

Examples:
  linprobe dataset get shop eu-0001
  linprobe dataset get shop --version 1 --format jsonl < keys.txt")]
pub struct Args {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    lookups: Lookups,
}

impl Args {
    pub fn run(&self) -> Result<Answer, Failure> {
        // For one key, asking every layer at once is quicker than loading their filters.
        let filter_memory = self.lookups.key()?.map(|_| ByteSize(0));
        let settings = OpenSettings {
            filter_memory,
            cache_size: self.lookups.cache_size,
            ..OpenSettings::default()
        };
        let view = self.source.open_with(settings)?;
        self.lookups.run(|keys, take| match &view.schema {
            Some(schema) => rows(&view, schema, keys, take),
            None => view.look_up(keys, |index, value| {
                take(keys[index], Reply::Bytes(value.map_or(Found::Absent, Found::First), false))
                    .map_err(unwritable)
            }),
        })
    }
}

fn rows(view: &View, schema: &Schema, texts: &[&[u8]], take: Take) -> Result<(), Stop> {
    let keys: Vec<_> = texts
        .iter()
        .map(|text| schema.parse_key(text))
        .collect::<Result<_, _>>()
        .map_err(Failure::input)?;
    view.look_up(&Vec::from_iter(keys.iter().map(Vec::as_slice)), |index, row| {
        // A key that does not fit its column is absent, and is shown as it was given.
        let as_given =
            |_| serde_json::Value::from(String::from_utf8_lossy(texts[index])).to_string();
        let key = json::key(schema, &keys[index]).unwrap_or_else(as_given);
        let row = row
            .map(|row| json::row(schema, None, &row))
            .transpose()
            .map_err(|it| view.undecodable(it))?;
        take(texts[index], Reply::Row(key, row)).map_err(unwritable)
    })
}

fn unwritable(error: Error) -> Stop {
    if let Error::Output(cause) = error { Stop::Output(cause) } else { Failure::io(error).into() }
}
