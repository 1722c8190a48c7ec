//! The terms of one generating function.

use linprobe_symbolic::{Error, GeneratingFunction, Order};
use serde::Serialize;

use super::signature::{signature, variables};
use crate::show::{
    Csv, Document, Report,
    grid::{Grid, TERMINAL_WIDTH},
};

#[derive(Serialize)]
pub struct Expansion {
    #[serde(skip)]
    function: GeneratingFunction,
    pub name: String,
    pub variables: Vec<&'static str>,
    description: &'static str,
    /// T has none.
    pub bucket_size: Option<u64>,
    /// Nor has a function without w.
    buckets: Option<u64>,
    keys: u64,
    pub terms: Vec<Term>,
}

#[derive(Serialize)]
pub struct Term {
    pub buckets: u64,
    pub keys: u64,
    /// From k = 0 to the last that is not zero.
    pub counts: Vec<String>,
}

impl Term {
    /// Each k whose count is not zero, and that count.
    pub fn nonzero_counts(&self) -> impl Iterator<Item = (u64, &str)> {
        (0..).zip(self.counts.iter().map(String::as_str)).filter(|&(_, count)| count != "0")
    }
}

impl Expansion {
    pub fn new(
        function: GeneratingFunction,
        bucket_size: u64,
        order: Order,
    ) -> Result<Self, Error> {
        let series = function.expand(bucket_size, order)?;
        let mut terms = Vec::new();
        for buckets in 0..=order.buckets() {
            for keys in 0..=order.keys() {
                let counts = series.counts(buckets, keys)?;
                if !counts.is_empty() {
                    let counts = counts.iter().map(ToString::to_string).collect();
                    terms.push(Term { buckets, keys, counts });
                }
            }
        }
        Ok(Self {
            function,
            name: function.to_string(),
            variables: variables(function),
            description: function.description(),
            bucket_size: (function != GeneratingFunction::T).then_some(bucket_size),
            buckets: function.has_w().then_some(order.buckets()),
            keys: order.keys(),
            terms,
        })
    }

    /// Such as `b = 2, m ≤ 3, n ≤ 6`, with whatever does not matter left out.
    pub fn range(&self, at_most: &str) -> String {
        let bucket_size = self.bucket_size.map(|b| format!("b = {b}"));
        let buckets = self.buckets.map(|m| format!("m {at_most} {m}"));
        let keys = Some(format!("n {at_most} {}", self.keys));
        [bucket_size, buckets, keys].into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// A row for each term and a column for each k, if that fits a terminal.
    fn matrix(&self) -> Option<Grid> {
        let columns = self.terms.iter().map(|term| term.counts.len()).max()?;
        let heading = |k: usize| format!("k={k}");
        let width = |k: usize| {
            let cells = self.terms.iter().filter_map(|term| term.counts.get(k));
            cells.map(String::len).fold(heading(k).len(), usize::max) + 1
        };
        let sizes_width = format!("{} {}", self.buckets?, self.keys).len();
        (sizes_width + (0..columns).map(width).sum::<usize>() <= TERMINAL_WIDTH).then(|| {
            let sizes = ["m".to_owned(), "n".to_owned()];
            let mut grid = Grid::new(sizes.into_iter().chain((0..columns).map(heading)));
            for term in &self.terms {
                let counts = term.counts.iter().cloned();
                grid.row(term.buckets, [term.keys.to_string()].into_iter().chain(counts));
            }
            grid
        })
    }

    /// A row for each count. Counts are not padded, as the longest may fill many lines.
    fn list(&self) -> String {
        let width = self.buckets.unwrap_or(0).max(self.keys).to_string().len();
        let shown = [self.function.has_w(), true, self.function.has_q()];
        let row = |sizes: [String; 3], count: &str| {
            let sizes = sizes.iter().zip(shown).filter(|&(_, is_shown)| is_shown);
            let sizes: String = sizes.map(|(size, _)| format!("{size:>width$}  ")).collect();
            format!("{sizes}{count}\n")
        };
        let mut list = row(["m", "n", "k"].map(String::from), "count");
        for term in &self.terms {
            for (k, count) in term.nonzero_counts() {
                list += &row([term.buckets, term.keys, k].map(|size| size.to_string()), count);
            }
        }
        list
    }
}

impl Report for Expansion {
    fn document(&self) -> Document {
        let title = signature(&self.name, &self.variables);
        let monomial = ["z^n", "w^(bm)", "q^k"][..self.variables.len()].join(" ");
        let mut document = Document::default();
        document.lines([
            format!("{title}: {}", self.description),
            format!("n! [{monomial}] for {}", self.range("≤")),
        ]);
        match self.function.has_q().then(|| self.matrix()).flatten() {
            Some(matrix) => document.table("Counts", matrix, ""),
            None if self.terms.is_empty() => document.say("Every term up to this order is zero."),
            None => document.verbatim(self.list()),
        };
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(["buckets", "keys", "k", "count"])?;
        self.terms.iter().try_for_each(|term| {
            (0_u64..)
                .zip(&term.counts)
                .try_for_each(|(k, count)| csv.serialize((term.buckets, term.keys, k, count)))
        })
    }
}
