//! What a simulation prints.

use std::io::{self, Write};

use linprobe_model::{Policy, Statistic};
use serde::Serialize;

use crate::show::{
    Csv, Report,
    fields::{INTERVAL_COLUMNS, ShapeFields, Source, as_object, columns},
    grid::{Grid, paragraph},
    number::{MISSING, counted, or_missing, significant},
    search::Search,
    summary::{QUANTILE_NAMES, Summary},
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
    /// Which predictions are left out to be quick.
    #[serde(skip)]
    pub costly: Option<String>,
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

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = vec!["Expected figures are the exact model's.".to_owned()];
        if !self.has_tails {
            remarks.push("For this table it knows only the means of some laws.".to_owned());
        }
        remarks.extend(self.costly.clone());
        if self.trials == 1 {
            remarks.push(format!("Intervals ({MISSING}) need --trials 2 or more."));
        }
        if !self.wrap {
            remarks.push(
                "Without wrapping, overflow counts the keys lost off the end, and only that is \
                 predicted."
                    .to_owned(),
            );
        } else if self.shape.keys == self.shape.buckets * self.shape.bucket_size {
            remarks.push(
                "In a full table a plain miss meets no free slot, so it is left out.".to_owned(),
            );
        }
        remarks
    }
}

impl Report for Results {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        paragraph(out, &self.shape.to_string())?;
        writeln!(out, "{} from seed {}\n", counted(self.trials, "random table"), self.seed)?;
        write!(out, "{}\n{}", self.buckets_read(), self.means())?;
        writeln!(out)?;
        paragraph(out, &self.remarks().join(" "))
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
