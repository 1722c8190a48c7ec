//! Tables that differ from plain linear probing, and the limit models that describe some of them.

use std::{fmt, sync::Arc};

use linprobe_model::{
    BucketSize, Copies, DoubleHashingModel, Error, Model, Policy, ProbeLimit, ProbeLimitModel,
    RepeatedKeysModel, Shape, Statistic,
};
use linprobe_sim::{Probing, SchemeSimulation};
use serde::{Deserialize, Serialize};

use crate::{
    Failure,
    message::{Parameter, setting},
    request::{self, AnyLoad, Count},
    show::{
        fields::{ByPolicy, by_name, by_name_or_null},
        number::counted,
    },
};

/// The parameters of a request that choose a variant.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Variant {
    #[serde(deserialize_with = "request::optional")]
    pub probing: Option<Probing>,
    #[serde(deserialize_with = "request::optional")]
    pub probe_limit: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub copies: Option<Copies>,
}

impl Variant {
    /// Only plain linear probing can do without wrapping around.
    pub fn check_wraps(&self, no_wrap: bool) -> Result<(), Failure> {
        let given = [
            ("probing", self.probing.is_some_and(|probing| probing != Probing::Linear)),
            ("probe_limit", self.probe_limit.is_some()),
            ("copies", self.copies.is_some()),
        ];
        given.into_iter().try_for_each(|other| request::exclusive(("no_wrap", no_wrap), other))
    }

    pub fn design(&self) -> Result<Design, Failure> {
        let probe_limit = self.probe_limit.map(|Count(limit)| ProbeLimit::new(limit)).transpose();
        Ok(Design {
            probing: self.probing.unwrap_or(Probing::Linear),
            probe_limit: probe_limit.map_err(|error| Failure::from(error).about("probe_limit"))?,
            copies: self.copies.clone(),
        })
    }
}

/// A validated [`Variant`]. It displays as a sentence without a full stop.
#[derive(Debug, Clone, Serialize)]
pub struct Design {
    #[serde(serialize_with = "by_name")]
    pub probing: Probing,
    #[serde(serialize_with = "in_buckets")]
    pub probe_limit: Option<ProbeLimit>,
    #[serde(serialize_with = "by_name_or_null")]
    pub copies: Option<Copies>,
}

fn in_buckets<S: serde::Serializer>(limit: &Option<ProbeLimit>, to: S) -> Result<S::Ok, S::Error> {
    limit.map(ProbeLimit::get).serialize(to)
}

impl Design {
    pub const PLAIN: Self = Self { probing: Probing::Linear, probe_limit: None, copies: None };

    pub fn is_plain(&self) -> bool {
        self.arguments().next().is_none()
    }

    pub fn can_drop_keys(&self) -> bool {
        self.probe_limit.is_some() || self.probing == Probing::TwoChoice
    }

    /// Whether it probes linearly with no limit, so that every statistic is defined.
    pub fn has_every_statistic(&self) -> bool {
        self.probing == Probing::Linear && self.probe_limit.is_none()
    }

    /// The arguments that describe it in a suggested call.
    pub fn arguments(&self) -> impl Iterator<Item = Parameter> + use<> {
        let probing = (self.probing != Probing::Linear).then(|| setting("probing", self.probing));
        let limit = self.probe_limit.map(|limit| setting("probe_limit", limit.get()));
        let copies = self.copies.as_ref().map(|copies| setting("copies", copies));
        [probing, limit, copies].into_iter().flatten()
    }

    /// A line for a report, which is empty for plain linear probing.
    pub fn line(&self) -> String {
        if self.is_plain() { String::new() } else { self.to_string() }
    }

    pub(crate) fn simulation(&self, shape: Shape) -> SchemeSimulation {
        let plain = SchemeSimulation::new(shape, self.probing);
        let limited = self.probe_limit.into_iter().fold(plain, SchemeSimulation::probe_limit);
        self.copies.iter().fold(limited, SchemeSimulation::copies)
    }

