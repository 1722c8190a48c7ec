//! The byte of its hash that a table keeps for each entry.

/// Zero in a vacant slot. Otherwise, a fingerprint of the key whose low bits are its *class*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Tag(u8);

impl Tag {
    pub const VACANT: Self = Self(0);
    /// The bits that make the class. There is a class for each bit of a bucket's overflow byte.
    pub const CLASS: u8 = 7;

    /// The tag for a byte of a hash. Zero is taken, so it gets the next tag of its class.
    #[inline]
    pub const fn new(byte: u8) -> Self {
        Self(if byte == 0 { Self::CLASS + 1 } else { byte })
    }

    /// A tag of each class that has a bit in `overflow`.
    pub fn of_classes(overflow: u8) -> impl Iterator<Item = Self> {
        (0..=Self::CLASS).map(Self::new).filter(move |tag| overflow & tag.class_bit() != 0)
    }

    #[inline]
    pub const fn byte(self) -> u8 {
        self.0
    }

    #[inline]
    pub const fn class(self) -> u8 {
        self.byte() & Self::CLASS
    }

    /// The bit that stands for this tag in an overflow byte.
    #[inline]
    pub const fn class_bit(self) -> u8 {
        1 << self.class()
    }
}
