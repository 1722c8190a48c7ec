//! The result of `dist`, whichever kind of number it holds.

use std::io::{self, Write};

use linprobe_model::Rational;
use serde::{Serialize, Serializer};

use super::{chart::Chart, plot};
use crate::{
    Spelling,
    show::{Csv, Document, Report, figure::Figure, number::real},
};

pub struct Probabilities {
    doubles: Chart<f64>,
    /// Shown instead of the doubles, which are then only plotted.
    fractions: Option<Chart<String>>,
    /// The smallest probability whose digits can be trusted.
    floor: f64,
}

impl Probabilities {
    pub(super) fn of_doubles(doubles: Chart<f64>, floor: f64) -> Self {
        Self { doubles, fractions: None, floor }
    }

    pub(super) fn of_fractions(chart: &Chart<Rational>) -> Self {
        let (doubles, fractions) = (chart.map(Rational::to_f64), chart.map(ToString::to_string));
        Self { doubles, fractions: Some(fractions), floor: f64::MIN_POSITIVE }
    }

    pub fn figure(&self) -> Figure {
        plot::of(&self.doubles, self.floor)
    }
}

impl Serialize for Probabilities {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.fractions {
            Some(fractions) => fractions.serialize(serializer),
            None => self.doubles.serialize(serializer),
        }
    }
}

impl Report for Probabilities {
    fn document(&self) -> Document {
        let (mut document, grid) = match &self.fractions {
            Some(fractions) => (fractions.heading(String::clone), fractions.grid(String::clone)),
            None => (self.doubles.heading(|&p| real(p)), self.doubles.grid(|&p| real(p))),
        };
        document.figure(self.figure()).table("Probabilities", grid, "");
        document
    }

    /// There may be millions of rows, so they are written one at a time.
    fn write_text(&self, spelling: Spelling, out: &mut dyn Write) -> io::Result<()> {
        match &self.fractions {
            Some(fractions) => fractions.write_text(spelling, out),
            None => self.doubles.write_text(spelling, out),
        }
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        match &self.fractions {
            Some(fractions) => fractions.write_csv(csv),
            None => self.doubles.write_csv(csv),
        }
    }
}
