//! The rows of a distribution, and their layout as text with bars.

use std::io::{self, Write};

use linprobe_model::Statistic;
use serde::Serialize;

use crate::{
    Spelling,
    show::{
        Csv, Document,
        fields::{ModelFields, by_name},
        grid::{Grid, TERMINAL_WIDTH},
        number::real,
    },
    variant::Design,
};

/// The numbers are doubles, or fractions written out.
#[derive(Serialize)]
pub struct Chart<Number> {
    #[serde(serialize_with = "by_name")]
    pub statistic: Statistic,
    #[serde(flatten)]
    pub model: ModelFields,
    #[serde(flatten)]
    pub design: Design,
    /// These two are missing where they would take too long.
    pub mean: Option<Number>,
    pub variance: Option<Number>,
    pub k: Vec<u64>,
    pub pmf: Vec<Number>,
    pub sf: Vec<Number>,
}

impl<Number> Chart<Number> {
    pub fn map<Other>(&self, convert: fn(&Number) -> Other) -> Chart<Other> {
        Chart {
            statistic: self.statistic,
            model: self.model,
            design: self.design.clone(),
            mean: self.mean.as_ref().map(convert),
            variance: self.variance.as_ref().map(convert),
            k: self.k.clone(),
            pmf: self.pmf.iter().map(convert).collect(),
            sf: self.sf.iter().map(convert).collect(),
        }
    }
}

impl<Number: Serialize> Chart<Number> {
    fn rows(&self) -> impl Iterator<Item = (u64, &Number, &Number)> {
        self.k.iter().zip(&self.pmf).zip(&self.sf).map(|((&k, pmf), sf)| (k, pmf, sf))
    }

    pub fn heading(&self, show: fn(&Number) -> String) -> Document {
        let moments = match self.mean.as_ref().zip(self.variance.as_ref()) {
            Some((mean, variance)) => format!("mean {}, variance {}", show(mean), show(variance)),
            None => "its mean and variance would take too long".to_owned(),
        };
        let mut document = Document::default();
        document.lines([
            self.model.to_string(),
            self.design.line(),
            format!("{}: {moments}", self.statistic),
        ]);
        document
    }

    pub fn grid(&self, show: fn(&Number) -> String) -> Grid {
        let mut grid = Grid::new(["k", "P(X = k)", "P(X > k)"]);
        self.rows().for_each(|(k, pmf, sf)| grid.row(k, [show(pmf), show(sf)]));
        grid
    }

    /// Lays out the numbers of a row, the probabilities in columns of that `width`.
    fn layout(&self, width: usize) -> impl Fn(&str, &str, &str) -> String {
        let k_width = self.k.iter().max().map_or(1, |k| k.to_string().len());
        move |k, pmf, sf| format!("{k:>k_width$}  {pmf:>width$}  {sf:>width$}")
    }

    pub fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(["k", "pmf", "sf", "model"])?;
        self.rows().try_for_each(|row| csv.serialize((row, self.model.source())))
    }
}

/// A bar of that many characters, to the nearest eighth.
fn bar(length: f64) -> String {
    const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    let eighths = (length * 8.0).round() as usize;
    "█".repeat(eighths / 8) + EIGHTHS[eighths % 8]
}

impl Chart<f64> {
    pub fn write_text(&self, spelling: Spelling, out: &mut dyn Write) -> io::Result<()> {
        self.heading(|&number| real(number)).write_text(spelling, out)?;
        writeln!(out)?;
        let numbers = self.layout(10);
        let header = numbers("k", "P(X = k)", "P(X > k)");
        writeln!(out, "{header}")?;
        let longest_bar = (TERMINAL_WIDTH - header.len() - 2) as f64;
        let likeliest = self.pmf.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        for (k, &pmf, &sf) in self.rows() {
            let numbers = numbers(&k.to_string(), &real(pmf), &real(sf));
            let line = format!("{numbers}  {}", bar(pmf / likeliest * longest_bar));
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

impl Chart<String> {
    pub fn write_text(&self, spelling: Spelling, out: &mut dyn Write) -> io::Result<()> {
        self.heading(String::clone).write_text(spelling, out)?;
        writeln!(out)?;
        let widest = self.pmf.iter().chain(&self.sf).map(String::len).max().unwrap_or(0);
        let numbers = self.layout(widest.max(10));
        let header = numbers("k", "P(X = k)", "P(X > k)");
        if header.len() <= TERMINAL_WIDTH {
            writeln!(out, "{header}")?;
            return self.rows().try_for_each(|(k, pmf, sf)| {
                writeln!(out, "{}", numbers(&k.to_string(), pmf, sf))
            });
        }
        self.rows()
            .try_for_each(|(k, pmf, sf)| writeln!(out, "P(X = {k}) = {pmf}\nP(X > {k}) = {sf}"))
    }
}
