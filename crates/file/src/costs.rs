//! The mean cost of a lookup, in pages and in reads.

/// The mean number of pages that a lookup needs, and the mean number of reads that fetch them. Both
/// include the records that have spilled to the heap.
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
    /// Pages per hit, or `None` if the file has no keys.
    pub per_hit: Option<f64>,
    /// Pages per miss.
    pub per_miss: f64,
    /// Reads per hit, or `None` if the file has no keys. A read fetches either the file's [read
    /// size](crate::Layout::read_size) or one spilled record.
    pub reads_per_hit: Option<f64>,
    /// Reads per miss.
    pub reads_per_miss: f64,
}

impl PageCosts {
    pub(crate) const OF_NO_KEYS: Self =
        Self { per_hit: None, per_miss: 1.0, reads_per_hit: None, reads_per_miss: 1.0 };
}
