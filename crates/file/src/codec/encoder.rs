//! Compresses each value as a separate zstd frame.

use std::io;

use zstd::{
    stream::raw,
    zstd_safe::{self, CCtx, CParameter, ResetDirective, zstd_sys::ZSTD_EndDirective},
};

use super::decoder::MAGIC;
use crate::Error;

/// A window of 1 MiB bounds the memory at every level, and few values would gain from more.
const WINDOW_LOG: u32 = 20;

pub(crate) struct Encoder {
    context: CCtx<'static>,
    frame: Vec<u8>,
    /// Of a long value: the bytes yet to be fed, and those of the magic number yet to be dropped.
    unfed: u64,
    unwanted: usize,
}

impl Encoder {
    pub fn new(level: u8, dictionary: &[u8]) -> Result<Self, Error> {
        let mut context = CCtx::create();
        for parameter in [
            CParameter::CompressionLevel(level.into()),
            CParameter::WindowLog(WINDOW_LOG),
            CParameter::DictIdFlag(false),
        ] {
            context.set_parameter(parameter).map_err(failure)?;
        }
        context.load_dictionary(dictionary).map_err(failure)?;
        Ok(Self { context, frame: Vec::new(), unfed: 0, unwanted: 0 })
    }

    /// A dictionary for `values` of those `lengths`, or an empty one if they are too few.
    pub fn train(values: &[u8], lengths: &[usize], most_bytes: usize) -> Vec<u8> {
        zstd::dict::from_continuous(values, lengths, most_bytes).unwrap_or_default()
    }

    /// What is to be stored for `value`, if that is shorter.
    pub fn encode(&mut self, value: &[u8]) -> io::Result<Option<&[u8]>> {
        self.frame.clear();
        self.frame.reserve(zstd_safe::compress_bound(value.len()));
        self.context.compress2(&mut self.frame, value).map_err(failure)?;
        Ok(Some(&self.frame[MAGIC.len()..]).filter(|stored| stored.len() < value.len()))
    }

    /// Starts on a value that is to be [fed](Self::feed).
    pub fn start(&mut self, length: u64) -> io::Result<()> {
        (self.unfed, self.unwanted) = (length, MAGIC.len());
        self.context.reset(ResetDirective::SessionOnly).map_err(failure)?;
        self.context.set_pledged_src_size(Some(length)).map(drop).map_err(failure)
    }

    /// Takes the value's next bytes, and gives the next to be stored.
    pub fn feed(&mut self, chunk: &[u8]) -> io::Result<&[u8]> {
        self.unfed -= chunk.len() as u64;
        let directive = match self.unfed {
            0 => ZSTD_EndDirective::ZSTD_e_end,
            _ => ZSTD_EndDirective::ZSTD_e_continue,
        };
        let mut input = raw::InBuffer::around(chunk);
        self.frame.clear();
        loop {
            self.frame.reserve(CCtx::out_size());
            let written = self.frame.len();
            let mut output = raw::OutBuffer::around_pos(&mut self.frame, written);
            let held = self.context.compress_stream2(&mut output, &mut input, directive);
            if (held.map_err(failure)? == 0 || self.unfed > 0) && input.pos() == chunk.len() {
                break;
            }
        }
        let dropped = self.unwanted.min(self.frame.len());
        self.unwanted -= dropped;
        Ok(&self.frame[dropped..])
    }
}

fn failure(code: usize) -> io::Error {
    io::Error::other(format!("zstd failed: {}", zstd_safe::get_error_name(code)))
}
