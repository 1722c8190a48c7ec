//! The report of `build`, `merge` and `stats`: the shape of a hash file and the cost of a lookup.

use linprobe_file::{Layout, PageCosts};
use serde::Serialize;

use crate::shape::{Shape, Storage, describe};
use linprobe_reports::show::{
    Csv, Document, Report,
    fields::{Source, columns},
    grid::Grid,
    number::{or_missing, significant},
};

#[derive(Serialize)]
struct Cost {
    predicted: Option<f64>,
    measured: Option<f64>,
}

#[derive(Serialize)]
pub struct Profile {
    #[serde(flatten)]
    shape: Shape,
    pages_per_hit: Cost,
    pages_per_miss: Cost,
    model: Source,
    #[serde(flatten)]
    storage: Storage,
    reads_per_hit: Cost,
    reads_per_miss: Cost,
    #[serde(skip)]
    sentences: [String; 3],
}

impl Profile {
    pub fn new(layout: &Layout, measured: Option<PageCosts>) -> Self {
        // A file is still valid if its table is outside the model's supported range.
        let predicted = layout.predicted_costs().ok();
        let cost = |of: fn(PageCosts) -> Option<f64>| Cost {
            predicted: predicted.and_then(of),
            measured: measured.and_then(of),
        };
        Self {
            shape: Shape::of(layout),
            pages_per_hit: cost(|costs| costs.per_hit),
            pages_per_miss: cost(|costs| Some(costs.per_miss)),
            model: if layout.format_version() == 1 { Source::Exact } else { Source::Limit },
            storage: Storage::of(layout),
            reads_per_hit: cost(|costs| costs.reads_per_hit),
            reads_per_miss: cost(|costs| Some(costs.reads_per_miss)),
            sentences: describe(layout),
        }
    }
}

impl Report for Profile {
    fn document(&self) -> Document {
        let sides = if self.pages_per_miss.measured.is_some() { 2 } else { 1 };
        let mut grid = Grid::new(&["Lookups", "predicted", "measured"][..=sides]);
        for (label, cost) in [
            ("reads per hit", &self.reads_per_hit),
            ("reads per miss", &self.reads_per_miss),
            ("pages per hit", &self.pages_per_hit),
            ("pages per miss", &self.pages_per_miss),
        ] {
            let means = [cost.predicted, cost.measured].into_iter().take(sides);
            grid.row(label, means.map(|mean| or_missing(mean, |mean| significant(mean, 5))));
        }
        let mut document = Document::default();
        document.lines(&self.sentences).table("Lookups", grid, "");
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        let [pages, reads] =
            [["pages_per_hit", "pages_per_miss"], ["reads_per_hit", "reads_per_miss"]]
                .map(|costs| costs.map(|it| columns(it, ["predicted", "measured"])));
        csv.serialize((Shape::FIELDS, pages, "model", Storage::FIELDS, reads))?;
        let (pages, reads) = (
            [&self.pages_per_hit, &self.pages_per_miss],
            [&self.reads_per_hit, &self.reads_per_miss],
        );
        csv.serialize((&self.shape, pages, self.model, &self.storage, reads))
    }
}
