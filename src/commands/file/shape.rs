//! The shape of a hash file and what a lookup costs, as `build`, `verify` and `stats` report them.

use std::io::{self, Write};

use linprobe_file::{Layout, PageCosts};
use serde::Serialize;

use crate::output::{
    Csv, Report,
    grid::{Grid, paragraph},
    number::{bytes, counted, grouped, or_missing, real, significant},
};

#[derive(Serialize)]
pub struct Shape {
    records: u64,
    keys: u64,
    spilled_keys: u64,
    bytes: u64,
    page_size: u64,
    bucket_size: u64,
    buckets: u64,
    spare_buckets: u64,
    load: f64,
    seed: u64,
    format_version: u32,
}

impl Shape {
    const COLUMNS: [&str; 11] = [
        "records",
        "keys",
        "spilled_keys",
        "bytes",
        "page_size",
        "bucket_size",
        "buckets",
        "spare_buckets",
        "load",
        "seed",
        "format_version",
    ];

    pub fn of(layout: &Layout) -> Self {
        Self {
            records: layout.records(),
            keys: layout.keys(),
            spilled_keys: layout.spilled_keys(),
            bytes: layout.file_size(),
            page_size: layout.page_size(),
            bucket_size: layout.bucket_size(),
            buckets: layout.buckets(),
            spare_buckets: layout.spare_buckets(),
            load: layout.keys() as f64 / (layout.buckets() * layout.bucket_size()) as f64,
            seed: layout.seed(),
            format_version: layout.format_version(),
        }
    }

    /// Such as "3 records of 2 keys in 8.000 KiB".
    pub fn contents(&self) -> String {
        let keys = match self.keys == self.records {
            true => String::new(),
            false => format!(" of {}", counted(self.keys, "key")),
        };
        format!("{}{keys} in {}", counted(self.records, "record"), bytes(self.bytes.into()))
    }

    /// Writes the shape's columns, and then those that `names` and `cells` add.
    pub fn write_csv(
        &self,
        csv: &mut Csv,
        names: &[&str],
        cells: impl Serialize,
    ) -> csv::Result<()> {
        csv.write_record(Self::COLUMNS.iter().chain(names))?;
        csv.serialize((self, cells))
    }
}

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
        }
    }
}

impl Report for Profile {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let shape = &self.shape;
        writeln!(out, "{}, {} of them spilled.", shape.contents(), grouped(shape.spilled_keys))?;
        let table = format!(
            "{} of {} and {} spare, in pages of {}; load {}.",
            counted(shape.buckets, "bucket"),
            counted(shape.bucket_size, "slot"),
            grouped(shape.spare_buckets),
            counted(shape.page_size, "byte"),
            real(shape.load),
        );
        paragraph(out, &table)?;

        let columns = if self.pages_per_miss.measured.is_some() { 2 } else { 1 };
        let mut grid = Grid::new(&["pages read", "predicted", "measured"][..=columns]);
        for (label, cost) in [("per hit", &self.pages_per_hit), ("per miss", &self.pages_per_miss)]
        {
            let means = [cost.predicted, cost.measured].into_iter().take(columns);
            grid.row(label, means.map(|mean| or_missing(mean, |mean| significant(mean, 5))));
        }
        write!(out, "\n{grid}")
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        let names = [
            "pages_per_hit_predicted",
            "pages_per_hit_measured",
            "pages_per_miss_predicted",
            "pages_per_miss_measured",
        ];
        self.shape.write_csv(csv, &names, (&self.pages_per_hit, &self.pages_per_miss))
    }
}
