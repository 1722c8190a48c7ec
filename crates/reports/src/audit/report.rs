//! What an audit prints.

use std::io::{self, Write};

use linprobe_model::Policy;
use linprobe_sim::{Audit, HashFunction, Reduction, Verdict};
use serde::Serialize;

use super::{
    costs::{self, CostFields},
    key_type::KeyType,
};
use crate::show::{
    Csv, Report,
    fields::{ShapeFields, Source, by_name, columns},
    grid::{Grid, paragraph},
    number::{counted, real},
    search::policy_title,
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

    pub fn comparison(&self) -> Grid {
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

    pub fn league(&self, ranking: &[AuditFields]) -> Grid {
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

    pub fn verdict(&self) -> String {
        let AuditFields { hash, reduce, verdict, observed, .. } = &self.audit;
        let (relation, p_value) = self.audit.p_value();
        let meaning = match verdict {
            Verdict::Worse => "These keys pile up more than chance explains.",
            Verdict::Better => "These keys spread more evenly than chance explains.",
            _ => "In a table of this size, chance explains that.",
        };
        let verdict = format!(
            "Verdict{}: {verdict} (p {relation} {p_value}). With {reduce}, {hash} displaces a key by \
             {} buckets where a random hash gives {}. {meaning}",
            if self.ranking.is_some() { " on the first" } else { "" },
            real(observed.mean_displacement),
            real(self.expected.mean_displacement),
        );
        match self.condition() {
            Some(condition) => format!("{verdict} But {condition}."),
            None => verdict,
        }
    }

    pub fn condition(&self) -> Option<String> {
        self.verdict_is_conditional.then(|| {
            format!(
                "the verdict holds only if the {} dropped came from repeated keys; if each line is \
                 another key's hash, give --distinct",
                counted(self.duplicates, "equal value")
            )
        })
    }

    pub fn advice(&self) -> Option<String> {
        match &self.suggestion {
            Some(AuditFields { hash, reduce, verdict, observed, .. }) => Some(format!(
                "Try --hash {hash} --reduce {reduce}{}: it gives {} and is {verdict}.",
                if self.key_type == KeyType::U64 { " --key-type u64" } else { "" },
                real(observed.mean_displacement)
            )),
            None => match self.audit.verdict {
                Verdict::Worse if self.collisions > Some(0) => Some(
                    "Keys with equal values share a home under every reduction, so change the \
                     hash that gave these values."
                        .to_owned(),
                ),
                Verdict::Worse => {
                    Some("No other hash or reduction here does well on these keys.".to_owned())
                }
                Verdict::Better => self.slow_misses(),
                _ if self.ranking.is_some() => None,
                _ => Some(
                    "If that is too slow, the load is the cause; `linprobe plan` sizes a table."
                        .to_owned(),
                ),
            },
        }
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
            Some(count) => format!("{} kept, with an earlier key's value", counted(count, "key")),
            None => format!("{} dropped", counted(self.duplicates, "repeated key")),
        };
        match self.blank_lines {
            0 => dropped,
            blank => format!("{dropped}, {} skipped", counted(blank, "blank line")),
        }
    }

    pub fn league_legend(&self) -> String {
        format!(
            "Mean to max are displacements under {}, miss is buckets read per miss, and block is \
             the longest. The order among random-like hashes is luck.",
            policy_title(self.policy)
        )
    }

    pub fn sources(&self) -> String {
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
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        paragraph(out, &self.shape.to_string())?;
        writeln!(out, "{}\n", self.left_out())?;
        match &self.ranking {
            None => writeln!(out, "{}", self.comparison())?,
            Some(ranking) => {
                writeln!(out, "{}", self.league(ranking))?;
                paragraph(out, &self.league_legend())?;
            }
        }
        paragraph(out, &self.sources())?;
        writeln!(out)?;
        [self.verdict()].into_iter().chain(self.advice()).try_for_each(|text| paragraph(out, &text))
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((
            ["hash", "reduce", "verdict", "p_value"],
            ["observed", "expected"].map(|side| columns(side, costs::FIELDS)),
            ["bucket_size", "buckets", "keys", "load", "duplicates", "blank_lines", "policy"],
            columns("suggestion", ["hash", "reduce"]),
            ["model", "tail_model", "key_type", "collisions", "verdict_is_conditional"],
            ["max_model", "longest_block_model"],
        ))?;

        let table = (self.shape, self.duplicates, self.blank_lines, self.policy.name());
        let models = (self.model, self.tail_model);
        let maxima = (self.max_model, self.longest_block_model);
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
                maxima,
            ))?;
        }
        Ok(())
    }
}
