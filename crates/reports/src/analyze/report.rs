//! The result of `analyze`.

use linprobe_model::{Policy, Statistic};
use serde::Serialize;

use super::estimates::{self, Estimate};
use crate::{
    Message,
    show::{
        Csv, Document, Report,
        fields::{ByPolicy, ModelFields, Source, as_object},
        grid::Grid,
        number::{counted, grouped, percent, real},
        search::{PASSED_NOT_READ, Search, policy_title},
        summary::{QUANTILE_NAMES, Summary},
    },
    table::ChosenModel,
    variant::{Design, VariantModel},
};

#[derive(Serialize)]
pub struct Analysis {
    #[serde(flatten)]
    pub model: ModelFields,
    #[serde(flatten)]
    pub design: Design,
    pub wrap: bool,
    /// These two need a probe limit.
    pub dropped: Option<ByPolicy<f64>>,
    pub resulting_load: Option<ByPolicy<f64>>,
    #[serde(serialize_with = "as_object")]
    pub buckets_read: Vec<(Search, Summary)>,
    #[serde(serialize_with = "as_object")]
    pub statistics: Vec<(Statistic, Summary)>,
    /// Simulated figures, for statistics whose summary has gaps.
    #[serde(serialize_with = "as_object")]
    pub estimates: Vec<(Statistic, Estimate)>,
    #[serde(skip)]
    pub policy: Option<Policy>,
    /// Why figures are missing.
    #[serde(skip)]
    pub gaps: Vec<Message>,
    /// Which figures were skipped because they are slow, and how to get them.
    #[serde(skip)]
    pub left_out: Vec<Message>,
}

impl Analysis {
    /// For a table that wraps, with no estimates and no remarks.
    pub(super) fn new(
        chosen: &ChosenModel,
        policy: Option<Policy>,
        statistics: Vec<(Statistic, Summary)>,
    ) -> Self {
        let reads = |search: Search| {
            let (_, passed) = statistics.iter().find(|(name, _)| *name == search.statistic())?;
            Some((search, passed.in_buckets_read()))
        };
        Self {
            model: chosen.fields(),
            design: chosen.design(),
            wrap: true,
            dropped: chosen.variant().and_then(VariantModel::dropped),
            resulting_load: chosen.variant().and_then(VariantModel::resulting_load),
            buckets_read: Search::headline(policy).filter_map(reads).collect(),
            statistics,
            estimates: Vec::new(),
            policy,
            gaps: Vec::new(),
            left_out: Vec::new(),
        }
    }

    /// What there is to say besides the means.
    pub fn remarks(&self) -> Vec<Message> {
        let tail = |(search, reads): &(Search, Summary)| match search {
            Search::Hit(policy) => {
                Some(format!("{} under {}", counted(reads.p999?, "bucket"), policy_title(*policy)))
            }
            Search::Miss | Search::RobinHoodMiss => None,
        };
        let tails: Vec<String> = self.buckets_read.iter().filter_map(tail).collect();
        let tails = (!tails.is_empty())
            .then(|| format!("Of 1,000 hits, 999 read at most {}.", tails.join(", or ")));
        let miss = (self.dropped.is_some() && self.policy.is_none())
            .then(|| "The ordinary miss is that of the FCFS table.".to_owned());
        tails.into_iter().chain(miss).map(Message::from).chain(self.gaps.clone()).collect()
    }

    fn in_words(&self) -> Message {
        // With a probe limit, the mean depends on the policy.
        let mean = self.buckets_read[0].1.mean.filter(|_| self.dropped.is_none());
        let mean = mean.map(|mean| format!("A hit reads {} buckets on average.", real(mean)));
        Message::joined(mean.map(Message::from).into_iter().chain(self.remarks()), " ")
    }

    /// What goes under the table of statistics.
    pub fn legend(&self) -> Message {
        let estimated =
            (!self.estimates.is_empty()).then_some("Figures marked ~ are simulated estimates.");
        let bounded = self.estimates.iter().any(|(_, it)| it.largest_seen.is_some()).then_some(
            "Where too few tables were simulated for a percentile, ≥ marks the largest value seen.",
        );
        let marks = [PASSED_NOT_READ].into_iter().chain(estimated).chain(bounded);
        Message::joined(marks.map(Message::from).chain(self.left_out.clone()), " ")
    }

