//! Writing keys and values, which may hold any bytes, so that they can be read back exactly.

use std::io::{self, BufWriter, StdoutLock, Write};

use crate::{
    failure::Failure,
    output::{Format, text::is_hidden},
};

pub type Out = BufWriter<StdoutLock<'static>>;

pub fn stdout() -> Out {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

/// Whether records are to be written as JSON. CSV is refused, since ours is made safe for
/// spreadsheets by changing cells.
pub fn wants_json(format: Format, verb: &str) -> Result<bool, Failure> {
    match format {
        Format::Table => Ok(false),
        Format::Json => Ok(true),
        Format::Csv | Format::Latex => Err(Failure::input(format!(
            "`file {verb}` has no --format csv, which could not keep every byte; choose json, or \
             leave --format out"
        ))),
    }
}

pub fn write_hex(out: &mut Out, bytes: &[u8]) -> io::Result<()> {
    bytes.iter().try_for_each(|byte| write!(out, "{byte:02x}"))
}

/// Text stays as it is, but for backslashes. The rest becomes `\t`, `\n`, `\r` or `\xHH`.
pub fn write_escaped(out: &mut Out, bytes: &[u8]) -> io::Result<()> {
    for chunk in bytes.utf8_chunks() {
        let (text, mut written) = (chunk.valid(), 0);
        for (start, special) in text.match_indices(|c| c == '\\' || is_hidden(c)) {
            write!(out, "{}{}", &text[written..start], special.as_bytes().escape_ascii())?;
            written = start + special.len();
        }
        out.write_all(&text.as_bytes()[written..])?;
        if !chunk.invalid().is_empty() {
            write!(out, "{}", chunk.invalid().escape_ascii())?;
        }
    }
    Ok(())
}
