//! Real keys under some hash, beside a random one.

mod costs;
mod figures;
mod key_type;
mod page;
mod report;

use linprobe_model::{BucketCount, KeyCount, Policy, Shape};
use linprobe_sim::{Auditor, HashFunction, KeySet, KeySetBuilder, Reduction, Verdict};

pub use self::report::Findings;
use self::{costs::CostFields, key_type::KeyType};
use crate::{
    Failure, Front, Reply,
    flags::{names, shape::TableArgs},
    show::{fields::Source, number::counted},
};

self_cell::self_cell!(
    /// A page needs both again, and may be asked for much later.
    struct Audited {
        owner: KeySet,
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

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("size").args(["buckets", "load"]).required(true),
)]
pub struct Question {
    #[command(flatten)]
    table: TableArgs,

    /// The hash to audit [default: rank all that take the key type]
    #[arg(long, value_parser = names::hash(), ignore_case = true)]
    hash: Option<HashFunction>,

    /// Whether the hashes take a key's text, or the eight bytes of an integer [default: text, but for splitmix64]
    #[arg(long, value_name = "TYPE", ignore_case = true)]
    key_type: Option<KeyType>,

    /// Each line is another key, so equal values are collisions and not repeats
    #[arg(long)]
    distinct: bool,

    /// How a hash picks a bucket: by h mod M, its low bits, its high bits, or those of a multiple
    #[arg(long, default_value = "mod", value_parser = names::reduction(), ignore_case = true)]
    reduce: Reduction,

    /// The policy for the tail and maximum
    #[arg(long, default_value = "fcfs", value_parser = names::policy(), ignore_case = true)]
    policy: Policy,
}

impl Question {
    /// What the front gathers the keys in.
    pub fn key_set(&self) -> Result<KeySetBuilder, Failure> {
        if let Some(buckets) = self.table.buckets {
            self.reduce.check(buckets)?;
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
        front: &dyn Front,
    ) -> Result<Reply<Findings>, Failure> {
        let Origin { name, blank_lines, padded_keys } = origin;
        let key_type = KeyType::settle(self.key_type, self.hash)?;
        let keys = {
            let _progress = front.spinner("dropping repeated keys");
            keys.finish()?
        };
        if keys.is_empty() {
            return Err(Failure::input(format!("{name} is empty; there are no keys to audit")));
        }
        let (bucket_size, buckets) = (self.table.bucket_size(), self.buckets(&keys, front)?);

        let progress = front.spinner("comparing with random tables");
        let audited =
            Audited::try_new(keys, |keys| Auditor::new(keys, bucket_size, buckets, self.policy))?;
        let (keys, auditor) = (audited.borrow_owner(), audited.borrow_dependent());
        let (audit, ranking) = match self.hash {
            Some(hash) => (auditor.audit(hash, self.reduce)?, None),
            None => auditor.rank(self.reduce).map(|ranking| (ranking[0], Some(ranking)))?,
        };
        let is_worse = audit.verdict == Verdict::Worse;
        let remedy = if is_worse { auditor.remedy(&audit)? } else { None };
        let expected = auditor.expected()?;
        let shape = auditor.shape();
        drop(progress);

        let is_identity = self.hash == Some(HashFunction::Identity);
        if padded_keys > 0 && !is_identity && key_type == KeyType::Text {
            let lines = counted(padded_keys, "line");
            front.note(&format!(
                "spaces at the start or end of {lines} are kept as part of the key"
            ));
        }
        let findings = Findings {
            model: Source::Exact,
            tail_model: source(expected.has_exact_percentiles),
            max_model: source(expected.has_exact_max_displacement),
            longest_block_model: source(expected.has_exact_longest_block),
            shape: shape.into(),
            duplicates: keys.duplicates(),
            blank_lines,
            key_type,
            collisions: self.distinct.then(|| keys.collisions()),
            verdict_is_conditional: is_identity && keys.duplicates() > 0,
            policy: self.policy,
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

    /// `-m`, or the fewest buckets that keep to `--load` and suit the reduction.
    fn buckets(&self, keys: &KeySet, front: &dyn Front) -> Result<BucketCount, Failure> {
        let Some(load) = self.table.load else {
            return self.table.buckets.ok_or_else(|| Failure::input("give --buckets or --load"));
        };
        let fewest =
            Shape::for_keys(self.table.bucket_size(), KeyCount::new(keys.len()), load)?.buckets();
        match fewest.get().checked_next_power_of_two() {
            Some(rounded) if self.reduce.check(fewest).is_err() => {
                let (reduce, fewest) = (self.reduce, fewest.get());
                front.note(&format!(
                    "{reduce} needs a power of two: {fewest} buckets become {rounded}"
                ));
                Ok(BucketCount::new(rounded)?)
            }
            _ => Ok(fewest),
        }
    }
}

fn source(is_exact: bool) -> Source {
    if is_exact { Source::Exact } else { Source::Simulation }
}