    fn estimate(&self, statistic: Statistic) -> Option<Estimate> {
        self.estimates.iter().find(|(name, _)| *name == statistic).map(|&(_, it)| it)
    }

    pub fn reads_grid(&self) -> Grid {
        let mut grid = Grid::new(["Buckets read", "mean"].iter().chain(&QUANTILE_NAMES));
        for &(search, reads) in &self.buckets_read {
            let in_reads = |it: Estimate| Estimate { summary: it.summary.in_buckets_read(), ..it };
            let mut cells =
                estimates::cells(reads, self.estimate(search.statistic()).map(in_reads));
            cells.remove(1);
            grid.row(search.title(), cells);
        }
        grid
    }

    fn statistics_grid(&self) -> Grid {
        let mut all = Grid::new(["Statistic", "mean", "variance"].iter().chain(&QUANTILE_NAMES));
        let is_shown = |(name, _): &&(Statistic, Summary)| match self.model {
            _ if !self.wrap => *name == Statistic::Overflow,
            ModelFields::Exact(_) => true,
            _ => !name.is_of_whole_table(),
        };
        for &(statistic, summary) in self.statistics.iter().filter(is_shown) {
            all.row(statistic, estimates::cells(summary, self.estimate(statistic)));
        }
        all
    }

    /// Adds the keys that a probe limit drops.
    pub fn add_dropped(&self, document: &mut Document) {
        if let Some((dropped, loads)) = self.dropped.as_ref().zip(self.resulting_load.as_ref()) {
            let mut grid = Grid::new(["Policy", "keys dropped", "resulting load"]);
            for (&(policy, share), &(_, load)) in dropped.0.iter().zip(&loads.0) {
                grid.row(policy_title(policy), [percent(share), real(load)]);
            }
            document.table("Keys dropped", grid, "");
        }
    }

    /// Adds every statistic, if the table has more than hits and misses.
    pub fn add_statistics(&self, document: &mut Document, legend: Message) {
        if self.design.has_every_statistic() {
            document.table("Every statistic", self.statistics_grid(), legend);
        }
    }

    /// All that is known of a table that does not wrap.
    fn losses(&self) -> Message {
        let overflow = self.statistics.iter().find(|(name, _)| *name == Statistic::Overflow);
        let mean = overflow.and_then(|(_, lost)| lost.mean).map(|mean| {
            let keys = if mean < 1000.0 { real(mean) } else { grouped(mean.round() as u64) };
            format!("On average {keys} keys are lost off the end.")
        });
        let only = "Without wrapping, only this overflow is predicted.".into();
        let sentences = mean.map(Message::from).into_iter().chain([only]).chain(self.gaps.clone());
        Message::joined(sentences, " ")
    }
}

impl Report for Analysis {
    fn document(&self) -> Document {
        let mut document = Document::default();
        document.lines([self.model.to_string(), self.design.line()]);
        if !self.wrap {
            document.table("Keys lost", self.statistics_grid(), self.losses());
            return document;
        }
        let help = "`linprobe dist --help` explains each statistic.".into();
        let legend = Message::joined([self.legend(), help], " ");
        self.add_dropped(&mut document);
        document.table("Cost of a search", self.reads_grid(), self.in_words());
        self.add_statistics(&mut document, legend);
        document
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(("statistic", Summary::FIELDS, "model"))?;
        for (search, summary) in &self.buckets_read {
            csv.serialize((format!("buckets-read-{search}"), summary, self.model.source()))?;
        }
        for (statistic, summary) in &self.statistics {
            csv.serialize((statistic.name(), summary, self.model.source()))?;
        }
        for (name, figures) in
            [("dropped", &self.dropped), ("resulting-load", &self.resulting_load)]
        {
            for &(policy, mean) in figures.iter().flat_map(|it| &it.0) {
                let summary = Summary { mean: Some(mean), ..Summary::default() };
                csv.serialize((format!("{name}-{policy}"), summary, self.model.source()))?;
            }
        }
        for (statistic, estimate) in &self.estimates {
            csv.serialize((
                format!("estimated-{statistic}"),
                estimate.summary,
                Source::Simulation,
            ))?;
        }
        Ok(())
    }
}
