//! The few numbers that describe a table at a glance.

use linprobe_model::{Policy, Statistic};
use linprobe_reports::{
    analyze::Analysis,
    request::{self, ByteSize},
    show::{
        fields::ModelFields,
        number::{bytes, counted, grouped, percent, real},
        search::{Search, policy_title},
        summary::Summary,
    },
    simulate::Results,
};
use serde::Deserialize;

use crate::answer::Highlight;

const WORST_KEY: &str = "Worst key";

/// What a table's slots and buckets take in memory.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Space {
    #[serde(deserialize_with = "request::optional")]
    record_size: Option<ByteSize>,
    #[serde(deserialize_with = "request::optional")]
    header_size: Option<ByteSize>,
}

impl Space {
    /// `load` counts only the keys that are stored.
    fn per_key(&self, bucket_size: u64, buckets: Option<u64>, load: f64) -> Option<Highlight> {
        if load == 0.0 {
            return None;
        }
        let Some(ByteSize(record)) = self.record_size else {
            let detail = "give the bytes per slot to see bytes";
            return Some(Highlight::new("Slots per key", real(1.0 / load), detail));
        };
        let header = self.header_size.map_or(0, |size| size.0);
        let bucket = u128::from(record) * u128::from(bucket_size) + u128::from(header);
        let detail = buckets.map_or("including empty slots".to_owned(), |buckets| {
            format!("{} in all", bytes(bucket.saturating_mul(buckets.into())))
        });
        let each = bucket as f64 / (bucket_size as f64 * load);
        Some(Highlight::new("Bytes per key", real(each), detail))
    }
}

pub fn of_analysis(analysis: &Analysis, space: &Space, is_preview: bool) -> Vec<Highlight> {
    let policy = analysis.policy.unwrap_or(Policy::Fcfs);
    let reads = |search| {
        let (_, reads) = analysis.buckets_read.iter().find(|(own, _)| *own == search)?;
        cost(search, *reads)
    };
    let (size, buckets, load) = match analysis.model {
        ModelFields::Exact(shape) => (shape.bucket_size, Some(shape.buckets), shape.load),
        ModelFields::Limit { bucket_size, load, .. } => (bucket_size, None, load),
    };
    let stored = analysis.resulting_load.as_ref().and_then(|loads| loads.get(policy).copied());
    let lost = analysis.dropped.as_ref().and_then(|shares| shares.get(policy).copied());
    [
        lost.map(|share| dropped(share, policy)),
        reads(Search::Hit(policy)),
        reads(Search::Miss),
        Some(worst_key(analysis, policy, is_preview)),
        space.per_key(size, buckets, stored.unwrap_or(load)),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub fn of_simulation(results: &Results, space: &Space) -> Vec<Highlight> {
    let policy = results.policy.unwrap_or(Policy::Fcfs);
    let observed = |search: Search| {
        let found = results.statistics.iter().find(|(name, _)| *name == search.statistic());
        found.map(|(_, comparison)| &comparison.observed)
    };
    let reads = |search| cost(search, observed(search)?.summary.in_buckets_read());
    let lost = results.dropped.as_ref().and_then(|it| it.get(policy)).map(|it| it.observed);
    let worst = observed(Search::Hit(policy)).map(|hits| {
        let detail = format!("buckets read, the most in {}", counted(results.trials, "table"));
        Highlight::new(WORST_KEY, grouped(hits.max + 1), detail)
    });
    let (shape, kept) = (results.shape, 1.0 - lost.unwrap_or(0.0));
    [
        lost.map(|share| dropped(share, policy)),
        reads(Search::Hit(policy)),
        reads(Search::Miss),
        worst,
        space.per_key(shape.bucket_size, Some(shape.buckets), shape.load * kept),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn cost(search: Search, reads: Summary) -> Option<Highlight> {
    let label = if search == Search::Miss { "Average miss" } else { "Average hit" };
    let tail = reads.p999.map(|most| format!("; 99.9% read at most {}", grouped(most)));
    let detail = format!("buckets read{}", tail.unwrap_or_default());
    Some(Highlight::new(label, real(reads.mean?), detail))
}

fn dropped(share: f64, policy: Policy) -> Highlight {
    Highlight::new("Keys dropped", percent(share), format!("under {}", policy_title(policy)))
}

fn worst_key(analysis: &Analysis, policy: Policy, is_preview: bool) -> Highlight {
    if let Some(limit) = analysis.design.probe_limit {
        return Highlight::new(
            WORST_KEY,
            format!("≤ {}", limit.get()),
            "buckets read: the probe limit",
        );
    }
    let median = |policy: Policy| {
        let is_wanted = |name: &Statistic| Some(*name) == policy.max_displacement();
        let exact = analysis.statistics.iter().find(|(name, _)| is_wanted(name));
        let exact = exact.and_then(|(_, it)| it.p50).map(|passed| grouped(passed + 1));
        let estimate = analysis.estimates.iter().find(|(name, _)| is_wanted(name));
        let estimate = estimate.and_then(|(_, it)| it.summary.p50);
        exact.or(estimate.map(|passed| format!("~{}", grouped(passed + 1))))
    };
    let Some(value) = median(policy) else {
        let (value, reason) = match analysis.model {
            _ if !analysis.design.is_plain() => ("unknown", "this design has no formula for it"),
            _ if is_preview => ("…", "it depends on the table's size"),
            ModelFields::Limit { .. } => ("unknown", "give a number of keys to see it"),
            ModelFields::Exact(_) => ("unknown", "it cannot be computed for this table"),
        };
        return Highlight::new(WORST_KEY, value, reason);
    };
    let rival = median(Policy::RobinHood).filter(|_| analysis.policy.is_none());
    let rival = rival.map(|it| format!("; {it} under Robin Hood")).unwrap_or_default();
    let method = if (value.clone() + &rival).contains('~') { " (~ is simulated)" } else { "" };
    let policy = policy_title(policy);
    let detail = format!("buckets read in the median table under {policy}{rival}{method}");
    Highlight::new(WORST_KEY, value, detail)
}
