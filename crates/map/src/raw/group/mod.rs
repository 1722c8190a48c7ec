//! `Group`, which compares the 16 tags of a window at once, and the choice of its back end.

mod lanes;

#[cfg_attr(
    all(
        not(feature = "portable"),
        any(target_arch = "x86", target_arch = "x86_64"),
        target_feature = "sse2"
    ),
    path = "sse2.rs"
)]
#[cfg_attr(
    all(
        not(any(feature = "portable", miri)),
        target_arch = "aarch64",
        target_endian = "little",
        target_pointer_width = "64",
        target_feature = "neon"
    ),
    path = "neon.rs"
)]
mod portable;

// The module is `portable.rs` only where neither path above applies.
pub(super) use self::portable::{Group, Lanes, prefetch};

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;
    use crate::{
        load::WINDOW,
        raw::tag::{Tag, VACANT},
    };

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_back_end_agrees_with_a_loop(bytes: [Option<u8>; WINDOW], mask: u8) {
            let tags = bytes.map(|byte| byte.map_or(VACANT, |byte| Tag::new(byte & mask).byte()));
            let lanes_with = |byte| Vec::from_iter((0..WINDOW).filter(|&lane| tags[lane] == byte));
            let (group, vacant) = (Group::load(&tags), lanes_with(VACANT));

            prop_assert_eq!(&Vec::from_iter(group.vacant()), &vacant);
            prop_assert_eq!(group.vacant().highest(), vacant.last().copied());
            prop_assert_eq!(!group.occupied_bits(), vacant.iter().map(|lane| 1 << lane).sum::<u16>());
            for tag in (0..=u8::MAX).map(Tag::new) {
                prop_assert_eq!(Vec::from_iter(group.matching(tag)), lanes_with(tag.byte()));
            }
        }
    }
}
