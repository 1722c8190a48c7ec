//! The rows of the report.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Row {
    BytesPresized,
    BytesGrown,
    BytesAfterChurn,
    Hit,
    DependentHit,
    BatchedHit,
    Miss,
    MissAfterChurn,
    InsertPresized,
    InsertGrowing,
    Remove,
    Iterate,
    Churn,
    Copy,
    Merge,
    MergeClones,
}

impl Row {
    /// Each row with its name, which is also the argument that selects it.
    pub const ALL: [(&str, Self); 16] = [
        ("bytes-presized", Self::BytesPresized),
        ("bytes-grown", Self::BytesGrown),
        ("bytes-after-churn", Self::BytesAfterChurn),
        ("hit", Self::Hit),
        ("dependent-hit", Self::DependentHit),
        ("batched-hit", Self::BatchedHit),
        ("miss", Self::Miss),
        ("miss-after-churn", Self::MissAfterChurn),
        ("insert-presized", Self::InsertPresized),
        ("insert-growing", Self::InsertGrowing),
        ("remove", Self::Remove),
        ("iterate", Self::Iterate),
        ("churn", Self::Churn),
        ("copy", Self::Copy),
        ("merge", Self::Merge),
        ("merge-clones", Self::MergeClones),
    ];

    /// What turns a cost into bytes or nanoseconds.
    pub fn unit(self) -> f64 {
        if self <= Self::BytesAfterChurn { 1.0 } else { 1e9 }
    }
}
