//! The list of generating functions that `series` can expand.

use linprobe_symbolic::GeneratingFunction;
use serde::Serialize;

use super::signature::{signature, variables};
use crate::show::{Csv, Document, Report};

const LEGEND: &str = "The exponent of z counts keys, that of w counts slots, and that of q is the \
    value of the statistic. In an almost full table only the last bucket has room. A marked table \
    has one key singled out. To expand a function, run for example \
    `linprobe series Omega -b 2 -m 3 -n 6`.";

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
    fn document(&self) -> Document {
        let head = |entry: &Entry| signature(entry.name, &entry.variables);
        let width = self.functions.iter().map(|entry| head(entry).len()).max().unwrap_or(0);
        let line = |entry: &Entry| format!("{:width$}  {}\n", head(entry), entry.description);
        let mut document = Document::default();
        document.verbatim(self.functions.iter().map(line).collect::<String>()).say(LEGEND);
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(["name", "variables", "description"])?;
        self.functions.iter().try_for_each(|entry| {
            csv.serialize((entry.name, entry.variables.join(" "), entry.description))
        })
    }
}
