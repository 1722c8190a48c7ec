//! `+`, `-` and `*` for every mix of series, references to them, and integers.

use std::ops::{Add, Mul, Neg, Sub};

use super::Series;

impl Series {
    fn plus(&self, weight: i64, other: &Self) -> Self {
        let order = self.order.common(other.order);
        Self::from_terms(order, |m, n| self.term(m, n).clone().plus(weight, other.term(m, n)))
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $apply:expr) => {
        operator!($trait, $method, $apply, Series);
        operator!($trait, $method, $apply, &Series);
    };
    ($trait:ident, $method:ident, $apply:expr, $series:ty) => {
        impl $trait<Series> for $series {
            type Output = Series;
            fn $method(self, other: Series) -> Series {
                self.$method(&other)
            }
        }

        impl $trait<&Series> for $series {
            type Output = Series;
            fn $method(self, other: &Series) -> Series {
                $apply(&self, other)
            }
        }

        impl $trait<i64> for $series {
            type Output = Series;
            fn $method(self, other: i64) -> Series {
                $apply(&self, &Series::constant(self.order, other))
            }
        }

        impl $trait<$series> for i64 {
            type Output = Series;
            fn $method(self, other: $series) -> Series {
                Series::constant(other.order, self).$method(other)
            }
        }
    };
}

operator!(Add, add, |left, right| Series::plus(left, 1, right));
operator!(Sub, sub, |left, right| Series::plus(left, -1, right));
operator!(Mul, mul, Series::times);

impl Neg for &Series {
    type Output = Series;
    fn neg(self) -> Series {
        self * -1
    }
}

impl Neg for Series {
    type Output = Series;
    fn neg(self) -> Series {
        -&self
    }
}
