//! The result of `simulate`.

use linprobe_model::{Policy, Statistic};
use serde::Serialize;

use crate::{
    Message, message,
    message::setting,
    show::{
        Csv, Document, Report,
        fields::{INTERVAL_COLUMNS, ShapeFields, Source, as_object, columns},
        grid::Grid,
        number::{counted, or_missing, significant},
        search::Search,
        summary::{QUANTILE_NAMES, Summary},
    },
};

#[derive(Serialize)]
pub struct Results {
    pub model: Source,
    #[serde(flatten)]
    pub shape: ShapeFields,
    pub wrap: bool,
    pub trials: u64,
    pub seed: u64,
    #[serde(serialize_with = "as_object")]
    pub statistics: Vec<(Statistic, Comparison)>,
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

impl Results {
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
        let mut remarks = vec!["Expected figures are the exact model's.".into()];
        if !self.has_tails {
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
        } else if self.shape.keys == self.shape.buckets * self.shape.bucket_size {
            remarks.push("In a full table a plain miss never ends, so it is left out.".into());
        }
        remarks
    }
}

impl Report for Results {
    fn document(&self) -> Document {
        let tables = format!("{} from seed {}", counted(self.trials, "random table"), self.seed);
        let mut document = Document::default();
        document.lines([self.shape.to_string(), tables]);
        document.table("Cost of a search", self.buckets_read(), "");
        document.table("Every statistic", self.means(), Message::joined(self.remarks(), " "));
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
        Ok(())
    }
}
