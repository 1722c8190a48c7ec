//! The result of `audit`.

use linprobe_model::Copies;
use linprobe_model::Policy;
use linprobe_sim::{Audit, HashFunction, Reduction, Verdict};
use serde::Serialize;

use super::{
    costs::{self, CostFields},
    key_type::KeyType,
};
use crate::{
    Message, message,
    message::{call, setting, switch},
    show::{
        Csv, Document, Report,
        fields::{ShapeFields, Source, by_name, by_name_or_null, columns},
        grid::Grid,
        number::{counted, real},
        search::policy_title,
    },
};

/// Misses that cost this many times the expected spoil a verdict of `better`.
const SLOW_MISS: f64 = 2.0;

/// When hashes are ranked, `audit` is that of the first.
#[derive(Serialize)]
pub struct Findings {
    /// Where the expected means come from, and where the expected quantiles do.
    pub model: Source,
    pub tail_model: Source,
    pub max_model: Source,
    pub longest_block_model: Source,
    #[serde(flatten)]
    pub shape: ShapeFields,
    pub duplicates: u64,
    /// How often the keys were repeated, if any was.
    #[serde(serialize_with = "by_name_or_null")]
    pub copies: Option<Copies>,
    pub blank_lines: u64,
    pub key_type: KeyType,
    /// Of keys that were declared distinct, those that equal an earlier one.
    pub collisions: Option<u64>,
    /// Whether the values that were dropped may have been collisions.
    pub verdict_is_conditional: bool,
    #[serde(serialize_with = "by_name")]
    pub policy: Policy,
    #[serde(flatten)]
    pub audit: AuditFields,
    pub expected: CostFields<f64>,
    pub suggestion: Option<AuditFields>,
    pub ranking: Option<Vec<AuditFields>>,
}

#[derive(Serialize)]
pub struct AuditFields {
    #[serde(serialize_with = "by_name")]
    hash: HashFunction,
    #[serde(serialize_with = "by_name")]
    reduce: Reduction,
    #[serde(serialize_with = "by_name")]
    verdict: Verdict,
    p_value: f64,
    observed: CostFields<u64>,
}

impl From<Audit> for AuditFields {
    fn from(audit: Audit) -> Self {
        let Audit { hash, reduction: reduce, verdict, p_value, observed, .. } = audit;
        Self {
            hash,
            reduce,
            verdict,
            p_value,
            observed: CostFields::new(observed, |extreme| extreme as u64),
        }
    }
}

impl AuditFields {
    /// The relation and the number: the smallest p-value stands for all below it.
    fn p_value(&self) -> (&'static str, String) {
        let relation = if self.p_value <= Audit::SMALLEST_P_VALUE { "≤" } else { "=" };
        (relation, format!("{:.1$}", self.p_value, if self.p_value < 0.01 { 4 } else { 2 }))
    }
}

impl Findings {
    pub fn is_worse(&self) -> bool {
        self.audit.verdict == Verdict::Worse
    }

    fn comparison(&self) -> Grid {
        let policy = policy_title(self.policy);
        let labels = [
            "displacement, mean".to_owned(),
            format!("displacement, p99 ({policy})"),
            format!("displacement, p99.9 ({policy})"),
            format!("displacement, maximum ({policy})"),
            "buckets read per miss".to_owned(),
            "longest block".to_owned(),
        ];
        let title = format!("{} with {}", self.audit.hash, self.audit.reduce);
        let columns = [self.audit.observed.cells(), self.expected.cells()];
        let mut grid = Grid::new([title.as_str(), "observed", "expected"]);
        for (row, label) in labels.into_iter().enumerate() {
            grid.row(label, columns.iter().map(|column| column[row].clone()));
        }
        grid
    }

    fn league(&self, ranking: &[AuditFields]) -> Grid {
        let mut grid =
            Grid::new(["Hash", "mean", "p99", "p99.9", "max", "miss", "block", "p", "verdict"]);
        for audit in ranking {
            let (relation, p_value) = audit.p_value();
            let judged = [relation.replace('=', "") + &p_value, audit.verdict.to_string()];
            grid.row(audit.hash, audit.observed.cells().into_iter().chain(judged));
        }
        grid.row("expected", self.expected.cells());
        grid
    }

    pub fn verdict(&self) -> Message {
        let AuditFields { hash, reduce, verdict, observed, .. } = &self.audit;
        let (relation, p_value) = self.audit.p_value();
        let meaning = match verdict {
            Verdict::Worse => "These keys pile up more than chance explains.",
            Verdict::Better => "These keys spread more evenly than chance explains.",
            _ => "In a table of this size, that difference is within chance.",
        };
        let verdict = format!(
            "Verdict{}: {verdict} (p {relation} {p_value}). With {reduce}, {hash} displaces a key by \
             {} buckets where a random hash gives {}. {meaning}",
            if self.ranking.is_some() { " on the first" } else { "" },
            real(observed.mean_displacement),
            real(self.expected.mean_displacement),
        );
        match self.condition() {
            Some(condition) => message!("{} But {}.", verdict, condition),
            None => verdict.into(),
        }
    }

