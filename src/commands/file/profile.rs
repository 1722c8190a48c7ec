//! What a lookup in a hash file costs, as `build` and `stats` report it.

use std::io::{self, Write};

use linprobe_file::{Layout, PageCosts};
use serde::Serialize;

use super::shape::Shape;
use crate::output::{
    Csv, Report,
    fields::{Source, columns},
    grid::{Grid, paragraph},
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
}

impl Profile {
    pub fn new(layout: &Layout, measured: Option<PageCosts>) -> Self {
        // A table past the model's reach is still a good file.
        let predicted = layout.predicted_costs().ok();
        let cost = |of: fn(PageCosts) -> Option<f64>| Cost {
            predicted: predicted.and_then(of),
            measured: measured.and_then(of),
        };
        Self {
            shape: Shape::of(layout),
            pages_per_hit: cost(|costs| costs.per_hit),
            pages_per_miss: cost(|costs| Some(costs.per_miss)),
            model: Source::Exact,
        }
    }
}

impl Report for Profile {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        self.shape.describe().iter().try_for_each(|sentence| paragraph(out, sentence))?;

        let sides = if self.pages_per_miss.measured.is_some() { 2 } else { 1 };
        let mut grid = Grid::new(&["Pages read", "predicted", "measured"][..=sides]);
        for (label, cost) in [("per hit", &self.pages_per_hit), ("per miss", &self.pages_per_miss)]
        {
            let means = [cost.predicted, cost.measured].into_iter().take(sides);
            grid.row(label, means.map(|mean| or_missing(mean, |mean| significant(mean, 5))));
        }
        write!(out, "\n{grid}")
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        let costs =
            ["pages_per_hit", "pages_per_miss"].map(|it| columns(it, ["predicted", "measured"]));
        csv.serialize((Shape::FIELDS, costs, "model"))?;
        csv.serialize((&self.shape, &self.pages_per_hit, &self.pages_per_miss, self.model))
    }
}
