//! The rows of the report.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Row {
    BytesPresized,
    BytesGrown,
    BytesAfterChurn,
    Hit,
    HitAfterChurn,
    DependentHit,
    BatchedHit,
    Miss,
    MissAfterChurn,
    InsertPresized,
    InsertGrowing,
    Remove,
    Iterate,
    Churn,
    Count,
    Copy,
    Merge,
    MergeClones,
}

impl Row {
    /// Each row with its name, which is also the argument that selects it.
    pub const ALL: [(&str, Self); 18] = [
        ("bytes-presized", Self::BytesPresized),
        ("bytes-grown", Self::BytesGrown),
        ("bytes-after-churn", Self::BytesAfterChurn),
        ("hit", Self::Hit),
        ("hit-after-churn", Self::HitAfterChurn),
        ("dependent-hit", Self::DependentHit),
        ("batched-hit", Self::BatchedHit),
        ("miss", Self::Miss),
        ("miss-after-churn", Self::MissAfterChurn),
        ("insert-presized", Self::InsertPresized),
        ("insert-growing", Self::InsertGrowing),
        ("remove", Self::Remove),
        ("iterate", Self::Iterate),
        ("churn", Self::Churn),
        ("count", Self::Count),
        ("copy", Self::Copy),
        ("merge", Self::Merge),
        ("merge-clones", Self::MergeClones),
    ];

    /// What turns a cost into bytes or nanoseconds.
    pub fn unit(self) -> f64 {
        if self <= Self::BytesAfterChurn { 1.0 } else { 1e9 }
    }
}
