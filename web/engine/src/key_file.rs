//! Reads the user's file of keys, with the same options as the command.

use linprobe_records::{
    Delimiter, Encoding, Error, Format, Options, Part, Selector, Source, Summary, read_keys,
};
use linprobe_reports::{
    Failure, FrontEnd, Message, message,
    message::{parameter, setting},
    request::{self, Count},
    show::number::counted,
};
use serde::Deserialize;

use crate::host::Upload;

/// The command's limit, which is the longest key of a hash file.
const LONGEST_KEY: usize = 1 << 20;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct KeyFile {
    input_format: Option<InputFormat>,
    #[serde(deserialize_with = "request::optional")]
    column: Option<Selector>,
    #[serde(deserialize_with = "request::optional")]
    delimiter: Option<Delimiter>,
    #[serde(deserialize_with = "request::optional")]
    skip_lines: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    encoding: Option<Encoding>,
    comment: Option<String>,
    header: bool,
    no_header: bool,
    quoting: bool,
    no_quoting: bool,
    escapes: bool,
    keep_cr: bool,
    allow_ragged: bool,
    skip_missing: bool,
    raw: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum InputFormat {
    Lines,
    Csv,
    Tsv,
    Jsonl,
}

impl KeyFile {
    pub const FIELDS: &[&str] = &[
        "input_format",
        "column",
        "delimiter",
        "skip_lines",
        "encoding",
        "comment",
        "header",
        "no_header",
        "quoting",
        "no_quoting",
        "escapes",
        "keep_cr",
        "allow_ragged",
        "skip_missing",
        "raw",
    ];

    pub fn read(
        self,
        name: &str,
        page: &dyn FrontEnd,
        take: impl FnMut(&[u8]) -> Result<(), String>,
    ) -> Result<Summary, Failure> {
        let options = self.options(name)?;
        let summary = Source::new(Upload)
            .and_then(|mut source| read_keys(&mut source, &options, LONGEST_KEY, take))
            .map_err(|error| failure(name, &error))?;
        summary.notes.iter().for_each(|note| page.note(converted(note)));
        if summary.skipped_rows > 0 {
            page.note(message!("skipped {} without a key", counted(summary.skipped_rows, "row")));
        }
        Ok(summary)
    }

    fn options(self, name: &str) -> Result<Options, Failure> {
        request::exclusive(("no_header", self.no_header), ("header", self.header))?;
        request::exclusive(("no_quoting", self.no_quoting), ("quoting", self.quoting))?;
        request::exclusive(("raw", self.raw), ("encoding", self.encoding.is_some()))?;
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        let format = self.input_format.map(|format| match format {
            InputFormat::Lines => Format::Lines,
            InputFormat::Csv => Format::Csv,
            InputFormat::Tsv => Format::Tsv,
            InputFormat::Jsonl => Format::Jsonl,
        });
        Ok(Options {
            format: format.or_else(|| Format::of_extension(name.as_ref())),
            key_column: self.column,
            delimiter: self.delimiter,
            header: either(self.header, self.no_header),
            skip_lines: self.skip_lines.map(|lines| lines.0),
            comment: self.comment,
            quoting: either(self.quoting, self.no_quoting),
            escapes: self.escapes,
            keep_cr: self.keep_cr,
            allow_ragged: self.allow_ragged,
            skip_missing: self.skip_missing,
            encoding: self.encoding,
            raw: self.raw,
        })
    }
}

fn failure(name: &str, error: &Error) -> Failure {
    let failure = match error {
        Error::Io(cause) => Failure::io(message!("cannot read '{}': {}", name, cause)),
        Error::Input { line, cause } => {
            let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
            Failure::input(message!("'{}'{}: {}", name, line, converted(cause)))
        }
    };
    failure.about("file")
}

fn converted(message: &linprobe_records::Message) -> Message {
    let convert = |part: &Part| match part {
        Part::Text(text) => Message::from(text),
        Part::Parameter(it) => {
            it.value().map_or(parameter(it.name()), |value| setting(it.name(), value)).into()
        }
    };
    Message::joined(message.parts().iter().map(convert), "")
}
