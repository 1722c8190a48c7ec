//! Decodes a stream of bytes to UTF-8, with a buffer for looking ahead.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

use crate::{
    message::{Message, message},
    parameter::{ENCODING, RAW},
};

const PIECE_BYTES: usize = 1 << 16;

/// No byte decodes to more than three of UTF-8, so a whole piece always fits.
const DECODED_BYTES: usize = 4 * PIECE_BYTES;

pub struct Text<'a> {
    /// Gone once it has ended or has given something that is not text.
    source: Option<&'a mut dyn Read>,
    decoder: Option<Decoder>,
    piece: Vec<u8>,
    decoded: Vec<u8>,
    buffer: Vec<u8>,
    consumed: usize,
    flaw: Option<String>,
}

impl<'a> Text<'a> {
    /// A byte-order mark overrules `encoding`. With no encoding, bytes pass as they are.
    pub fn new(source: &'a mut dyn Read, encoding: Option<&'static Encoding>) -> Self {
        Self {
            source: Some(source),
            decoder: encoding.map(Encoding::new_decoder),
            piece: Vec::with_capacity(PIECE_BYTES),
            decoded: vec![0; if encoding.is_some() { DECODED_BYTES } else { 0 }],
            buffer: Vec::new(),
            consumed: 0,
            flaw: None,
        }
    }

    /// What has been read and not yet consumed.
    #[inline]
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.consumed..]
    }

    #[inline]
    pub fn consume(&mut self, length: usize) -> &[u8] {
        self.consumed += length;
        &self.buffer[self.consumed - length..self.consumed]
    }

    /// Why the text stops before the end of the stream, if it does.
    pub fn flaw(&self) -> Option<Message> {
        self.flaw.as_ref().map(|flaw| {
            message!(
                "{}; name its encoding with {}, or take the bytes as they are with {}",
                flaw,
                ENCODING,
                RAW
            )
        })
    }

    /// Reads until `length` bytes lie ahead or the text stops.
    pub fn look_ahead(&mut self, length: usize) -> io::Result<()> {
        while self.ahead().len() < length
            && let Some(source) = &mut self.source
        {
            self.buffer.drain(..std::mem::take(&mut self.consumed));
            self.piece.clear();
            let is_last =
                source.take(PIECE_BYTES as u64).read_to_end(&mut self.piece)? < PIECE_BYTES;
            let text;
            (text, self.flaw) = match &mut self.decoder {
                Some(decoder) => decode(decoder, &self.piece, is_last, &mut self.decoded),
                None => (&self.piece[..], None),
            };
            self.buffer.extend_from_slice(text);
            if is_last || self.flaw.is_some() {
                self.source = None;
            }
        }
        Ok(())
    }
}

/// The text of `piece` up to its first flaw, and what that is.
fn decode<'a>(
    decoder: &mut Decoder,
    piece: &[u8],
    is_last: bool,
    buffer: &'a mut [u8],
) -> (&'a [u8], Option<String>) {
    let (result, _, length) = decoder.decode_to_utf8_without_replacement(piece, buffer, is_last);
    // UTF-16 without a byte-order mark is often valid UTF-8, and only its NULs give it away.
    if let Some(nul) = memchr::memchr(0, &buffer[..length]) {
        let flaw = "a NUL character suggests UTF-16 or a binary file".to_owned();
        return (&buffer[..nul], Some(flaw));
    }
    let is_malformed = result != DecoderResult::InputEmpty;
    let flaw = is_malformed.then(|| format!("the text is not valid {}", decoder.encoding().name()));
    (&buffer[..length], flaw)
}
