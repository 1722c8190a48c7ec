//! Large tables with many free slots, computed by averaging the limit model over complex loads.
//!
//! `circle` chooses the loads, and a `Factor` solves the limit model at each. `keys` derives the
//! statistics that count keys. `cut`, `runs` and `miss_keys` derive those that count buckets.

mod circle;
mod cut;
mod geometric;
mod keys;
mod miss_keys;
mod runs;

use std::sync::OnceLock;

pub(super) use self::circle::SPARE_EXPONENT;
use self::{miss_keys::MissKeys, runs::Runs};
use crate::{
    Distribution, Error, Shape,
    law::keys::KeyLaws,
    progress::{Cached, Report},
};

#[derive(Debug, Clone)]
pub(super) struct Contour {
    shape: Shape,
    key_laws: OnceLock<KeyLaws>,
    runs: Cached<Runs>,
}

impl Contour {
    pub fn new(shape: Shape) -> Self {
        Self { shape, key_laws: OnceLock::new(), runs: Cached::default() }
    }

    pub fn key_laws(&self) -> &KeyLaws {
        self.key_laws.get_or_init(|| keys::laws(self.shape))
    }

    pub fn runs(&self, report: &Report) -> Result<&Runs, Error> {
        self.runs.get_or_try(|| Runs::new(self.shape, report))
    }

    pub fn miss_keys(&self, occupancy: Distribution, report: &Report) -> Result<MissKeys, Error> {
        Ok(MissKeys::new(self.shape.bucket_size().get(), self.runs(report)?, occupancy))
    }
}
