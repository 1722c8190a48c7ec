//! Records of different lengths, packed end to end in blocks of bytes.

mod lattice;
mod tails;

use self::{lattice::Lattice, tails::Tails};
use crate::{Error, Load};

/// A table so large that only its blocks, its records' lengths and its load matter.
///
/// Records lie end to end in the order of their hashes. Each starts no earlier than its home
/// block, and may cross into the next. The bytes that a block of U passes on then follow
/// Q′ = max(Q + X − U, 0), where X is the total length of a Poisson number of records. With one
/// length that divides U, this is the [`LimitModel`](crate::LimitModel) under Robin Hood.
///
/// A hit needs the blocks from its home to the one where its record ends. A miss needs those up to
/// the one where the record before it starts, and at least its home.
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
    /// The law for blocks of `block` bytes, filled to `load` with records of those `lengths`, each
    /// given with its weight. Probabilities are within 10⁻¹⁰, which is absolute.
    ///
    /// It counts single bytes, so it refuses where the overflow may reach millions of them.
    pub fn new(block: u64, lengths: &[(u64, f64)], load: Load) -> Result<Self, Error> {
        Lattice::exact(block, lengths, load.get()).map(|lattice| Self(Tails::on(&lattice)))
    }

    /// The same in about a millisecond, by counting in steps of up to a sixth of a typical record.
    /// It reaches further, and the tails above 10⁻³ are typically within 3% of themselves.
    pub fn estimate(block: u64, lengths: &[(u64, f64)], load: Load) -> Result<Self, Error> {
        Lattice::coarse(block, lengths, load.get()).map(|lattice| Self(Tails::on(&lattice)))
    }

    /// The chance that a hit needs more than that many blocks.
    pub fn hit_sf(&self, blocks: u64) -> f64 {
        beyond(&self.0.hit, blocks)
    }

    /// The chance that a miss needs more than that many blocks.
    pub fn miss_sf(&self, blocks: u64) -> f64 {
        beyond(&self.0.miss, blocks)
    }

    /// The mean reads of a hit, if each takes that many blocks; 0 is taken as 1.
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
