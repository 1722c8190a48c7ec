//! The thresholds below which terms of the sums are dropped.

/// The sums leave out what is rarer than e^(−this), which is 10⁻¹³⁵. That is under 10⁻¹⁰⁹ even
/// for all runs together and in a variance.
pub(super) const NEGLIGIBLE_RARITY: f64 = 311.0;

/// A sum over keys ends at terms this far below its largest. The other factor of each term lies
/// between 1/buckets and 1.
pub(super) const NEGLIGIBLE_TERM: f64 = 1e-19;
