//! Writes the result of one lookup in each of the forms that `file get` has.

use std::io::{self, IsTerminal, Write};

use linprobe_file::Error;
use linprobe_store::Found;

use super::{
    bytes::{self, Out},
    json,
};

/// Calls `write` on each value, and marks its errors as errors of the output.
fn write_each(
    found: &mut Found,
    mut write: impl FnMut(&[u8]) -> io::Result<()>,
) -> Result<(), Error> {
    found.for_each(|value| write(value).map_err(Error::Output))
}

/// The value exactly as it is stored, and a newline on a terminal.
pub fn write_raw(out: &mut Out, found: &mut Found) -> Result<(), Error> {
    write_each(found, |value| {
        let needs_newline = io::stdout().is_terminal() && !value.ends_with(b"\n");
        out.write_all(value).and_then(|()| out.write_all(if needs_newline { b"\n" } else { b"" }))
    })
}

/// One escaped value per line.
pub fn write_lines(out: &mut Out, found: &mut Found) -> Result<(), Error> {
    write_each(found, |value| bytes::write_escaped(out, value).and_then(|()| out.write_all(b"\n")))
}

/// A row with the key and a tab before each value, or one row with `\N` if the key is absent.
pub fn write_rows(out: &mut Out, key: &[u8], found: &mut Found, is_hex: bool) -> Result<(), Error> {
    let write_key = if is_hex { bytes::write_hex } else { bytes::write_escaped };
    if found.is_absent() {
        return write_key(out, key).and_then(|()| out.write_all(b"\t\\N\n")).map_err(Error::Output);
    }
    write_each(found, |value| {
        write_key(out, key)?;
        out.write_all(b"\t")?;
        bytes::write_escaped(out, value)?;
        out.write_all(b"\n")
    })
}

/// A JSON object and a newline.
pub fn write_object(
    out: &mut Out,
    key: &[u8],
    found: &mut Found,
    is_all: bool,
) -> Result<(), Error> {
    // A list is in hex unless all of it is UTF-8. This pass also finds damage before any output.
    let mut is_text = true;
    write_each(found, |value| {
        is_text &= str::from_utf8(value).is_ok();
        Ok(())
    })?;
    let (name, start, end) = match (is_all, found.is_absent()) {
        (true, _) => ("values", "[", "]"),
        (false, true) => ("value", "null", ""),
        (false, false) => ("value", "", ""),
    };
    let mut write_start = || {
        out.write_all(b"{")?;
        json::write_field(out, "key", key)?;
        write!(out, ",\"found\":{},", !found.is_absent())?;
        json::write_name(out, name, is_text)?;
        out.write_all(start.as_bytes())
    };
    write_start().map_err(Error::Output)?;
    let mut separator = "";
    write_each(found, |value| {
        out.write_all(std::mem::replace(&mut separator, ",").as_bytes())?;
        json::write_string(out, value, is_text)
    })?;
    writeln!(out, "{end}}}").map_err(Error::Output)
}
