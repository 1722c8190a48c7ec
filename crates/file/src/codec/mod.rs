//! zstd compression, or uninhabited stubs when the `zstd` feature is off.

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
