//! Uninhabited stubs for the encoder and decoder, used when the `zstd` feature is off.

use std::io::{self, BufRead, Read};

use crate::Error;

pub(crate) enum Decoder {}

impl Decoder {
    pub fn new(_dictionary: &[u8]) -> Result<Self, Error> {
        Err(Error::NeedsZstd)
    }

    pub fn decode(&self, _stored: &[u8], _page: u64) -> Result<Vec<u8>, Error> {
        match *self {}
    }

    pub fn stream(
        &self,
        _stored: impl BufRead,
        _page: u64,
        _take: impl FnOnce(u64, &mut dyn Read) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match *self {}
    }
}

pub(crate) enum Encoder {}

impl Encoder {
    pub fn new(_level: u8, _dictionary: &[u8]) -> Result<Self, Error> {
        Err(Error::NeedsZstd)
    }

    pub fn train(_values: &[u8], _lengths: &[usize], _most_bytes: usize) -> Vec<u8> {
        Vec::new()
    }

    pub fn encode(&mut self, _value: &[u8]) -> io::Result<Option<&[u8]>> {
        match *self {}
    }

    pub fn start(&mut self, _length: u64) -> io::Result<()> {
        match *self {}
    }

    pub fn feed(&mut self, _chunk: &[u8]) -> io::Result<&[u8]> {
        match *self {}
    }
}
