//! The probing schemes and deletion methods that can be simulated.

use std::{fmt, str::FromStr};

use linprobe_model::wording::find_by_name;

use crate::Error;

/// Which buckets a key tries. See [`SchemeSimulation`](crate::SchemeSimulation) for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Probing {
    /// Its home bucket, then the next one, and so on.
    Linear,
    /// Steps of 1, 2, 3, … buckets, as in Go's map. It needs a power of two of buckets.
    Triangular,
    /// Double hashing: equal steps of a length that depends on the key.
    Double,
    /// A window of one bucket's size that starts at any slot, and moves by 1, 2, 3, … times its
    /// width, as in Abseil and hashbrown. It needs a power of two of buckets. Costs count windows.
    Swiss,
    /// The emptier of two buckets. The key is dropped if both are full.
    TwoChoice,
}

/// How a key is removed. See [`SchemeSimulation`](crate::SchemeSimulation) for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Deletion {
    /// Later keys move back to fill the hole. It needs linear probing.
    Shift,
    /// The slot is marked as deleted if a search may have to pass it. An insertion can reuse it.
    Tombstone,
    /// Each bucket counts the stored keys that passed it, as in F14, and a miss stops at the first
    /// count of 0. The counts never saturate.
    Counter,
}

macro_rules! named {
    ($type:ty, $kind:literal, $($variant:ident $name:literal),*) => {
        impl $type {
            /// Every choice. A later release may add more at the end.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that [`str::parse`] reads and the command uses.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),*
                }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                find_by_name(Self::ALL, name)
                    .map_err(|choices| Error::UnknownName { kind: $kind, name: name.into(), choices })
            }
        }
    };
}

named!(
    Probing, "probing scheme",
    Linear "linear", Triangular "triangular", Double "double", Swiss "swiss", TwoChoice "two-choice"
);
named!(Deletion, "deletion method", Shift "shift", Tombstone "tombstone", Counter "counter");
