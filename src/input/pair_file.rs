//! A file of keys with their values, on its way into a hash file.

use std::{
    io::BufReader,
    path::{Path, PathBuf},
};

use linprobe_file::{Builder, Error, MAX_KEY_LEN, MAX_VALUE_LEN};

use super::{
    cdb_text::{cdb_advice, starts_as_cdb_text},
    odd_keys, reading,
    records::{
        self, Column, Fault, Field, HEADING, InputFormat, Options, Selector, Source, excerpt,
    },
};
use crate::{
    failure::Failure,
    output::{number::counted, progress::Progress},
};

#[derive(Clone, Copy, clap::ValueEnum)]
enum PairFormat {
    Cdb,
    Tsv,
    Csv,
    Jsonl,
}

#[derive(clap::Args)]
pub struct PairFile {
    /// The records: cdb text, TSV, CSV or JSON Lines, gzipped or not; - is stdin
    #[arg(value_name = "IN", default_value = "-")]
    file: PathBuf,

    /// Where the key is: a column's name or number from 1, or a JSON field [default: key, or the first of two]
    #[arg(long, visible_alias = "column", value_name = "NAME|NUMBER", help_heading = HEADING)]
    key_column: Option<Selector>,

    /// The same for the value [default: value, or the second of two]
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    value_column: Option<Selector>,

    /// The input's format [default: by its extension, or else by how it starts]
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = HEADING)]
    input_format: Option<PairFormat>,

    /// Cells of TSV are quoted as in CSV [default: quotes in TSV are kept]
    #[arg(long, conflicts_with = "no_quoting", help_heading = HEADING)]
    quoting: bool,

    /// Skip rows whose key is empty, and those whose key or value is null or absent
    #[arg(long, help_heading = HEADING)]
    skip_missing: bool,

    #[command(flatten)]
    options: Options,
}

/// The records that were added, or the builder's own failure.
type Added = Result<u64, Error>;

impl PairFile {
    pub fn name(&self) -> String {
        records::name_of(&self.file)
    }

    pub fn path(&self) -> &Path {
        &self.file
    }

    /// Adds every record, and notes on stderr whatever was inferred or left out. The outer error
    /// is the input's.
    pub fn add_to(&self, builder: &mut Builder) -> Result<Added, Failure> {
        let (source, progress) = reading::open(&self.file)?;
        let has_cdb_name = records::extension(&self.file).is_some_and(|it| it == "cdb");
        let format = match self.input_format {
            Some(PairFormat::Cdb) => return self.add_cdb_text(source, builder),
            Some(PairFormat::Tsv) => Some(InputFormat::Tsv),
            Some(PairFormat::Csv) => Some(InputFormat::Csv),
            Some(PairFormat::Jsonl) => Some(InputFormat::Jsonl),
            None => InputFormat::of_extension(&self.file),
        };
        if format.is_none() && (has_cdb_name || starts_as_cdb_text(source.start())) {
            return self.add_cdb_text(source, builder);
        }
        self.add_rows(source, format, builder, &progress)
    }

    fn add_cdb_text(&self, mut source: Source, builder: &mut Builder) -> Result<Added, Failure> {
        let own_flags = [
            ("--key-column", self.key_column.is_some()),
            ("--value-column", self.value_column.is_some()),
            ("--quoting", self.quoting),
            ("--skip-missing", self.skip_missing),
        ];
        let own_flag = own_flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag));
        if let Some(flag) = own_flag.or(self.options.text_flag()) {
            return Err(Failure::input(format!("{flag} is not for cdb text; leave it out")));
        }
        let advice = cdb_advice(source.start());
        match builder.add_cdb_text(BufReader::with_capacity(1 << 16, &mut source)) {
            Err(Error::Input(error)) => Err(source.failure(Fault::Io(error))),
            Err(error @ Error::InvalidCdbText { .. }) => {
                Err(source.failure(Fault::of_file(format!("{error}{advice}"))))
            }
            added => Ok(added),
        }
    }

    fn add_rows(
        &self,
        source: Source,
        format: Option<InputFormat>,
        builder: &mut Builder,
        progress: &Progress,
    ) -> Result<Added, Failure> {
        let (key, value) = (self.key_column.as_ref(), self.value_column.as_ref());
        let columns = [
            Column { role: "key", flag: "--key-column", selector: key, longest: MAX_KEY_LEN },
            Column {
                role: "value",
                flag: "--value-column",
                selector: value,
                longest: MAX_VALUE_LEN,
            },
        ];
        let (mut added, mut skipped, mut first_doubt, mut refusal) = (0, 0, None, None);
        let summary = self.options.read_pairs(source, format, self.quoting, columns, |fields| {
            let Some([key, value]) = self.pair(fields)? else {
                skipped += 1;
                return Ok(());
            };
            if first_doubt.is_none() && !odd_keys::is_ordinary(key) {
                first_doubt = self.doubt(key);
            }
            added += 1;
            builder.add(key, value).map_err(|error| refusal.insert(error).to_string())
        });
        if let Some(error) = refusal {
            return Ok(Err(error));
        }

        let summary = summary?;
        summary.notes.iter().chain(&first_doubt).for_each(|note| progress.note(note));
        if summary.blank_lines > 0 && added > 0 {
            progress.note(&format!("skipped {}", counted(summary.blank_lines, "blank line")));
        }
        if skipped > 0 {
            progress.note(&format!("skipped {} without a key or value", counted(skipped, "row")));
        }
        Ok(Ok(added))
    }

    /// The key and the value, or `None` for a row to skip.
    fn pair<'a>(&self, fields: [Field<'a>; 2]) -> Result<Option<[&'a [u8]; 2]>, String> {
        let (role, lack) = match fields {
            [Field::Text([]), _] if self.skip_missing => return Ok(None),
            [Field::Text(key), Field::Text(value) | Field::Nested(value)] => {
                return Ok(Some([key, value]));
            }
            [Field::Nested(json), _] => return Err(odd_keys::nested_key(json, "--key-column")),
            [Field::Text(_), lack] => ("value", lack),
            [lack, _] => ("key", lack),
        };
        match lack {
            _ if self.skip_missing => Ok(None),
            Field::Null => {
                Err(format!("the {role} is null; leave such rows out with --skip-missing"))
            }
            _ => Err(format!(
                "the {role} is absent; check --{role}-column, --input-format or --delimiter, or \
                 leave such rows out with --skip-missing"
            )),
        }
    }

    fn doubt(&self, key: &[u8]) -> Option<String> {
        let is_padded = self.options.visible(key).len() < key.len();
        let why = odd_keys::doubt(key).or(is_padded.then_some("has spaces around it"))?;
        Some(format!("the key {} {why}; it is stored as it stands", excerpt(key)))
    }
}