    /// `None` if no formula is known for this design.
    pub fn model(
        &self,
        bucket_size: BucketSize,
        load: AnyLoad,
    ) -> Result<Option<VariantModel>, Error> {
        let (models, limited) = match (self.probing, self.probe_limit, &self.copies) {
            (Probing::Linear, Some(limit), None) => {
                let under =
                    |policy| ProbeLimitModel::new(bucket_size, load.offered(), limit, policy);
                let both = [under(Policy::Fcfs)?, under(Policy::RobinHood)?].map(Arc::new);
                (Models { fcfs: both[0].clone(), robin_hood: both[1].clone() }, Some(both))
            }
            (Probing::Linear, None, Some(copies)) => (
                Models::same(RepeatedKeysModel::new(bucket_size, load.below_one()?, copies)?),
                None,
            ),
            (Probing::Double, None, None) => {
                (Models::same(DoubleHashingModel::new(bucket_size, load.below_one()?)?), None)
            }
            _ => return Ok(None),
        };
        Ok(Some(VariantModel { design: self.clone(), bucket_size, load, models, limited }))
    }
}

impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.probing {
            Probing::Linear => "Linear probing",
            Probing::Triangular => "Triangular probing",
            Probing::Double => "Double hashing",
            Probing::Swiss => "A Swiss table",
            Probing::TwoChoice => "Two-choice hashing",
            other => other.name(),
        })?;
        if let Some(limit) = self.probe_limit {
            write!(f, ", with a probe limit of {}", counted(limit.get(), "bucket"))?;
        }
        self.copies.iter().try_for_each(|copies| write!(f, ", with keys repeated as {copies}"))
    }
}

/// A model for each policy. They differ only with a probe limit, where the policy decides which
/// keys are stored.
#[derive(Clone)]
pub struct Models {
    fcfs: Arc<dyn Model>,
    robin_hood: Arc<dyn Model>,
}

impl Models {
    pub fn same(model: impl Model + 'static) -> Self {
        let model = Arc::new(model);
        Self { fcfs: model.clone(), robin_hood: model }
    }

    /// A statistic that names no policy is that of `policy`, or else of FCFS.
    pub fn of(&self, statistic: Statistic, policy: Option<Policy>) -> &dyn Model {
        match (statistic, policy) {
            (Statistic::DisplacementFcfs, _) => &*self.fcfs,
            (Statistic::DisplacementRobinHood | Statistic::MissRobinHood, _)
            | (_, Some(Policy::RobinHood)) => &*self.robin_hood,
            _ => &*self.fcfs,
        }
    }
}

/// A very large table of some design. Nothing is computed until it is asked for.
#[derive(Clone)]
pub struct VariantModel {
    pub design: Design,
    pub bucket_size: BucketSize,
    pub load: AnyLoad,
    pub models: Models,
    /// Under FCFS and Robin Hood, if there is a probe limit.
    limited: Option<[Arc<ProbeLimitModel>; 2]>,
}

impl VariantModel {
    /// Whether the model describes a table with this policy.
    pub fn covers(&self, policy: Policy) -> bool {
        match policy {
            Policy::Fcfs => true,
            Policy::RobinHood => self.design.probing == Probing::Linear,
            _ => self.design.has_every_statistic(),
        }
    }

    /// The share of keys dropped, if there is a probe limit.
    pub fn dropped(&self) -> Option<ByPolicy<f64>> {
        self.by_policy(ProbeLimitModel::dropped)
    }

    pub fn resulting_load(&self) -> Option<ByPolicy<f64>> {
        self.by_policy(ProbeLimitModel::resulting_load)
    }

    fn by_policy(&self, figure: fn(&ProbeLimitModel) -> f64) -> Option<ByPolicy<f64>> {
        let [fcfs, robin_hood] = self.limited.as_ref()?;
        let (fcfs, robin_hood) = rayon::join(|| figure(fcfs), || figure(robin_hood));
        Some(ByPolicy(vec![(Policy::Fcfs, fcfs), (Policy::RobinHood, robin_hood)]))
    }
}
