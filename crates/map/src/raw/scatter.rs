//! From a hash to a home bucket and a tag.
//!
//! The hash is multiplied by the table's own odd number, and the product is read as a fraction of
//! the table. That spreads a weak hash, and makes the order of one table look random to another.

use super::{
    group::{BUCKET_SIZE, Control},
    tag::Tag,
};

/// Random odd numbers, less those that make keys in steps of a power of two bunch up under an
/// identity hasher. A test has the criterion.
#[rustfmt::skip]
const MULTIPLIERS: [u64; 32] = [
    0xe5af_158a_938b_bcb1, 0xce8e_ed21_e6ce_ea57, 0xb7b6_99c9_39d7_d66d, 0xb84a_bad8_ecee_36bd,
    0x8670_8339_ed74_2835, 0x4d3e_7993_5b1c_2ae7, 0x30ec_d644_79c4_dd59, 0x4ede_d3e7_31b2_5871,
    0xd4d4_41c6_3c28_5c6d, 0x27bd_1ec6_1d32_c707, 0x76f0_67b8_343d_ccfb, 0xe743_7cc8_3576_52d5,
    0xe9f6_1d4b_1a9e_5e3d, 0xae09_bc74_d188_52d9, 0x1f54_6bd9_517b_92bb, 0xd0f5_8868_7735_6af3,
    0xd98b_5362_d86d_0499, 0x29c2_6b93_a789_8dad, 0xcdc2_f24c_a2a3_3773, 0x4387_5e3a_eecb_3a11,
    0x35d9_b57d_597b_e18b, 0x2cba_0bb0_ae5e_767b, 0xf0e7_b463_3e95_30a7, 0x51a6_28cc_164e_f2a3,
    0xbaba_7be9_c828_5349, 0x6548_ad15_2424_fb9d, 0x7b98_2c6d_e6fa_f6ad, 0xf8f1_7b19_4657_19b1,
    0x0e5a_742a_6c13_1a2d, 0xcf48_daa2_1b7b_21d1, 0x0f9e_4282_3714_753d, 0x12c7_b4c2_0857_bb3b,
];

/// One for each byte of a control, so that a position is rounded to its control by one mask.
const PARTS: usize = size_of::<Control>();

/// A table's multiplier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scatter(u64);

impl Scatter {
    pub const FIRST: Self = Self(MULTIPLIERS[0]);

    /// For a table whose first key has this `hash`. So tables differ without any global state,
    /// and a fixed hasher gives the same order on every run.
    #[inline]
    pub fn for_first_key(hash: u64) -> Self {
        // A copy starts with a key whose product with some multiplier is small. Mix that away.
        let mixed = (hash ^ hash >> 32).wrapping_mul(MULTIPLIERS[1]);
        Self(MULTIPLIERS[(mixed >> 32) as usize % MULTIPLIERS.len()])
    }

    #[cfg(test)]
    pub fn multiplier(self) -> u64 {
        self.0
    }

    pub fn next(self) -> Self {
        let mut later = MULTIPLIERS.into_iter().skip_while(|&multiplier| multiplier != self.0);
        later.nth(1).map_or(Self::FIRST, Self)
    }

    #[inline]
    pub fn probe(self, hash: u64, buckets: usize) -> Probe {
        let position = u128::from(hash.wrapping_mul(self.0)) * (buckets * PARTS) as u128;
        Probe { part: (position >> 64) as usize, byte: (position as u64 >> 56) as usize }
    }
}

/// Where the search for a key starts, and what it looks for.
#[derive(Clone, Copy)]
pub struct Probe {
    /// The key's position in the table, in [`PARTS`] of a bucket.
    part: usize,
    /// The next eight bits of its position.
    byte: usize,
}

impl Probe {
    /// Below the number of buckets, or 0 if there are none.
    #[inline]
    pub fn home(self) -> usize {
        self.part / PARTS
    }

    #[inline]
    pub fn pattern(self) -> &'static Control {
        Control::pattern(self.byte as u8)
    }

    #[inline]
    pub fn tag(self) -> Tag {
        self.pattern().tags[0]
    }

    /// Whether the search has to go on past the bucket of `control`.
    #[inline]
    pub fn passes(self, control: &Control) -> bool {
        control.overflow & self.pattern().overflow != 0
    }

    /// An entry takes the first vacant lane from this one on. That depends on the hash alone, so a
    /// search can fetch the likely slot while it still waits for the tags.
    #[inline]
    pub fn preferred_lane(self) -> usize {
        self.part % PARTS
    }

    /// How many bytes the preferred slot is from the first, or up to one slot fewer.
    #[inline]
    pub fn likely_offset<T>(self) -> usize {
        let bucket_bytes = size_of::<T>().wrapping_mul(BUCKET_SIZE);
        if bucket_bytes.is_multiple_of(PARTS) {
            self.part.wrapping_mul(bucket_bytes / PARTS)
        } else {
            self.part.wrapping_mul(bucket_bytes) / PARTS
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The multiples of a fraction bunch up only as much as the terms of its continued fraction
    /// are large. Keys in steps of 2^shift see the multiplier's last 64 − shift bits.
    #[test]
    fn no_multiplier_is_near_a_simple_fraction_at_any_shift() {
        for multiplier in MULTIPLIERS {
            assert_eq!(multiplier % 2, 1);
            for shift in 0..64 {
                let mut denominator = 1_u128 << (64 - shift);
                let mut numerator = u128::from(multiplier) % denominator;
                while numerator > 0 {
                    assert!(denominator / numerator <= 64, "{multiplier:#x} << {shift}");
                    (denominator, numerator) = (numerator, denominator % numerator);
                }
            }
        }
    }

    #[test]
    fn next_goes_through_every_multiplier() {
        let walk = core::iter::successors(Some(Scatter::FIRST), |scatter| Some(scatter.next()));
        assert!(walk.take(64).eq(MULTIPLIERS.into_iter().cycle().take(64).map(Scatter)));
    }
}
