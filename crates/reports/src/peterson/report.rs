//! The result of `peterson`.

use crate::{
    Message, message,
    message::setting,
    show::{
        Csv, Document, Report,
        fields::INTERVAL_COLUMNS,
        grid::Grid,
        number::{counted, or_missing},
    },
};
use serde::Serialize;

use super::observations::Table;

const SOURCES: [&str; 4] = ["Peterson", "limit", "exact", "simulated"];

/// Means have as many decimals as Peterson gives them, and shares as many as the paper does.
const MEAN_DECIMALS: usize = 3;
const SHARE_DECIMALS: usize = 4;

#[derive(Serialize)]
pub struct Results {
    pub source: &'static str,
    pub trials: u64,
    pub seed: u64,
    pub tables: Vec<Recomputed>,
}

#[derive(Serialize)]
pub struct Recomputed {
    pub table: Table,
    pub sizes: Vec<Size>,
}

#[derive(Serialize)]
pub struct Size {
    pub bucket_size: u64,
    pub buckets: u64,
    pub stated_slots: u64,
    /// The tables that Peterson filled.
    pub runs: u64,
    pub experiments: Vec<Experiment>,
}

#[derive(Serialize)]
pub struct Experiment {
    pub keys: u64,
    pub load: f64,
    /// Peterson's, which whole keys in whole buckets may fall just short of.
    pub stated_load: f64,
    /// By a hit.
    pub mean_buckets_read: Comparison,
    pub observed_runs: Option<&'static [f64]>,
    pub distribution: Option<Lengths>,
}

#[derive(Serialize)]
pub struct Lengths {
    pub shares: Vec<Share>,
    /// The keys that take more reads than any of Peterson's.
    pub share_beyond: Comparison,
}

#[derive(Serialize)]
pub struct Share {
    pub reads: u64,
    pub observed_keys: u64,
    #[serde(flatten)]
    pub share: Comparison,
}

#[derive(Serialize)]
pub struct Comparison {
    pub observed: f64,
    /// A full table has none.
    pub limit: Option<f64>,
    pub exact: f64,
    pub simulated: f64,
    /// For a simulated mean, at 95%.
    pub confidence_interval: Option<(f64, f64)>,
}

impl Comparison {
    fn cells(&self, decimals: usize) -> [String; 5] {
        let fixed = |value: f64| format!("{value:.decimals$}");
        let margin = |(_, high)| format!("± {}", fixed(high - self.simulated));
        [
            fixed(self.observed),
            or_missing(self.limit, fixed),
            fixed(self.exact),
            fixed(self.simulated),
            self.confidence_interval.map(margin).unwrap_or_default(),
        ]
    }
}

impl Lengths {
    fn grid(&self, experiment: &Experiment) -> Grid {
        let mut grid = Grid::new(["Buckets read", "keys"].iter().chain(&SOURCES));
        let mut row = |label: String, keys: u64, figures: &Comparison| {
            grid.row(label, [keys.to_string()].into_iter().chain(figures.cells(SHARE_DECIMALS)));
        };
        for Share { reads, observed_keys, share } in &self.shares {
            row(reads.to_string(), *observed_keys, share);
        }
        row("more".to_owned(), 0, &self.share_beyond);
        row("mean".to_owned(), experiment.keys, &experiment.mean_buckets_read);
        grid
    }
}

impl Size {
    pub fn grid(&self) -> Grid {
        let first = &self.experiments[0];
        if let Some(lengths) = &first.distribution {
            return lengths.grid(first);
        }
        let runs = first.observed_runs.map(|_| "each run");
        let mut grid = Grid::new(["Full", "keys"].into_iter().chain(runs).chain(SOURCES));
        for it in &self.experiments {
            let fixed = |mean: &f64| format!("{mean:.MEAN_DECIMALS$}");
            let runs =
                it.observed_runs.map(|means| Vec::from_iter(means.iter().map(fixed)).join(" "));
            let cells = [it.keys.to_string()].into_iter().chain(runs);
            grid.row(
                format!("{}%", it.percent_full()),
                cells.chain(it.mean_buckets_read.cells(MEAN_DECIMALS)),
            );
        }
        grid
    }

    pub fn description(&self) -> String {
        let (buckets, slots) = (counted(self.buckets, "bucket"), counted(self.bucket_size, "slot"));
        format!("{buckets} of {slots}; Peterson made {}", counted(self.runs, "run"))
    }

    pub fn remarks(&self, table: Table) -> Vec<String> {
        let rounding = (self.buckets * self.bucket_size != self.stated_slots).then(|| {
            let stated = counted(self.stated_slots, "slot");
            format!("The stated {stated} are not whole buckets; m = {} here.", self.buckets)
        });
        rounding.into_iter().chain(table.remark(self.bucket_size).map(str::to_owned)).collect()
    }
}

impl Results {
    pub fn preface(&self) -> Message {
        let margins = match self.trials {
            1 => message!("Confidence intervals need {} or more.", setting("trials", 2)),
            _ => "± gives the 95% confidence interval of a simulated mean.".into(),
        };
        message!(
            "Buckets read per hit under FCFS. The observations are those of {}. Each simulation \
             is of {} from seed {}. {} The limit model has no figure for a full table.",
            self.source,
            counted(self.trials, "random table"),
            self.seed,
            margins
        )
    }
}

impl Report for Results {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.say(self.preface());
        for Recomputed { table, sizes } in &self.tables {
            for size in sizes {
                let title = format!("Table {table}: {}", size.description());
                document.lines([title].into_iter().chain(size.remarks(*table)));
                document.table("Buckets read per hit", size.grid(), "");
            }
        }
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((
            ["table", "bucket_size", "buckets", "keys", "load", "stated_load"],
            ["quantity", "run", "reads", "observed", "limit", "exact", "simulated"],
            INTERVAL_COLUMNS,
        ))?;
        for Recomputed { table, sizes } in &self.tables {
            for Size { bucket_size, buckets, experiments, .. } in sizes {
                for it in experiments {
                    it.write_csv(
                        (*table, bucket_size, buckets, it.keys, it.load, it.stated_load),
                        csv,
                    )?;
                }
            }
        }
        Ok(())
    }
}

impl Experiment {
    pub fn percent_full(&self) -> f64 {
        (100.0 * self.stated_load).round()
    }

    /// Writes one row for each figure, after the fields that say `which` experiment this is.
    fn write_csv(&self, which: impl Serialize + Copy, csv: &mut Csv) -> csv::Result<()> {
        for (run, mean) in (1..).zip(self.observed_runs.unwrap_or_default()) {
            csv.serialize((which, "run", run, (), mean, [None::<f64>; 5]))?;
        }
        let mut row = |quantity: &str, reads: Option<u64>, it: &Comparison| {
            let figures = (it.observed, it.limit, it.exact, it.simulated);
            csv.serialize((which, quantity, (), reads, figures, it.confidence_interval.unzip()))
        };
        if let Some(Lengths { shares, share_beyond }) = &self.distribution {
            for Share { reads, share, .. } in shares {
                row("share", Some(*reads), share)?;
            }
            row("share-beyond", shares.last().map(|last| last.reads), share_beyond)?;
        }
        row("mean", None, &self.mean_buckets_read)
    }
}
