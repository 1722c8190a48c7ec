//! A probability together with its complement, so that neither is found by a subtraction that loses digits.

/// One side of a bound on a table's worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Within,
    Beyond,
}

/// A probability under e^(−this) is taken for 0.
pub(super) const NEVER: f64 = 250.0;

/// The chances of both sides, each with its own digits. They are NaN if an integral has failed
/// its own check.
#[derive(Debug, Clone, Copy)]
pub(super) struct Chances {
    pub within: f64,
    pub beyond: f64,
}

impl Chances {
    pub const WITHIN: Self = Self { within: 1.0, beyond: 0.0 };
    pub const BEYOND: Self = Self { within: 0.0, beyond: 1.0 };

    /// Asks for the `likely_smaller` side, and for the other too if that would lose digits.
    pub fn from_sides(likely_smaller: Side, mut chance: impl FnMut(Side) -> f64) -> Self {
        let (mut side, mut smaller) = (likely_smaller, chance(likely_smaller));
        if smaller > 0.8 {
            side = if side == Side::Within { Side::Beyond } else { Side::Within };
            smaller = chance(side);
        }
        match side {
            Side::Within => Self { within: smaller, beyond: 1.0 - smaller },
            Side::Beyond => Self { within: 1.0 - smaller, beyond: smaller },
        }
    }
}
