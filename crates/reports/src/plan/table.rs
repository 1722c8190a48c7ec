//! One planned table, with the fields of its JSON.

use std::time::Duration;

use linprobe_model::{Basis, Binding, Budget, Error, Plan, Policy, Risk, Statistic};
use serde::{Serialize, Serializer};

use crate::show::{
    fields::{ShapeFields, by_name},
    summary::Summary,
};

/// For the tail of a hit under LCFS. Past this only its mean is shown.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

#[derive(Clone, Serialize)]
pub struct Table {
    #[serde(serialize_with = "by_name")]
    pub policy: Policy,
    #[serde(flatten)]
    pub shape: ShapeFields,
    /// Beyond `buckets`, in a table that does not wrap.
    pub spare_buckets: Option<u64>,
    pub bytes: Option<u128>,
    pub bytes_per_key: Option<f64>,
    #[serde(serialize_with = "binding_name")]
    pub binding: Binding,
    #[serde(serialize_with = "basis_name")]
    pub risk_basis: Option<Basis>,
    pub budgets: Vec<Prediction>,
    pub buckets_read: BucketsRead,
}

#[derive(Clone, Serialize)]
pub struct Prediction {
    #[serde(serialize_with = "by_name")]
    pub budget: Budget,
    pub predicted: f64,
}

#[derive(Clone, Serialize)]
pub struct BucketsRead {
    pub hit: Summary,
    pub miss: Summary,
    /// Empty under another policy.
    #[serde(rename = "miss-robin-hood")]
    pub robin_hood_miss: Summary,
}

impl Table {
    /// `falling_off` is the risk allowed to a table that does not wrap.
    pub fn new(
        plan: &Plan,
        policy: Policy,
        bucket_bytes: Option<u64>,
        falling_off: Option<Risk>,
    ) -> Result<Self, Error> {
        let shape = ShapeFields::from(plan.shape());
        let spare_buckets = falling_off.map(|risk| plan.spare_buckets(risk));
        let buckets = u128::from(shape.buckets) + u128::from(spare_buckets.unwrap_or(0));
        let bytes = bucket_bytes.map(|bytes| buckets.saturating_mul(bytes.into()));
        let reads = |statistic| {
            Summary::within(LONGEST_WAIT, plan.model(), statistic).map(Summary::in_buckets_read)
        };
        let budgets = plan.predictions().iter();
        Ok(Self {
            policy,
            shape,
            spare_buckets,
            bytes,
            bytes_per_key: bytes.map(|bytes| bytes as f64 / shape.keys as f64),
            binding: plan.binding(),
            risk_basis: plan.risk_basis(),
            budgets: budgets.map(|&(budget, predicted)| Prediction { budget, predicted }).collect(),
            buckets_read: BucketsRead {
                hit: reads(policy.displacement())?,
                miss: reads(Statistic::Miss)?,
                robin_hood_miss: match policy {
                    Policy::RobinHood => reads(Statistic::MissRobinHood)?,
                    _ => Summary::default(),
                },
            },
        })
    }

    /// The bytes of a key if they are known, and otherwise its slots.
    pub fn space_per_key(&self) -> f64 {
        let buckets = self.shape.buckets as f64 + self.spare_buckets.unwrap_or(0) as f64;
        self.bytes_per_key
            .unwrap_or(buckets * self.shape.bucket_size as f64 / self.shape.keys as f64)
    }
}

pub fn binding_label(binding: Binding) -> String {
    match binding {
        Binding::Budget(budget) => budget.to_string(),
        Binding::Capacity => "capacity".to_owned(),
        _ => "reach".to_owned(),
    }
}

pub fn basis_label(basis: Basis) -> &'static str {
    match basis {
        Basis::Exact => "exact",
        Basis::KeyBound => "key-bound",
        _ => "run-bound",
    }
}

fn basis_name<S: Serializer>(basis: &Option<Basis>, serializer: S) -> Result<S::Ok, S::Error> {
    basis.map(basis_label).serialize(serializer)
}

fn binding_name<S: Serializer>(binding: &Binding, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&binding_label(*binding))
}
