//! `audit`: compares the table that a hash function makes of real keys with those of a random hash.

mod costs;
mod figures;
mod key_type;
mod page;
mod report;

use std::ops::ControlFlow;

use linprobe_model::{BucketCount, KeyCount, Load, Policy, Shape};
use linprobe_sim::{Auditor, HashFunction, KeySet, KeySetBuilder, Reduction, Verdict};
use serde::Deserialize;

use self::costs::CostFields;
pub use self::{key_type::KeyType, report::Findings};
use crate::{
    Failure, FrontEnd, Reply,
    front_end::check_of,
    request::{self, Count},
    show::{fields::Source, number::counted},
    table,
};

self_cell::self_cell!(
    /// The full report needs both again, and may be requested much later.
    struct Audited {
        owner: (KeySet, Box<dyn Fn() -> ControlFlow<()> + Send + Sync>),
        #[covariant]
        dependent: Auditor,
    }
);

/// Where the keys came from.
pub struct Origin {
    /// As messages call it.
    pub name: String,
    pub blank_lines: u64,
    /// Keys that start or end with a space.
    pub padded_keys: u64,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(deserialize_with = "request::optional")]
    pub bucket_size: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub buckets: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub load: Option<Load>,
    #[serde(deserialize_with = "request::optional")]
    pub hash: Option<HashFunction>,
    #[serde(deserialize_with = "request::optional")]
    pub key_type: Option<KeyType>,
    pub distinct: bool,
    #[serde(deserialize_with = "request::optional")]
    pub reduce: Option<Reduction>,
    #[serde(deserialize_with = "request::optional")]
    pub policy: Option<Policy>,
}

impl Request {
    fn reduction(&self) -> Reduction {
        self.reduce.unwrap_or(Reduction::Mod)
    }

    /// Checks the request, and returns the set to which the front end adds the keys.
    pub fn key_set(&self) -> Result<KeySetBuilder, Failure> {
        table::bucket_size(self.bucket_size)?;
        request::either(("buckets", self.buckets.is_some()), ("load", self.load.is_some()))?;
        if let Some(buckets) = table::buckets(self.buckets)? {
            self.reduction().check(buckets).map_err(|it| Failure::from(it).about("buckets"))?;
        }
        let keys = match (KeyType::settle(self.key_type, self.hash)?, self.hash) {
            (KeyType::U64, _) => KeySetBuilder::of_u64(),
            (KeyType::Text, Some(HashFunction::Identity)) => KeySetBuilder::of_integers(),
            (KeyType::Text, _) => KeySetBuilder::of_text(),
        };
        Ok(if self.distinct { keys.distinct() } else { keys })
    }

    pub fn answer(
        &self,
        keys: KeySetBuilder,
        origin: Origin,
        front_end: &dyn FrontEnd,
    ) -> Result<Reply<Findings>, Failure> {
        let Origin { name, blank_lines, padded_keys } = origin;
        let key_type = KeyType::settle(self.key_type, self.hash)?;
        let keys = {
            let _progress = front_end.spinner("dropping repeated keys")?;
            keys.finish()?
        };
        if keys.is_empty() {
            return Err(Failure::input(format!("{name} is empty; there are no keys to audit")));
        }
        let bucket_size = table::bucket_size(self.bucket_size)?;
        let buckets = self.buckets(&keys, front_end)?;
        let policy = self.policy.unwrap_or(Policy::Fcfs);

        let progress = front_end.spinner("comparing with random tables")?;
        let audited = Audited::try_new((keys, Box::new(check_of(&*progress))), |(keys, check)| {
            Auditor::new(keys, bucket_size, buckets, policy).map(|it| it.cancellable(&**check))
        })?;
        let ((keys, _), auditor) = (audited.borrow_owner(), audited.borrow_dependent());
        let (audit, ranking) = match self.hash {
            Some(hash) => (auditor.audit(hash, self.reduction())?, None),
            None => auditor.rank(self.reduction()).map(|ranking| (ranking[0], Some(ranking)))?,
        };
        let is_worse = audit.verdict == Verdict::Worse;
        let remedy = if is_worse { auditor.remedy(&audit)? } else { None };
        let expected = auditor.expected()?;
        let shape = auditor.shape();
        drop(progress);

        let is_identity = self.hash == Some(HashFunction::Identity);
        if padded_keys > 0 && !is_identity && key_type == KeyType::Text {
            let lines = counted(padded_keys, "line");
            front_end.note(
                format!("spaces at the start or end of {lines} are kept as part of the key").into(),
            );
        }
        let findings = Findings {
            model: Source::Exact,
            tail_model: source(expected.has_exact_percentiles),
            max_model: source(expected.has_exact_max_displacement),
            longest_block_model: source(expected.has_exact_longest_block),
            shape: shape.into(),
            duplicates: keys.duplicates(),
            copies: keys.copies().map(|copies| copies.simplified()),
            blank_lines,
            key_type,
            collisions: self.distinct.then(|| keys.collisions()),
            verdict_is_conditional: is_identity && keys.duplicates() > 0,
            policy,
            audit: audit.into(),
            expected: CostFields::new(expected, |extreme| extreme),
            suggestion: remedy.map(Into::into),
            ranking: ranking.as_ref().map(|audits| audits.iter().map(|&it| it.into()).collect()),
        };
        let caveats = Vec::from_iter(findings.condition());
        let audits = ranking.unwrap_or(vec![audit]);
        Ok(Reply::new(findings, caveats, move |findings| {
            page::of(findings, &name, audited.borrow_dependent(), &audits)
        }))
    }

    /// The buckets that were given, or the fewest that stay within the load and suit the reduction.
    fn buckets(&self, keys: &KeySet, front_end: &dyn FrontEnd) -> Result<BucketCount, Failure> {
        let Some(load) = self.load else {
            return request::required(table::buckets(self.buckets)?, "buckets");
        };
        let fewest = Shape::for_keys(
            table::bucket_size(self.bucket_size)?,
            KeyCount::new(keys.len()),
            load,
        )?
        .buckets();
        match fewest.get().checked_next_power_of_two() {
            Some(rounded) if self.reduction().check(fewest).is_err() => {
                let (reduce, fewest) = (self.reduction(), fewest.get());
                front_end.note(
                    format!("{reduce} needs a power of two: {fewest} buckets become {rounded}")
                        .into(),
                );
                Ok(BucketCount::new(rounded)?)
            }
            _ => Ok(fewest),
        }
    }
}

fn source(is_exact: bool) -> Source {
    if is_exact { Source::Exact } else { Source::Simulation }
}
