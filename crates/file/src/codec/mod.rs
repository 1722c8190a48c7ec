//! zstd, or without the feature the same types, of which none can be made.

#[cfg(not(feature = "zstd"))]
mod absent;
#[cfg(feature = "zstd")]
mod decoder;
#[cfg(feature = "zstd")]
mod encoder;

#[cfg(not(feature = "zstd"))]
pub(crate) use self::absent::{Decoder, Encoder};
#[cfg(feature = "zstd")]
pub(crate) use self::{decoder::Decoder, encoder::Encoder};
