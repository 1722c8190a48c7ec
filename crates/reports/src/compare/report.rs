//! The result of `compare`.

use linprobe_model::Policy;
use linprobe_sim::{Deletion, Probing};
use serde::Serialize;

use crate::show::{
    Csv, Document, Report,
    checkpoint::{Costs, ENDLESS_MEANS},
    fields::{ShapeFields, Source, by_name, by_name_or_null},
    number::{counted, real},
    search::policy_title,
};

#[derive(Serialize)]
pub struct Comparison {
    pub model: Source,
    #[serde(flatten)]
    pub shape: ShapeFields,
    pub probe_limit: Option<u64>,
    pub churn: f64,
    pub rebuild_at: Option<f64>,
    pub trials: u64,
    pub seed: u64,
    pub designs: Vec<Row>,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(serialize_with = "by_name")]
    pub probing: Probing,
    #[serde(serialize_with = "by_name")]
    pub policy: Policy,
    #[serde(serialize_with = "by_name_or_null")]
    pub deletion: Option<Deletion>,
    pub fresh: Costs,
    pub after_churn: Option<Costs>,
    /// The mean number for each table, if it may be rebuilt.
    pub rebuilds: Option<f64>,
}

impl Row {
    pub fn title(&self) -> String {
        let policy = (self.deletion == Some(Deletion::Shift)).then(|| policy_title(self.policy));
        let words = [Some(self.probing.name()), policy, self.deletion.map(Deletion::name)];
        Vec::from_iter(words.into_iter().flatten()).join(", ")
    }
}

impl Comparison {
    pub fn heading(&self) -> [String; 2] {
        let limit =
            self.probe_limit.map(|it| format!(", with a probe limit of {}", counted(it, "bucket")));
        let tables = counted(self.trials, "random table");
        [
            format!("{}{}", self.shape, limit.unwrap_or_default()),
            format!("Simulated with {tables} of each design, from seed {}", self.seed),
        ]
    }

    pub fn add_tables(&self, document: &mut Document) {
        let rows = |costs: fn(&Row) -> Option<Costs>| {
            Vec::from_iter(self.designs.iter().filter_map(|row| Some((row.title(), costs(row)?))))
        };
        let (fresh, churned) = (rows(|row| Some(row.fresh)), rows(|row| row.after_churn));
        document.table("Fresh tables", Costs::grid("Fresh", &fresh), "");
        if !churned.is_empty() {
            let title = format!("After a churn of {}", self.churn);
            document.table("After churn", Costs::grid(&title, &churned), "");
        }
        let rebuilds = self
            .designs
            .iter()
            .filter_map(|row| Some(format!("{} {}", row.probing, real(row.rebuilds?))));
        let rebuilds = self.rebuild_at.map(|load| {
            let counts = Vec::from_iter(rebuilds).join(", ");
            format!("Tables with tombstones are rebuilt at load {load}. The mean numbers of rebuilds were: {counts}.")
        });
        let is_endless = fresh.iter().chain(&churned).any(|(_, costs)| costs.is_endless());
        document.say(
            "The figures are the mean and p99 of the buckets read, not times. Neighbouring buckets, \
             which linear probing reads, are cheaper to read than distant ones. Under Robin Hood \
             and with counters, a miss can stop at a full bucket.",
        );
        document.lines(is_endless.then_some(ENDLESS_MEANS.to_owned()).into_iter().chain(rebuilds));
    }
}

impl Report for Comparison {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.lines(self.heading());
        self.add_tables(&mut document);
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((
            [
                "probing",
                "policy",
                "deletion",
                "churn",
                "hit_mean",
                "hit_p99",
                "miss_mean",
                "miss_p99",
            ],
            ["dropped", "tombstones", "endless_misses", "rebuilds"],
            ["bucket_size", "buckets", "keys", "load", "model"],
        ))?;
        for row in &self.designs {
            let design = (row.probing.name(), row.policy.name(), row.deletion.map(Deletion::name));
            let churned = row.after_churn.map(|costs| (costs, row.rebuilds));
            for (costs, rebuilds) in [(row.fresh, None)].into_iter().chain(churned) {
                let reads = [costs.buckets_read.hit, costs.best_miss()].map(|it| (it.mean, it.p99));
                let shares = (costs.dropped, costs.tombstones, costs.endless_misses);
                csv.serialize((
                    design,
                    costs.churn,
                    reads,
                    shares,
                    rebuilds,
                    self.shape,
                    self.model,
                ))?;
            }
        }
        Ok(())
    }
}
