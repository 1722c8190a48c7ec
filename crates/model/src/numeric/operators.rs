//! A macro that gives a public number type the arithmetic of the type that it wraps.

/// Implements each operator and its assigning form, by value and by reference. `$apply` takes two
/// references.
macro_rules! operators {
    ($number:ty: $($trait:ident $method:ident, $assign:ident $assign_method:ident, $apply:expr;)*) => {$(
        impl std::ops::$trait<&$number> for &$number {
            type Output = $number;
            fn $method(self, other: &$number) -> $number {
                let apply: fn(&$number, &$number) -> $number = $apply;
                apply(self, other)
            }
        }

        impl std::ops::$trait<$number> for &$number {
            type Output = $number;
            fn $method(self, other: $number) -> $number {
                self.$method(&other)
            }
        }

        impl std::ops::$trait<&$number> for $number {
            type Output = $number;
            fn $method(self, other: &$number) -> $number {
                (&self).$method(other)
            }
        }

        impl std::ops::$trait for $number {
            type Output = $number;
            fn $method(self, other: $number) -> $number {
                (&self).$method(&other)
            }
        }

        impl std::ops::$assign<&$number> for $number {
            fn $assign_method(&mut self, other: &$number) {
                *self = std::ops::$trait::$method(&*self, other);
            }
        }

        impl std::ops::$assign for $number {
            fn $assign_method(&mut self, other: $number) {
                self.$assign_method(&other);
            }
        }
    )*};
}

pub(super) use operators;
