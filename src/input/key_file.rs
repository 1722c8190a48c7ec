//! A file of keys, one a line, however it was saved.

use std::{
    fmt::Display,
    fs::File,
    io::{self, ErrorKind, Read},
    path::PathBuf,
};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use super::lines::{LONGEST_LINE, Lines, Refusal};
use crate::failure::Failure;

const PIECE_BYTES: usize = 1 << 16;

/// No byte decodes to more than three of UTF-8, so a whole piece always fits.
const DECODED_BYTES: usize = 4 * PIECE_BYTES;

const ENCODING_HINT: &str =
    "name its encoding with --encoding, or hash the bytes as they are with --raw";

#[derive(clap::Args)]
pub struct KeyFile {
    /// Keys, one a line; - is stdin
    file: PathBuf,

    /// The file's encoding, such as windows-1252 [default: UTF-8, or what its byte-order mark says]
    #[arg(long, value_name = "NAME", value_parser = encoding, display_order = 50)]
    encoding: Option<&'static Encoding>,

    /// Hash each line's bytes as they are, without decoding them
    #[arg(long, conflicts_with = "encoding", display_order = 51)]
    raw: bool,
}

/// What a reader of the results may not expect of the file.
pub struct Irregularities {
    /// Lines that are empty or, unless raw, all spaces. They are no keys.
    pub blank_lines: u64,
    /// Lines with a space at either end, which is part of the key.
    pub padded_keys: u64,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("not a known encoding; try utf-8, utf-16le, utf-16be or windows-1252")
}

impl KeyFile {
    pub fn name(&self) -> String {
        if self.is_stdin() { "stdin".to_owned() } else { format!("'{}'", self.file.display()) }
    }

    fn is_stdin(&self) -> bool {
        self.file.as_os_str() == "-"
    }

    /// Hands `take` each key, as UTF-8 unless it is raw.
    pub fn read<E: Display>(
        &self,
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<Irregularities, Failure> {
        let unreadable = |error| Failure::io(format!("cannot read {}: {error}", self.name()));
        let mut source: Box<dyn Read> = if self.is_stdin() {
            Box::new(io::stdin().lock())
        } else {
            Box::new(File::open(&self.file).map_err(unreadable)?)
        };
        let (mut blank_lines, mut padded_keys) = (0, 0);
        let mut take_line = |line: &[u8]| {
            let visible = if self.raw { line } else { line.trim_ascii() };
            if visible.is_empty() {
                blank_lines += 1;
                return Ok(());
            }
            padded_keys += u64::from(visible.len() < line.len());
            take(line)
        };

        let mut decoder = (!self.raw).then(|| self.encoding.unwrap_or(UTF_8).new_decoder());
        let (mut piece, mut decoded) = (vec![0; PIECE_BYTES], vec![0; DECODED_BYTES]);
        let mut lines = Lines::default();
        loop {
            let length = match source.read(&mut piece) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                result => result.map_err(unreadable)?,
            };
            let (text, fault) = match &mut decoder {
                Some(decoder) => decode(decoder, &piece[..length], &mut decoded),
                None => (&piece[..length], None),
            };
            lines.feed(text, &mut take_line).map_err(|refusal| match refusal {
                Refusal::ByCaller(error) => self.bad_line(&lines, error),
                Refusal::TooLong => self.bad_line(
                    &lines,
                    format!("the key is longer than the limit of {LONGEST_LINE} bytes"),
                ),
            })?;
            if let Some(fault) = fault {
                return Err(self.bad_line(&lines, format!("{fault}; {ENCODING_HINT}")));
            }
            if length == 0 {
                break;
            }
        }
        lines.rest().map(take_line).transpose().map_err(|error| self.bad_line(&lines, error))?;
        Ok(Irregularities { blank_lines, padded_keys })
    }

    fn bad_line(&self, lines: &Lines, cause: impl Display) -> Failure {
        Failure::input(format!("{}, line {}: {cause}", self.name(), lines.current()))
    }
}

/// The text of `piece` up to its first fault, and what that is. An empty piece is the end.
fn decode<'a>(
    decoder: &mut Decoder,
    piece: &[u8],
    buffer: &'a mut [u8],
) -> (&'a [u8], Option<String>) {
    let (result, _, length) =
        decoder.decode_to_utf8_without_replacement(piece, buffer, piece.is_empty());
    // UTF-16 without a byte-order mark is often valid UTF-8, and only its NULs give it away.
    if let Some(nul) = memchr::memchr(0, &buffer[..length]) {
        let fault = "a NUL character suggests UTF-16 or a binary file".to_owned();
        return (&buffer[..nul], Some(fault));
    }
    let is_malformed = result != DecoderResult::InputEmpty;
    let fault =
        is_malformed.then(|| format!("the text is not valid {}", decoder.encoding().name()));
    (&buffer[..length], fault)
}