    pub fn condition(&self) -> Option<Message> {
        self.verdict_is_conditional.then(|| {
            message!(
                "the verdict holds only if the {} dropped came from repeated keys; if each value \
                 is the hash of a different key, give {}",
                counted(self.duplicates, "equal value"),
                switch("distinct")
            )
        })
    }

    pub fn advice(&self) -> Option<Message> {
        if let Some(AuditFields { hash, reduce, verdict, observed, .. }) = &self.suggestion {
            let key_type =
                (self.key_type == KeyType::U64).then(|| setting("key_type", KeyType::U64));
            let settings = [setting("hash", hash), setting("reduce", reduce)].into_iter();
            return Some(message!(
                "Try {}: it gives {} and is {}.",
                Message::joined(settings.chain(key_type).map(Message::from), " "),
                real(observed.mean_displacement),
                verdict
            ));
        }
        match self.audit.verdict {
            Verdict::Worse if self.collisions > Some(0) => Some(
                "Keys with equal hash values share a home bucket under every reduction, so change \
                 the hash that gave these values."
                    .into(),
            ),
            Verdict::Worse => {
                Some("No other hash or reduction here does well on these keys.".into())
            }
            Verdict::Better => self.slow_misses().map(Message::from),
            _ if self.ranking.is_some() => None,
            _ => Some(message!(
                "If that is too slow, the load is the cause; {} sizes a table.",
                call("plan", [])
            )),
        }
    }

    /// Adds the table of observed and expected costs, for one hash or for all.
    pub fn add_table(&self, document: &mut Document) {
        match &self.ranking {
            None => document.table("Observed and expected", self.comparison(), self.sources()),
            Some(ranking) => {
                let legend = format!("{} {}", self.league_legend(), self.sources());
                document.table("Every hash", self.league(ranking), legend)
            }
        };
    }

    /// Keys that fill neighbouring buckets exactly displace nothing, but a miss must pass them all.
    fn slow_misses(&self) -> Option<String> {
        let (observed, expected) =
            self.audit.observed.reads_per_miss().zip(self.expected.reads_per_miss())?;
        (observed > SLOW_MISS * expected).then(|| {
            format!(
                "That is for hits. These keys fill long runs of buckets, so a miss reads {} where \
                 a random hash gives {}.",
                real(observed),
                real(expected)
            )
        })
    }

    pub fn left_out(&self) -> String {
        let dropped = match self.collisions {
            Some(count) => {
                format!("{} kept that collide with an earlier one", counted(count, "key"))
            }
            None => format!("{} dropped", counted(self.duplicates, "repeated key")),
        };
        match self.blank_lines {
            0 => dropped,
            blank => format!("{dropped}, {} skipped", counted(blank, "blank line")),
        }
    }

    /// Says how to model a table that keeps the repeated keys.
    pub fn repeats(&self) -> Option<Message> {
        let copies = self.copies.as_ref().filter(|_| !self.verdict_is_conditional)?;
        Some(message!(
            "If your table stores every copy of a key, give analyze, plan or simulate {}",
            setting("copies", copies)
        ))
    }

    fn league_legend(&self) -> String {
        format!(
            "The first four columns are displacements under {}, miss is the buckets read per miss, \
             block is the longest block, and p is the p-value. The order among random-like hashes \
             is luck.",
            policy_title(self.policy)
        )
    }

    fn sources(&self) -> String {
        let figures = [
            ("the percentiles", self.tail_model),
            ("the maximum", self.max_model),
            ("the longest block", self.longest_block_model),
        ];
        let simulated = figures.iter().filter(|(_, source)| matches!(source, Source::Simulation));
        match simulated.map(|&(name, _)| name).collect::<Vec<_>>().join(" and ") {
            names if names.is_empty() => "Expected figures are the exact model's.".to_owned(),
            names => format!("Expected figures are the exact model's; random tables give {names}."),
        }
    }
}

impl Report for Findings {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.lines([self.shape.to_string(), self.left_out()]);
        self.add_table(&mut document);
        document.lines([self.verdict()].into_iter().chain(self.advice()));
        document.lines(self.repeats());
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((
            ["hash", "reduce", "verdict", "p_value"],
            ["observed", "expected"].map(|side| columns(side, costs::FIELDS)),
            ["bucket_size", "buckets", "keys", "load", "duplicates", "blank_lines", "policy"],
            columns("suggestion", ["hash", "reduce"]),
            ["model", "tail_model", "key_type", "collisions", "verdict_is_conditional"],
            ["max_model", "longest_block_model", "copies"],
        ))?;

        let table = (self.shape, self.duplicates, self.blank_lines, self.policy.name());
        let models = (self.model, self.tail_model);
        let maxima =
            (self.max_model, self.longest_block_model, self.copies.as_ref().map(Copies::to_string));
        let keys = (self.key_type, self.collisions, self.verdict_is_conditional);
        let suggestion = self.suggestion.as_ref().map(|it| (it.hash.name(), it.reduce.name()));
        for audit in self.ranking.as_deref().unwrap_or(std::slice::from_ref(&self.audit)) {
            csv.serialize((
                audit,
                &self.expected,
                table,
                suggestion.unzip(),
                models,
                keys,
                &maxima,
            ))?;
        }
        Ok(())
    }
}
