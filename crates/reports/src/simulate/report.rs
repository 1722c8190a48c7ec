//! The result of `simulate`.

use linprobe_model::{Policy, Statistic};
use linprobe_sim::{Observation, Probing};
use serde::Serialize;

use super::churn::Churn;
use crate::{
    Message, message,
    message::setting,
    show::{
        Csv, Document, Report,
        fields::{ByPolicy, INTERVAL_COLUMNS, ShapeFields, Source, as_object, columns},
        grid::Grid,
        number::{counted, or_missing, percent, significant},
        search::{Search, policy_title},
        summary::{QUANTILE_NAMES, Summary},
    },
    variant::Design,
};

#[derive(Serialize)]
pub struct Results {
    pub model: Source,
    #[serde(flatten)]
    pub shape: ShapeFields,
    #[serde(flatten)]
    pub design: Design,
    pub wrap: bool,
    pub trials: u64,
    pub seed: u64,
    #[serde(serialize_with = "as_object")]
    pub statistics: Vec<(Statistic, Comparison)>,
    /// The share of keys dropped, if the design can drop any.
    pub dropped: Option<ByPolicy<Dropped>>,
    #[serde(flatten)]
    pub churn: Churn,
    #[serde(skip)]
    pub policy: Option<Policy>,
    #[serde(skip)]
    pub has_tails: bool,
    /// Which predictions were skipped because they are slow.
    #[serde(skip)]
    pub costly: Option<Message>,
}

#[derive(Serialize)]
pub struct Comparison {
    pub observed: Observed,
    pub expected: Summary,
    /// For the mean, at 95%.
    pub confidence_interval: Option<(f64, f64)>,
}

#[derive(Serialize)]
pub struct Observed {
    #[serde(flatten)]
    pub summary: Summary,
    pub max: u64,
}

#[derive(Serialize)]
pub struct Dropped {
    pub observed: f64,
    pub expected: Option<f64>,
    pub confidence_interval: Option<(f64, f64)>,
}

impl Comparison {
    pub fn new(observation: &Observation, expected: Option<Summary>) -> Self {
        let histogram = observation.histogram();
        Self {
            observed: Observed { summary: Summary::observed(histogram), max: histogram.max() },
            expected: expected.unwrap_or_default(),
            confidence_interval: observation.confidence_interval(),
        }
    }
}

impl Results {
    /// Adds the keys dropped, if the design can drop any.
    pub fn add_dropped(&self, document: &mut Document) {
        let Some(ByPolicy(dropped)) = &self.dropped else { return };
        let mut grid = Grid::new(["Keys dropped", "observed", "95% interval", "expected"]);
        for (policy, Dropped { observed, expected, confidence_interval }) in dropped {
            let interval = |(low, high)| format!("{} to {}", percent(low), percent(high));
            let cells = [
                percent(*observed),
                or_missing(*confidence_interval, interval),
                or_missing(*expected, percent),
            ];
            grid.row(policy_title(*policy), cells);
        }
        document.table("Keys dropped", grid, "");
    }

    fn get(&self, search: Search) -> Option<&Comparison> {
        self.statistics.iter().find(|(name, _)| *name == search.statistic()).map(|(_, it)| it)
    }

    pub fn buckets_read(&self) -> Grid {
        let header = ["Buckets read", "", "mean"].iter().chain(&QUANTILE_NAMES).chain(&["max"]);
        let mut grid = Grid::new(header);
        let cells = |kind: &str, passed: Summary| {
            [kind.to_owned()].into_iter().chain(passed.in_buckets_read().cells())
        };
        for search in Search::headline(self.policy) {
            let Some(Comparison { observed, expected, .. }) = self.get(search) else { continue };
            let max = (observed.max + 1).to_string();
            grid.row(search.title(), cells("observed", observed.summary).chain([max]));
            if expected.mean.is_some() {
                grid.row("", cells("expected", *expected));
            }
        }
        grid
    }

    pub fn means(&self) -> Grid {
        let mut grid = Grid::new(["Mean of", "observed", "95% interval", "expected"]);
        let precise = |value| significant(value, 5);
        for (statistic, comparison) in &self.statistics {
            let interval = |(low, high)| format!("{} to {}", precise(low), precise(high));
            let cells = [
                or_missing(comparison.observed.summary.mean, precise),
                or_missing(comparison.confidence_interval, interval),
                or_missing(comparison.expected.mean, precise),
            ];
            grid.row(statistic, cells);
        }
        grid
    }

    pub fn remarks(&self) -> Vec<Message> {
        let mut remarks = vec![match self.model {
            Source::Simulation => {
                "No model covers this table, so every figure is simulated.".into()
            }
            model => message!("Expected figures are {}'s.", model.title()),
        }];
        if self.design.probing == Probing::Swiss {
            remarks
                .push("A Swiss table reads windows of slots, and each counts as a bucket.".into());
        }
        if !self.has_tails && self.model != Source::Simulation {
            remarks.push("For some statistics of this table it gives only the mean.".into());
        }
        remarks.extend(self.costly.clone());
        if self.trials == 1 {
            remarks.push(message!("Confidence intervals need {} or more.", setting("trials", 2)));
        }
        if !self.wrap {
            remarks.push(
                "Without wrapping, overflow counts the keys lost off the end, and only that is \
                 predicted."
                    .into(),
            );
        } else if self.get(Search::Miss).is_none() {
            let is_full = self.shape.keys == self.shape.buckets * self.shape.bucket_size;
            let table = if is_full { "a full table" } else { "some of these tables" };
            remarks.push(message!("In {} an ordinary miss never ends, so it is left out.", table));
        }
        remarks
    }
}

impl Report for Results {
    fn document(&self) -> Document {
        let tables = format!("{} from seed {}", counted(self.trials, "random table"), self.seed);
        let mut document = Document::default();
        document.lines([self.shape.to_string(), self.design.line(), self.churn.line(), tables]);
        self.add_dropped(&mut document);
        document.table("Cost of a search", self.buckets_read(), "");
        document.table("Every statistic", self.means(), Message::joined(self.remarks(), " "));
        self.churn.add_tables(&mut document);
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        let [observed, expected] = ["observed", "expected"].map(|it| columns(it, Summary::FIELDS));
        csv.serialize((
            "statistic",
            observed,
            "observed_max",
            expected,
            INTERVAL_COLUMNS,
            "model",
        ))?;
        for (statistic, Comparison { observed, expected, confidence_interval }) in &self.statistics
        {
            let (observed, interval) =
                ((observed.summary, observed.max), confidence_interval.unzip());
            csv.serialize((statistic.name(), observed, expected, interval, self.model))?;
        }
        for (policy, dropped) in self.dropped.iter().flat_map(|it| &it.0) {
            let [observed, expected] = [Some(dropped.observed), dropped.expected]
                .map(|mean| Summary { mean, ..Summary::default() });
            let interval = dropped.confidence_interval.unzip();
            csv.serialize((
                format!("dropped-{policy}"),
                observed,
                None::<u64>,
                expected,
                interval,
                self.model,
            ))?;
        }
        Ok(())
    }
}
