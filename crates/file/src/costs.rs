//! What a lookup costs.

/// The mean pages that a lookup needs, and the mean reads that fetch them. Both include records
/// that have spilled.
///
/// ```
/// # use linprobe_file::{Builder, Reader};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("squares.lp");
/// let mut builder = Builder::create(&path)?;
/// for number in 0..100_000_u64 {
///     builder.add(&number.to_le_bytes(), &number.pow(2).to_le_bytes())?;
/// }
/// let predicted = builder.finish()?.predicted_costs()?;
/// let measured = Reader::open(&path)?.measured_costs()?;
///
/// assert!(predicted.per_hit <= Some(1.03) && measured.reads_per_hit <= Some(1.03));
/// assert!((measured.per_miss - predicted.per_miss).abs() < 0.02);
/// # Ok::<(), linprobe_file::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PageCosts {
    /// The pages for a stored key; `None` if there is none.
    pub per_hit: Option<f64>,
    /// The pages for an absent key.
    pub per_miss: f64,
    /// The reads for a stored key, each of the file's [read size](crate::Layout::read_size) or of
    /// a spilled record.
    pub reads_per_hit: Option<f64>,
    /// The reads for an absent key.
    pub reads_per_miss: f64,
}

impl PageCosts {
    pub(crate) const OF_NO_KEYS: Self =
        Self { per_hit: None, per_miss: 1.0, reads_per_hit: None, reads_per_miss: 1.0 };
}
