//! Recognizes gzip and zstd, and explains their errors.

use std::io::{self, BufReader, ErrorKind, Read};

use super::gzip::Members;
use crate::{error::Error, message::Message};

/// The decoder holds a window of up to 2 to this power, which is zstd's own default limit.
const ZSTD_WINDOW_LOG: u32 = 27;

const WITH_DICTIONARY: &str = "pipe it in through `zstd -dc -D DICTIONARY`";

#[derive(Clone, Copy)]
pub enum Compression {
    Gzip,
    Zstd,
}

impl Compression {
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // The second is a frame to be skipped, with which pzstd starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    pub fn unpack<'a>(self, packed: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
        let packed = BufReader::with_capacity(1 << 16, packed);
        Ok(match self {
            Self::Gzip => Box::new(Members::new(packed)),
            #[cfg(target_family = "wasm")]
            Self::Zstd => Box::new(super::zstd_frames::Frames::new(packed)),
            #[cfg(not(target_family = "wasm"))]
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(packed)?;
                decoder.window_log_max(ZSTD_WINDOW_LOG)?;
                Box::new(decoder)
            }
        })
    }

    pub fn explain(self, error: io::Error) -> io::Error {
        let name = match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
        };
        let says = |words| error.to_string().contains(words);
        match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            ErrorKind::Interrupted => error,
            ErrorKind::UnexpectedEof => io::Error::other(format!("its {name} data is cut short")),
            // The library tells its errors apart only by their words.
            _ if says("too much memory") => refusal(format!(
                "its zstd window is over the limit of {} MiB; pipe it in through `zstd -dc \
                 --long=31`",
                1 << (ZSTD_WINDOW_LOG - 20)
            )),
            _ if says("Dictionary mismatch") => {
                refusal(format!("it was compressed with a zstd dictionary; {WITH_DICTIONARY}"))
            }
            // A frame need not say that it uses a dictionary, and then looks corrupt without it.
            _ if says("corruption detected") => io::Error::other(format!(
                "its zstd data is damaged ({error}), or was compressed with a dictionary; in that \
                 case, {WITH_DICTIONARY}"
            )),
            _ => io::Error::other(format!("its {name} data is damaged ({error})")),
        }
    }
}

/// An error for intact data that cannot be read here.
fn refusal(cause: impl Into<Message>) -> io::Error {
    io::Error::other(Error::of_file(cause))
}
