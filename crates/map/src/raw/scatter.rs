//! Turns a hash into a home slot and a tag.
//!
//! The hash is scaled to the number of homes, so its high bits pick the home. Its lowest byte gives
//! the tag. A table that finds its keys clustering first mixes each hash with a multiplier. That
//! spreads a weak hash, and makes the iteration order of one table look random to another.

use super::{
    hints::{cold_path, opaque},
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

/// Which multiplier a table uses, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scatter(u8);

impl Scatter {
    /// Takes hashes as they are.
    pub const NONE: Self = Self(0);

    pub fn next(self) -> Self {
        Self(self.0 % MULTIPLIERS.len() as u8 + 1)
    }

    #[inline(always)]
    pub fn probe(self, mut hash: u64, homes: usize) -> Probe {
        if self != Self::NONE {
            cold_path();
            // Hidden, so that this stays a branch and plain tables do not wait for the product.
            let multiplier = MULTIPLIERS[opaque(self.0.into()) % MULTIPLIERS.len()];
            let product = u128::from(hash) * u128::from(multiplier);
            hash = product as u64 ^ (product >> 64) as u64;
        }
        let home = ((u128::from(hash) * homes as u128) >> 64) as usize;
        Probe { home, tag: Tag::new(hash as u8) }
    }
}

/// Where the search for a key starts, and what it looks for.
#[derive(Clone, Copy)]
pub struct Probe {
    /// Below the number of homes.
    pub home: usize,
    pub tag: Tag,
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
        let walk = core::iter::successors(Some(Scatter::NONE), |scatter| Some(scatter.next()));
        assert!(walk.skip(1).take(64).eq((1..=32).cycle().take(64).map(Scatter)));
    }
}
