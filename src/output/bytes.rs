//! Writes keys and values, which may hold any bytes, as text that can be read back exactly.

use std::io::{self, BufWriter, StdoutLock, Write};

use linprobe_reports::show::text::is_hidden;

pub type Out = BufWriter<StdoutLock<'static>>;

pub fn stdout() -> Out {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

pub fn write_hex(out: &mut Out, bytes: &[u8]) -> io::Result<()> {
    bytes.iter().try_for_each(|byte| write!(out, "{byte:02x}"))
}

/// Printable text is unchanged, except that backslashes are doubled. Other bytes become
/// `\t`, `\n`, `\r` or `\xHH`.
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
