//! The names that `series` takes.

use std::io::{self, Write};

use linprobe_symbolic::GeneratingFunction;
use serde::Serialize;

use super::{signature, variables};
use crate::show::{Csv, Report, grid::paragraph};

const LEGEND: &str = "z marks the keys, w the slots and q the statistic. In an almost full table \
    only the last bucket has room, and a marked table has one key singled out. Expand one with, \
    say, `linprobe series Omega -b 2 -m 3 -n 6`.";

#[derive(Serialize)]
pub struct Listing {
    pub functions: Vec<Entry>,
}

#[derive(Serialize)]
pub struct Entry {
    pub name: &'static str,
    pub variables: Vec<&'static str>,
    pub description: &'static str,
}

impl Default for Listing {
    fn default() -> Self {
        let entry = |&function: &GeneratingFunction| Entry {
            name: function.name(),
            variables: variables(function),
            description: function.description(),
        };
        Self { functions: GeneratingFunction::ALL.iter().map(entry).collect() }
    }
}

impl Report for Listing {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let head = |entry: &Entry| signature(entry.name, &entry.variables);
        let width = self.functions.iter().map(|entry| head(entry).len()).max().unwrap_or(0);
        for entry in &self.functions {
            writeln!(out, "{:width$}  {}", head(entry), entry.description)?;
        }
        writeln!(out)?;
        paragraph(out, LEGEND)
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(["name", "variables", "description"])?;
        self.functions.iter().try_for_each(|entry| {
            csv.serialize((entry.name, entry.variables.join(" "), entry.description))
        })
    }
}
