//! Records of different lengths, packed end to end in blocks of bytes.

mod lattice;
mod tails;

use self::{lattice::Lattice, tails::Tails};
use crate::{Error, Load};

/// The limit model for records of different lengths, packed end to end in blocks of bytes.
///
/// Records are stored in the order of their hashes. Each starts no earlier than its home block, and
/// may cross into the next. A block of U bytes passes on Q′ = max(Q + X − U, 0) bytes, where Q is
/// what it received and X is the total length of a Poisson number of records. If all records have
/// one length that divides U, this is the [`LimitModel`](crate::LimitModel) under Robin Hood.
///
/// A hit reads the blocks from its home to the one where its record ends. A miss reads its home,
/// and continues to the block where the preceding record starts.
///
/// ```
/// use linprobe_model::PackedModel;
///
/// // Two records of 100 bytes to each one of 700.
/// let model = PackedModel::new(4096, &[(100, 2.0), (700, 1.0)], "0.85".parse()?)?;
/// assert_eq!(format!("{:.3}", model.reads_per_hit(1)), "1.299");
/// assert!(model.hit_sf(3) < 0.03 && model.reads_per_miss(3) < 1.03);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PackedModel(Tails);

impl PackedModel {
    /// The model for blocks of `block` bytes, filled to `load` with records of the given `lengths`,
    /// each paired with its weight. Probabilities have an absolute error of at most 10⁻¹⁰.
    ///
    /// It counts single bytes, so it fails if the overflow can reach millions of bytes.
    pub fn new(block: u64, lengths: &[(u64, f64)], load: Load) -> Result<Self, Error> {
        Lattice::exact(block, lengths, load.get()).map(|lattice| Self(Tails::on(&lattice)))
    }

    /// An approximation to [`new`](Self::new) that takes about a millisecond and supports larger
    /// overflows. It counts in steps of up to a sixth of a typical record. Tails above 10⁻³
    /// typically have a relative error of under 3%.
    pub fn estimate(block: u64, lengths: &[(u64, f64)], load: Load) -> Result<Self, Error> {
        Lattice::coarse(block, lengths, load.get()).map(|lattice| Self(Tails::on(&lattice)))
    }

    /// The probability that a hit needs more than that many blocks.
    pub fn hit_sf(&self, blocks: u64) -> f64 {
        beyond(&self.0.hit, blocks)
    }

    /// The probability that a miss needs more than that many blocks.
    pub fn miss_sf(&self, blocks: u64) -> f64 {
        beyond(&self.0.miss, blocks)
    }

    /// The mean number of reads for a hit, if each read fetches that many blocks. 0 is treated as
    /// 1.
    pub fn reads_per_hit(&self, blocks: u64) -> f64 {
        reads(&self.0.hit, blocks)
    }

    /// The same for a miss.
    pub fn reads_per_miss(&self, blocks: u64) -> f64 {
        reads(&self.0.miss, blocks)
    }
}

fn beyond(tail: &[f64], blocks: u64) -> f64 {
    usize::try_from(blocks).ok().and_then(|blocks| tail.get(blocks)).copied().unwrap_or(0.0)
}

fn reads(tail: &[f64], blocks: u64) -> f64 {
    tail.iter().step_by(usize::try_from(blocks.max(1)).unwrap_or(usize::MAX)).sum()
}
