//! Decompresses values. Each is a zstd frame that states its decompressed length, stored without
//! the magic number.

use std::{
    cell::RefCell,
    io::{self, BufRead, Read},
};

use zstd::{
    dict::DecoderDictionary,
    zstd_safe::{self, DCtx},
};

use crate::{Error, MAX_VALUE_LEN};

pub(super) const MAGIC: [u8; 4] = 0xfd2f_b528_u32.to_le_bytes();

/// The most bytes of a frame's header, after the magic number.
const FRAME_HEADER_LEN: usize = 14;

/// Up to here a stated length is believed. Past it, memory is taken only as bytes come.
const SHORT_VALUE: u64 = 1 << 18;

/// The format allows a frame a window of 8 MiB.
const WINDOW_LOG: u32 = 23;

thread_local! {
    /// Making a context takes longer than decompressing a short value. With it is room for a frame.
    static CONTEXT: RefCell<(DCtx<'static>, Vec<u8>)> = RefCell::default();
}

pub(crate) struct Decoder(DecoderDictionary<'static>);

impl Decoder {
    pub fn new(dictionary: &[u8]) -> Result<Self, Error> {
        let loaded = DecoderDictionary::try_copy(dictionary);
        loaded
            .map(Self)
            .map_err(|_| Error::damaged(0, "the dictionary is not a valid zstd dictionary"))
    }

    /// Errors name `page`.
    pub fn decode(&self, stored: &[u8], page: u64) -> Result<Vec<u8>, Error> {
        let length = stated_len(stored, page)?;
        if length.max(stored.len() as u64) <= SHORT_VALUE
            && let Ok(value) = CONTEXT.try_with(|it| self.decode_short(it, stored, length))
        {
            return value.map_err(|cause| invalid(page, cause));
        }
        let mut value = Vec::new();
        self.frame(stored).and_then(|it| it.take(length + 1).read_to_end(&mut value)).map_err(
            |error| match error.kind() {
                io::ErrorKind::OutOfMemory => error.into(),
                _ => invalid(page, error),
            },
        )?;
        if value.len() as u64 == length { Ok(value) } else { Err(invalid(page, WRONG_LENGTH)) }
    }

    fn decode_short(
        &self,
        context: &RefCell<(DCtx, Vec<u8>)>,
        stored: &[u8],
        length: u64,
    ) -> Result<Vec<u8>, &'static str> {
        let (context, frame) = &mut *context.borrow_mut();
        frame.clear();
        frame.extend_from_slice(&MAGIC);
        frame.extend_from_slice(stored);
        let mut value = Vec::with_capacity(length as usize);
        let decoded = context.decompress_using_ddict(&mut value, frame, self.0.as_ddict());
        decoded.map_err(zstd_safe::get_error_name)?;
        if value.len() as u64 == length { Ok(value) } else { Err(WRONG_LENGTH) }
    }

    /// Hands `take` the value's length and its bytes, of which only a few are ever in memory.
    pub fn stream(
        &self,
        mut stored: impl BufRead,
        page: u64,
        take: impl FnOnce(u64, &mut dyn Read) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut start = Vec::new();
        stored.by_ref().take(SHORT_VALUE).read_to_end(&mut start)?;
        let length = stated_len(&start, page)?;
        if length.max(start.len() as u64) < SHORT_VALUE {
            return take(length, &mut &self.decode(&start, page)?[..]);
        }
        let mut value = self.frame(start.chain(stored))?;
        take(length, &mut value).map_err(|error| match error {
            Error::Input(cause) => invalid(page, cause),
            other => other,
        })?;
        match value.read(&mut [0]) {
            Ok(0) => Ok(()),
            _ => Err(invalid(page, WRONG_LENGTH)),
        }
    }

    fn frame(&self, stored: impl BufRead) -> io::Result<impl Read> {
        let mut frame = zstd::Decoder::with_prepared_dictionary(MAGIC.chain(stored), &self.0)?;
        frame.window_log_max(WINDOW_LOG).map(|()| frame)
    }
}

const WRONG_LENGTH: &str = "its length differs from the length that it states";

fn stated_len(stored: &[u8], page: u64) -> Result<u64, Error> {
    let (mut start, taken) = ([0; 4 + FRAME_HEADER_LEN], stored.len().min(FRAME_HEADER_LEN));
    start[..4].copy_from_slice(&MAGIC);
    start[4..][..taken].copy_from_slice(&stored[..taken]);
    let length = zstd_safe::get_frame_content_size(&start[..4 + taken]).ok().flatten();
    let length = length.filter(|&length| length <= MAX_VALUE_LEN as u64);
    length.ok_or_else(|| invalid(page, "it states an invalid length"))
}

fn invalid(page: u64, cause: impl std::fmt::Display) -> Error {
    Error::damaged(page, format!("a value cannot be decompressed: {cause}"))
}
