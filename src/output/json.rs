//! Writes keys and values as JSON strings: as text if they are UTF-8, and otherwise in hex.

use std::io::{self, Write};

use super::bytes::{Out, write_hex};

/// A JSON field of one string: `name` for UTF-8, and otherwise `name_hex`.
pub fn write_field(out: &mut Out, name: &str, bytes: &[u8]) -> io::Result<()> {
    let is_text = str::from_utf8(bytes).is_ok();
    write_name(out, name, is_text)?;
    write_string(out, bytes, is_text)
}

pub fn write_name(out: &mut Out, name: &str, is_text: bool) -> io::Result<()> {
    write!(out, "\"{name}{}\":", if is_text { "" } else { "_hex" })
}

pub fn write_string(out: &mut Out, bytes: &[u8], is_text: bool) -> io::Result<()> {
    if is_text {
        return Ok(serde_json::to_writer(out, &String::from_utf8_lossy(bytes))?);
    }
    out.write_all(b"\"")?;
    write_hex(out, bytes)?;
    out.write_all(b"\"")
}

/// A JSON array that is written one item per line. After an error it is left unclosed, so that it
/// cannot be mistaken for a complete one.
#[derive(Default)]
pub struct Array {
    has_items: bool,
    has_ended_line: bool,
}

impl Array {
    pub fn start_item(&mut self, out: &mut Out) -> io::Result<()> {
        out.write_all(if std::mem::replace(&mut self.has_items, true) { b",\n" } else { b"[\n" })
    }

    /// Starts an item whose reader may be waiting for it. The comma goes at the start of the line,
    /// so that the caller can end the line at once.
    pub fn start_line(&mut self, out: &mut Out) -> io::Result<()> {
        self.has_ended_line = true;
        out.write_all(if std::mem::replace(&mut self.has_items, true) { b"," } else { b"[\n" })
    }

    pub fn close(&self, out: &mut Out) -> io::Result<()> {
        out.write_all(match (self.has_items, self.has_ended_line) {
            (false, _) => b"[]\n",
            (true, false) => b"\n]\n",
            (true, true) => b"]\n",
        })
    }
}
