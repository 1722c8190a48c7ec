//! Keys and values as JSON, written as they come: text where they are UTF-8, and otherwise hex.

use std::io::{self, Write};

use super::bytes::{Out, write_hex};

/// A JSON field of one string: `name` for UTF-8, and otherwise `name_hex`.
pub fn write_field(out: &mut Out, name: &str, bytes: &[u8]) -> io::Result<()> {
    let is_text = write_name(out, name, [bytes])?;
    write_string(out, bytes, is_text)
}

/// The same for an array, which is in hex unless all of it is UTF-8.
pub fn write_list(out: &mut Out, name: &str, items: &[impl AsRef<[u8]>]) -> io::Result<()> {
    let is_text = write_name(out, name, items)?;
    out.write_all(b"[")?;
    for (index, item) in items.iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        write_string(out, item.as_ref(), is_text)?;
    }
    out.write_all(b"]")
}

/// Returns whether `items` can be written as text.
fn write_name(
    out: &mut Out,
    name: &str,
    items: impl IntoIterator<Item: AsRef<[u8]>>,
) -> io::Result<bool> {
    let is_text = items.into_iter().all(|item| str::from_utf8(item.as_ref()).is_ok());
    write!(out, "\"{name}{}\":", if is_text { "" } else { "_hex" }).map(|()| is_text)
}

fn write_string(out: &mut Out, bytes: &[u8], is_text: bool) -> io::Result<()> {
    if is_text {
        return Ok(serde_json::to_writer(out, &String::from_utf8_lossy(bytes))?);
    }
    out.write_all(b"\"")?;
    write_hex(out, bytes)?;
    out.write_all(b"\"")
}

/// A JSON array that is written as its items come, one a line. After an error it stays open, so
/// that nothing takes it for whole.
#[derive(Default)]
pub struct Array {
    has_items: bool,
    has_ended_line: bool,
}

impl Array {
    pub fn start_item(&mut self, out: &mut Out) -> io::Result<()> {
        out.write_all(if std::mem::replace(&mut self.has_items, true) { b",\n" } else { b"[\n" })
    }

    /// For an item that its reader may be waiting for: the comma comes first, so that the line can
    /// be ended at once.
    pub fn write_line(
        &mut self,
        out: &mut Out,
        write: impl FnOnce(&mut Out) -> io::Result<()>,
    ) -> io::Result<()> {
        out.write_all(if std::mem::replace(&mut self.has_items, true) { b"," } else { b"[\n" })?;
        self.has_ended_line = true;
        write(out).and_then(|()| out.write_all(b"\n"))
    }

    pub fn close(&self, out: &mut Out) -> io::Result<()> {
        out.write_all(match (self.has_items, self.has_ended_line) {
            (false, _) => b"[]\n",
            (true, false) => b"\n]\n",
            (true, true) => b"]\n",
        })
    }
}
