//! `linprobe file get`

use std::{
    borrow::Cow,
    ffi::OsString,
    io::{self, IsTerminal, Write},
};

use linprobe_file::Error;
use linprobe_records::excerpt;
use linprobe_reports::{
    Failure,
    show::number::{counted, grouped},
};
use linprobe_store::HashFile;

use super::{
    bytes::{self, Out, RecordFormat},
    hash_file::FileArg,
    json::{self, Array},
};
use crate::{
    exit::Answer,
    input::{
        key_lines::{self, KeyLines},
        reading,
    },
    output,
};

/// Write the value of a key, or of each key on stdin
#[derive(clap::Args)]
#[command(after_help = "\
One key's value is written byte for byte, with a newline only on a terminal.
Keys on stdin get a line each: the key, a tab, and the value, or \\N if the key
is absent. There, and with --all, a backslash and whatever is not printable text
are written \\\\, \\t, \\n, \\r or \\xHH.

The exit code is 1 if any key is absent.

Examples:
  linprobe file get shop.lp eu-0001
  linprobe file get shop.lp --hex 65752d30303031 --format json
  linprobe file get shop.lp < keys.txt")]
pub struct Args {
    #[command(flatten)]
    file: FileArg,

    /// The key; with none, or -, keys are read from stdin, one a line
    #[arg(allow_hyphen_values = true)]
    key: Option<OsString>,

    /// Write every value of a key, one a line, and not only the first
    #[arg(long)]
    all: bool,

    /// Keys are given in hex, two digits a byte
    #[arg(long)]
    hex: bool,

    /// How to print the values; table is plain text
    #[arg(long, value_enum, default_value_t)]
    format: RecordFormat,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let is_json = args.format == RecordFormat::Json;
    let key = args.key.as_ref().filter(|key| *key != "-").map(|key| key.as_encoded_bytes());
    let decode = |key| if args.hex { key_lines::from_hex(key) } else { Ok(Vec::from(key)) };
    let key = key.map(decode).transpose().map_err(Failure::input)?;
    let reader = args.file.open()?;
    let mut answers = Answers {
        args,
        is_json,
        out: bytes::stdout(),
        array: Array::default(),
        keys: 0,
        absent: 0,
    };
    match key {
        Some(key) => args.file.finish(answers.one(&reader, &key))?,
        None => answers.each_line(&reader)?,
    }
    Ok(if answers.absent == 0 { Answer::Done } else { Answer::Negative })
}

struct Answers<'a> {
    args: &'a Args,
    is_json: bool,
    out: Out,
    array: Array,
    keys: u64,
    absent: u64,
}

impl Answers<'_> {
    fn one(&mut self, reader: &HashFile, key: &[u8]) -> Result<(), Error> {
        reader.look_up([key].into_iter(), self.args.all, |key, values| {
            self.absent += u64::from(values.is_empty());
            // A mistyped flag arrives here as a key, so a script hears of that too.
            if values.is_empty() && (io::stderr().is_terminal() || key.starts_with(b"--")) {
                output::note(&format!("the key {} is absent", excerpt(key)));
            }
            self.write_alone(key, values).and_then(|()| self.out.flush()).map_err(Error::Output)
        })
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
        if self.is_json {
            output::finish(self.array.close(&mut self.out).and_then(|()| self.out.flush()))?;
        }
        if self.absent > 0 {
            output::note(&format!(
                "absent: {} of {}",
                grouped(self.absent),
                counted(self.keys, "key")
            ));
        }
        Ok(())
    }

    fn batch(&mut self, reader: &HashFile, keys: &[Vec<u8>]) -> Result<(), Error> {
        reader.look_up(keys.iter().map(Vec::as_slice), self.args.all, |key, values| {
            self.write_listed(key, values).map_err(Error::Output)
        })?;
        self.out.flush().map_err(Error::Output)
    }

    fn write_alone(&mut self, key: &[u8], values: &[Cow<[u8]>]) -> io::Result<()> {
        if self.is_json {
            write_object(&mut self.out, key, values, self.args.all)?;
            return writeln!(self.out);
        }
        for value in values {
            match self.args.all {
                true => bytes::write_escaped(&mut self.out, value)?,
                false => self.out.write_all(value)?,
            }
            if self.args.all || io::stdout().is_terminal() && !value.ends_with(b"\n") {
                writeln!(self.out)?;
            }
        }
        Ok(())
    }

    fn write_listed(&mut self, key: &[u8], values: &[Cow<[u8]>]) -> io::Result<()> {
        self.keys += 1;
        self.absent += u64::from(values.is_empty());
        if self.is_json {
            return self
                .array
                .write_line(&mut self.out, |out| write_object(out, key, values, self.args.all));
        }
        let write_key = if self.args.hex { bytes::write_hex } else { bytes::write_escaped };
        let out = &mut self.out;
        for value in values {
            write_key(out, key)?;
            out.write_all(b"\t")?;
            bytes::write_escaped(out, value)?;
            out.write_all(b"\n")?;
        }
        if values.is_empty() {
            write_key(out, key)?;
            out.write_all(b"\t\\N\n")?;
        }
        Ok(())
    }
}

fn write_object(out: &mut Out, key: &[u8], values: &[Cow<[u8]>], is_all: bool) -> io::Result<()> {
    out.write_all(b"{")?;
    json::write_field(out, "key", key)?;
    write!(out, ",\"found\":{},", !values.is_empty())?;
    match values.first() {
        _ if is_all => json::write_list(out, "values", values)?,
        Some(value) => json::write_field(out, "value", value)?,
        None => out.write_all(b"\"value\":null")?,
    }
    out.write_all(b"}")
}
