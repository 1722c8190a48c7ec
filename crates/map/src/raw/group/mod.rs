//! A bucket's tags, and the back ends that compare all of them at once.

#[cfg(any(test, feature = "portable", not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
mod sse2;

#[cfg(any(feature = "portable", not(all(target_arch = "x86_64", target_feature = "sse2"))))]
pub(super) use portable::{Group, prefetch};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
pub(super) use sse2::{Group, prefetch};

use super::tag::Tag;

/// The slots in a bucket. A slot's position in its bucket is its *lane*.
pub(crate) const BUCKET_SIZE: usize = 15;

/// All that a search reads of a bucket before it compares a key.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(super) struct Control {
    pub tags: [Tag; BUCKET_SIZE],
    /// Has the bit of a [class](Tag::class_bit) if an entry of that class has passed this bucket.
    pub overflow: u8,
}

impl Control {
    pub const EMPTY: Self = Self { tags: [Tag::VACANT; BUCKET_SIZE], overflow: 0 };

    /// What to look for, given a byte of the hash: its tag in every lane, and its overflow bit.
    /// One load does the work of nine instructions.
    #[inline]
    pub fn pattern(byte: u8) -> &'static Self {
        static PATTERNS: [Control; 256] = {
            let mut patterns = [Control::EMPTY; 256];
            let mut byte = 0;
            while byte < patterns.len() {
                let tag = Tag::new(byte as u8);
                patterns[byte] = Control { tags: [tag; BUCKET_SIZE], overflow: tag.class_bit() };
                byte += 1;
            }
            patterns
        };
        &PATTERNS[usize::from(byte)]
    }

    #[inline]
    pub fn occupied(&self) -> Lanes {
        Lanes::ALL.without(Group::load(self).vacant())
    }

    /// Whether a search for `tag` has to go on to the next bucket.
    #[inline]
    pub fn is_passed_by(&self, tag: Tag) -> bool {
        self.overflow & tag.class_bit() != 0
    }
}

/// A set of lanes, which as an iterator gives the lowest first. Each is below [`BUCKET_SIZE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lanes(u32);

impl Lanes {
    pub const ALL: Self = Self((1 << BUCKET_SIZE) - 1);

    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        Self(bits & Self::ALL.0)
    }

    #[inline]
    pub fn only(lane: usize) -> Self {
        Self::from_bits(1 << lane)
    }

    #[inline]
    pub fn bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The first lane from `start` on, wrapping around. `start` is at most [`BUCKET_SIZE`].
    #[inline]
    pub fn first_from(self, start: usize) -> Option<usize> {
        let onwards = (self.0 * 0x1_0001) & (u32::MAX << (start % 16));
        (!self.is_empty()).then_some(onwards.trailing_zeros() as usize % 16)
    }
}

impl Iterator for Lanes {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.is_empty() {
            return None;
        }
        let lane = self.0.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lane as usize)
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    fn lanes_where(control: &Control, wanted: impl Fn(Tag) -> bool) -> Lanes {
        let lanes = (0..BUCKET_SIZE).filter(|&lane| wanted(control.tags[lane]));
        Lanes(lanes.map(|lane| 1 << lane).sum())
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn both_back_ends_agree_with_a_loop(
            bytes in any::<[Option<u8>; BUCKET_SIZE]>(),
            overflow in any::<u8>(),
        ) {
            let tags = bytes.map(|byte| byte.map_or(Tag::VACANT, Tag::new));
            let control = Control { tags, overflow };
            let (native, twin) = (Group::load(&control), portable::Group::load(&control));
            let vacant = lanes_where(&control, |other| other == Tag::VACANT);
            prop_assert_eq!([native.vacant(), twin.vacant()], [vacant; 2]);
            for byte in 0..=u8::MAX {
                let tag = Tag::new(byte);
                let equal = lanes_where(&control, |other| other == tag);
                let pattern = Control::pattern(byte);
                prop_assert_eq!([native.matching(pattern), twin.matching(pattern)], [equal; 2]);
                let alike = lanes_where(&control, |other| other.class_bit() == tag.class_bit());
                prop_assert_eq!([native.in_class_of(tag), twin.in_class_of(tag)], [alike; 2]);
            }
        }
    }

    #[test]
    fn first_from_wraps_around() {
        for bits in 0..=Lanes::ALL.0 {
            for start in 0..=BUCKET_SIZE {
                let mut in_order = (start..BUCKET_SIZE).chain(0..start);
                let expected = in_order.find(|lane| bits >> lane & 1 == 1);
                assert_eq!(Lanes(bits).first_from(start), expected);
            }
        }
    }
}
