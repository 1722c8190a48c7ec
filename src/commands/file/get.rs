//! `linprobe file get`

use std::{
    ffi::OsString,
    io::{self, IsTerminal, Write},
};

use linprobe_file::Error;
use linprobe_records::excerpt;
use linprobe_reports::{
    Failure,
    request::ByteSize,
    show::number::{counted, grouped},
};
use linprobe_store::HashFile;

use super::{
    answer,
    bytes::{self, Out},
    hash_file::FileArg,
    json::Array,
};
use crate::{
    exit::Answer,
    input::{
        key_lines::{self, KeyLines},
        reading,
    },
    output,
};

/// There is no CSV, because our CSV alters cells to make them safe for spreadsheets.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum ValueFormat {
    Table,
    Json,
    Jsonl,
}

/// Look up a key, or each key on stdin
#[derive(clap::Args)]
#[command(after_help = "\
For one key, the value is written exactly as stored, with a newline added only
on a terminal. Keys on stdin get one line each: the key, a tab, and the value,
or \\N if the key is absent. In those lines, and with --all, backslashes and
unprintable bytes are escaped as \\\\, \\t, \\n, \\r or \\xHH.

The exit code is 1 if any key is absent.

Examples:
  linprobe file get shop.lp eu-0001
  linprobe file get shop.lp --hex 65752d30303031 --format json
  linprobe file get shop.lp < keys.txt")]
pub struct Args {
    #[command(flatten)]
    file: FileArg,

    /// The key. Without it, or with -, keys are read from stdin, one per line
    #[arg(allow_hyphen_values = true)]
    key: Option<OsString>,

    /// Write all the values of a key, one per line, instead of only the first
    #[arg(long)]
    all: bool,

    /// Keys are given in hex, two digits per byte
    #[arg(long)]
    hex: bool,

    /// How to print the values; table is plain text
    #[arg(long, default_value = "table")]
    format: ValueFormat,

    /// The memory for caching pages that have been read; 0 turns the cache off [default: 64MiB]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    cache_size: Option<ByteSize>,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let key = args.key.as_ref().filter(|key| *key != "-").map(|key| key.as_encoded_bytes());
    let decode = |key| if args.hex { key_lines::from_hex(key) } else { Ok(Vec::from(key)) };
    let key = key.map(decode).transpose().map_err(Failure::input)?;
    let reader = args.file.open_with_cache(args.cache_size)?;
    let mut answers =
        Answers { args, out: bytes::stdout(), array: Array::default(), keys: 0, absent: 0 };
    match key {
        Some(key) => args.file.finish(answers.one(&reader, &key))?,
        None => answers.each_line(&reader)?,
    }
    Ok(if answers.absent == 0 { Answer::Done } else { Answer::Negative })
}

struct Answers<'a> {
    args: &'a Args,
    out: Out,
    array: Array,
    keys: u64,
    absent: u64,
}

impl Answers<'_> {
    fn one(&mut self, reader: &HashFile, key: &[u8]) -> Result<(), Error> {
        let (Args { all, format, .. }, out) = (self.args, &mut self.out);
        reader.look_up([key].into_iter(), *all, |key, mut found| {
            self.absent += u64::from(found.is_absent());
            // A mistyped flag arrives here as a key, so scripts get the note for it too.
            if found.is_absent() && (io::stderr().is_terminal() || key.starts_with(b"--")) {
                output::note(&format!("the key {} is absent", excerpt(key)));
            }
            match format {
                ValueFormat::Table if *all => answer::write_lines(out, &mut found),
                ValueFormat::Table => answer::write_raw(out, &mut found),
                ValueFormat::Json | ValueFormat::Jsonl => {
                    answer::write_object(out, key, &mut found, *all)
                }
            }
        })?;
        out.flush().map_err(Error::Output)
    }

    fn each_line(&mut self, reader: &HashFile) -> Result<(), Failure> {
        reading::note_if_typed();
        let (mut lines, mut keys) = (KeyLines::new(io::stdin().lock(), self.args.hex), Vec::new());
        loop {
            keys.clear();
            let read = lines.read_some(&mut keys);
            if let Err(error) = self.batch(reader, &keys) {
                return self.args.file.finish(Err(error));
            }
            read.map_err(|error| reading::failure("stdin", &error))?;
            if keys.is_empty() {
                break;
            }
        }
        if self.args.format == ValueFormat::Json {
            output::finish(self.array.close(&mut self.out).and_then(|()| self.out.flush()))?;
        }
        if self.absent > 0 {
            let (absent, keys) = (grouped(self.absent), counted(self.keys, "key"));
            output::note(&format!("absent: {absent} of {keys}"));
        }
        Ok(())
    }

    fn batch(&mut self, reader: &HashFile, keys: &[Vec<u8>]) -> Result<(), Error> {
        let (Args { all, hex, format, .. }, out) = (self.args, &mut self.out);
        reader.look_up(keys.iter().map(Vec::as_slice), *all, |key, mut found| {
            self.keys += 1;
            self.absent += u64::from(found.is_absent());
            match format {
                ValueFormat::Table => return answer::write_rows(out, key, &mut found, *hex),
                ValueFormat::Json => self.array.start_line(out).map_err(Error::Output)?,
                ValueFormat::Jsonl => {}
            }
            answer::write_object(out, key, &mut found, *all)
        })?;
        out.flush().map_err(Error::Output)
    }
}
