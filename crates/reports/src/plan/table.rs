//! One planned table, with the fields of its JSON.

use std::time::Duration;

use linprobe_model::{
    Basis, Binding, Budget, Error, LimitPlan, Model, Plan, Policy, Risk, Shape, Statistic,
};
use serde::{Serialize, Serializer};

use crate::show::{
    fields::{ShapeFields, by_name},
    summary::{BucketsRead, Summary},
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
    /// The share of keys, if there is a probe limit.
    pub dropped: Option<f64>,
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

impl Table {
    /// `falling_off` is the risk allowed to a table that does not wrap.
    pub fn new(
        plan: &Plan,
        policy: Policy,
        bucket_bytes: Option<u64>,
        falling_off: Option<Risk>,
    ) -> Result<Self, Error> {
        let table =
            Self::of(plan.shape(), plan.model(), plan.binding(), plan.predictions(), policy)?;
        let spare_buckets = falling_off.map(|risk| plan.spare_buckets(risk));
        Ok(Self { spare_buckets, risk_basis: plan.risk_basis(), ..table }.sized(bucket_bytes))
    }

    pub fn in_the_limit(
        plan: &LimitPlan,
        policy: Policy,
        bucket_bytes: Option<u64>,
    ) -> Result<Self, Error> {
        let table =
            Self::of(plan.shape(), plan.model(), plan.binding(), plan.predictions(), policy)?;
        Ok(table.sized(bucket_bytes))
    }

    fn of(
        shape: Shape,
        model: &dyn Model,
        binding: Binding,
        predictions: &[(Budget, f64)],
        policy: Policy,
    ) -> Result<Self, Error> {
        let reads = |statistic| {
            Summary::within(LONGEST_WAIT, model, statistic).map(Summary::in_buckets_read)
        };
        let dropped = predictions.iter().find(|(budget, _)| matches!(budget, Budget::Dropped(_)));
        Ok(Self {
            policy,
            shape: shape.into(),
            spare_buckets: None,
            bytes: None,
            bytes_per_key: None,
            dropped: dropped.map(|&(_, share)| share),
            binding,
            risk_basis: None,
            budgets: predictions
                .iter()
                .map(|&(budget, predicted)| Prediction { budget, predicted })
                .collect(),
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

    fn sized(self, bucket_bytes: Option<u64>) -> Self {
        let buckets = u128::from(self.shape.buckets) + u128::from(self.spare_buckets.unwrap_or(0));
        let bytes = bucket_bytes.map(|bytes| buckets.saturating_mul(bytes.into()));
        Self {
            bytes,
            bytes_per_key: bytes.map(|bytes| bytes as f64 / self.shape.keys as f64),
            ..self
        }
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
