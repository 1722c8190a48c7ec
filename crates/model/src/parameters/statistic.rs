//! The quantities that can be measured in a table.

use std::fmt;

/// A count that can be measured for each key, bucket or block of a table, or for the whole table.
///
/// A key's *home* is the bucket that its hash picks. A *block* is a run of zero or more full
/// buckets, with the bucket that ends it by having a free slot. The symbols in parentheses are
/// those of Janson and Viola's paper.
///
/// ```
/// use linprobe_model::Statistic;
///
/// assert_eq!("miss-keys".parse(), Ok(Statistic::MissKeys));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Statistic {
    /// How many buckets past its home a key is stored under FCFS (D^FC). A hit reads one more.
    DisplacementFcfs,
    /// The same under Robin Hood; D^RH.
    DisplacementRobinHood,
    /// The same under LCFS.
    DisplacementLcfs,
    /// The full buckets that an unsuccessful search passes (U). It reads one more.
    Miss,
    /// The keys that an unsuccessful search inspects (Ũ).
    MissKeys,
    /// The keys stored in a bucket (Y).
    Occupancy,
    /// The keys that try a bucket: its own, and those passed on to it (H).
    Profile,
    /// The keys that a bucket passes on, or that fall off the end of a table that does not wrap
    /// (Q).
    Overflow,
    /// The buckets in a block (B).
    Block,
    /// The buckets in the block that contains a given bucket (B̂).
    BlockAtBucket,
    /// The keys with the same home that come before a key (V).
    HomeRank,
    /// All keys that come before a key, counting from its home, under Robin Hood (C^RH).
    RobinHoodRank,
    /// The buckets that a miss passes under Robin Hood, if it stops at the first free slot or at a
    /// key that is closer to its home than the search is (⌊H/b⌋). It reads one more.
    MissRobinHood,
    /// The keys that hash to a bucket (X).
    HomeKeys,
    /// The largest displacement in a table under Robin Hood.
    MaxDisplacementRobinHood,
    /// The same under FCFS.
    MaxDisplacementFcfs,
    /// Buckets in a table's longest block.
    LongestBlock,
    /// The sum of the displacements of all keys in a table, which is the same under every policy.
    /// Building the table reads this many buckets, plus one for each key.
    TotalDisplacement,
}

impl Statistic {
    /// Every statistic. A later release may add more at the end.
    pub const ALL: &[Self] = &[
        Self::DisplacementFcfs,
        Self::DisplacementRobinHood,
        Self::DisplacementLcfs,
        Self::Miss,
        Self::MissKeys,
        Self::Occupancy,
        Self::Profile,
        Self::Overflow,
        Self::Block,
        Self::BlockAtBucket,
        Self::HomeRank,
        Self::RobinHoodRank,
        Self::MissRobinHood,
        Self::HomeKeys,
        Self::MaxDisplacementRobinHood,
        Self::MaxDisplacementFcfs,
        Self::LongestBlock,
        Self::TotalDisplacement,
    ];

    /// The name that [`str::parse`] reads and the command uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::DisplacementFcfs => "displacement-fcfs",
            Self::DisplacementRobinHood => "displacement-robin-hood",
            Self::DisplacementLcfs => "displacement-lcfs",
            Self::Miss => "miss",
            Self::MissKeys => "miss-keys",
            Self::Occupancy => "occupancy",
            Self::Profile => "profile",
            Self::Overflow => "overflow",
            Self::Block => "block",
            Self::BlockAtBucket => "block-at-bucket",
            Self::HomeRank => "home-rank",
            Self::RobinHoodRank => "robin-hood-rank",
            Self::MissRobinHood => "miss-robin-hood",
            Self::HomeKeys => "home-keys",
            Self::MaxDisplacementRobinHood => "max-displacement-robin-hood",
            Self::MaxDisplacementFcfs => "max-displacement-fcfs",
            Self::LongestBlock => "longest-block",
            Self::TotalDisplacement => "total-displacement",
        }
    }

    /// Whether it has one value per table: a maximum, or the total displacement. The limit model
    /// describes an infinite table, so it has no such statistics.
    pub fn is_of_whole_table(self) -> bool {
        self.is_maximum() || self == Self::TotalDisplacement
    }

    /// Whether it is the largest value of another statistic in a table.
    pub fn is_maximum(self) -> bool {
        matches!(
            self,
            Self::MaxDisplacementRobinHood | Self::MaxDisplacementFcfs | Self::LongestBlock
        )
    }
}

impl fmt::Display for Statistic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
