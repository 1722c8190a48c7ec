//! What `file get` and `dataset get` share: their keys, and the ways to print the answers.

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
use linprobe_store::Found;

use crate::{
    exit::Answer,
    input::{
        key_lines::{self, KeyLines},
        reading,
    },
    output::{
        self, Stop, answer,
        bytes::{self, Out},
        json::Array,
    },
};

/// There is no CSV, because our CSV alters cells to make them safe for spreadsheets.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum ValueFormat {
    Table,
    Json,
    Jsonl,
}

#[derive(clap::Args)]
pub struct Lookups {
    /// The key. Without it, or with -, keys are read from stdin, one per line
    #[arg(allow_hyphen_values = true)]
    key: Option<OsString>,

    /// Keys are given in hex, two digits per byte
    #[arg(long)]
    hex: bool,

    /// How to print the values; table is plain text
    #[arg(long, default_value = "table")]
    format: ValueFormat,

    /// The memory for caching pages that have been read; 0 turns the cache off [default: 64MiB]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    pub cache_size: Option<ByteSize>,
}

pub enum Reply<'a> {
    /// With whether all the key's values were asked for.
    Bytes(Found<'a>, bool),
    /// A typed key and any row, both in JSON.
    Row(String, Option<String>),
}

/// Takes a key as it was given, and the reply.
pub type Take<'a> = &'a mut dyn FnMut(&[u8], Reply) -> Result<(), Error>;

impl Lookups {
    /// The key on the command line, if there is one.
    pub fn key(&self) -> Result<Option<Vec<u8>>, Failure> {
        let key = self.key.as_ref().filter(|key| *key != "-").map(|key| key.as_encoded_bytes());
        let decode = |key| if self.hex { key_lines::from_hex(key) } else { Ok(Vec::from(key)) };
        key.map(decode).transpose().map_err(Failure::input)
    }

    pub fn run(
        &self,
        look_up: impl Fn(&[&[u8]], Take) -> Result<(), Stop>,
    ) -> Result<Answer, Failure> {
        let mut answers = Answers {
            args: self,
            out: bytes::stdout(),
            array: Array::default(),
            keys: 0,
            absent: 0,
        };
        let answered = match self.key()? {
            Some(key) => look_up(&[&key], &mut |key, reply| answers.one(key, reply)),
            None => answers.each_line(look_up),
        };
        Stop::finish(answered.and_then(|()| answers.out.flush().map_err(Stop::Output)))?;
        Ok(if answers.absent == 0 { Answer::Done } else { Answer::Negative })
    }
}

struct Answers<'a> {
    args: &'a Lookups,
    out: Out,
    array: Array,
    keys: u64,
    absent: u64,
}

impl Answers<'_> {
    fn count(&mut self, reply: &Reply) {
        self.keys += 1;
        self.absent +=
            u64::from(matches!(reply, Reply::Bytes(Found::Absent, _) | Reply::Row(_, None)));
    }

    fn one(&mut self, key: &[u8], reply: Reply) -> Result<(), Error> {
        self.count(&reply);
        // A mistyped flag arrives here as a key, so scripts get the note for it too.
        if self.absent > 0 && (io::stderr().is_terminal() || key.starts_with(b"--")) {
            output::note(&format!("the key {} is absent", excerpt(key)));
        }
        match (self.args.format, reply) {
            (ValueFormat::Table, Reply::Bytes(mut found, true)) => {
                answer::write_lines(&mut self.out, &mut found)
            }
            (ValueFormat::Table, Reply::Bytes(mut found, false)) => {
                answer::write_raw(&mut self.out, &mut found)
            }
            (ValueFormat::Table, Reply::Row(_, row)) => {
                row.iter().try_for_each(|row| writeln!(self.out, "{row}")).map_err(Error::Output)
            }
            (_, reply) => self.object(key, reply),
        }
    }

    fn each_line(
        &mut self,
        look_up: impl Fn(&[&[u8]], Take) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        reading::note_if_typed();
        let (mut lines, mut keys) = (KeyLines::new(io::stdin().lock(), self.args.hex), Vec::new());
        loop {
            keys.clear();
            let read = lines.read_some(&mut keys);
            look_up(&Vec::from_iter(keys.iter().map(Vec::as_slice)), &mut |key, reply| {
                self.line(key, reply)
            })?;
            self.out.flush().map_err(Stop::Output)?;
            read.map_err(|error| reading::failure("stdin", &error))?;
            if keys.is_empty() {
                break;
            }
        }
        if self.args.format == ValueFormat::Json {
            self.array
                .close(&mut self.out)
                .and_then(|()| self.out.flush())
                .map_err(Stop::Output)?;
        }
        if self.absent > 0 {
            let (absent, keys) = (grouped(self.absent), counted(self.keys, "key"));
            output::note(&format!("absent: {absent} of {keys}"));
        }
        Ok(())
    }

    fn line(&mut self, key: &[u8], reply: Reply) -> Result<(), Error> {
        self.count(&reply);
        let out = &mut self.out;
        match (self.args.format, reply) {
            (ValueFormat::Table, Reply::Bytes(mut found, _)) => {
                answer::write_rows(out, key, &mut found, self.args.hex)
            }
            (ValueFormat::Table, Reply::Row(_, row)) => {
                let written = if self.args.hex {
                    bytes::write_hex(out, key)
                } else {
                    bytes::write_escaped(out, key)
                };
                written
                    .and_then(|()| writeln!(out, "\t{}", row.as_deref().unwrap_or("\\N")))
                    .map_err(Error::Output)
            }
            (ValueFormat::Json, reply) => self
                .array
                .start_line(out)
                .map_err(Error::Output)
                .and_then(|()| self.object(key, reply)),
            (ValueFormat::Jsonl, reply) => self.object(key, reply),
        }
    }

    fn object(&mut self, key: &[u8], reply: Reply) -> Result<(), Error> {
        match reply {
            Reply::Bytes(mut found, is_all) => {
                answer::write_object(&mut self.out, key, &mut found, is_all)
            }
            Reply::Row(key, row) => {
                let (is_found, row) = (row.is_some(), row.as_deref().unwrap_or("null"));
                writeln!(self.out, r#"{{"key":{key},"found":{is_found},"value":{row}}}"#)
                    .map_err(Error::Output)
            }
        }
    }
}
