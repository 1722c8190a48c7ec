//! Tags: the byte of each entry's hash that the table stores, to skip most key comparisons.

/// The byte of a slot that has no entry.
pub const VACANT: u8 = 0;

/// A fingerprint of a key, which is never [`VACANT`]. It fills each byte of a word, since one
/// shuffle then spreads it over a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag(u32);

impl Tag {
    /// The tag for a byte of a hash. One load does the work of five instructions.
    #[inline(always)]
    pub fn new(byte: u8) -> Self {
        static TAGS: [Tag; 256] = {
            let mut tags = [Tag(0x0101_0101); 256];
            let mut byte = 1;
            while byte < tags.len() {
                tags[byte] = Tag(u32::from_ne_bytes([byte as u8; 4]));
                byte += 1;
            }
            tags
        };
        TAGS[usize::from(byte)]
    }

    #[inline(always)]
    pub fn byte(self) -> u8 {
        self.repeated() as u8
    }

    #[inline(always)]
    pub fn repeated(self) -> u32 {
        self.0
    }
}
