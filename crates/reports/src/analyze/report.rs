//! The result of `analyze`.

use linprobe_model::Statistic;
use serde::Serialize;

use crate::{
    Message,
    show::{
        Csv, Document, Report,
        fields::{ModelFields, as_object},
        grid::Grid,
        number::{counted, grouped, or_missing, real},
        search::{PASSED_NOT_READ, Search, policy_title},
        summary::{QUANTILE_NAMES, Summary},
    },
};

#[derive(Serialize)]
pub struct Analysis {
    #[serde(flatten)]
    pub model: ModelFields,
    pub wrap: bool,
    #[serde(serialize_with = "as_object")]
    pub buckets_read: Vec<(Search, Summary)>,
    #[serde(serialize_with = "as_object")]
    pub statistics: Vec<(Statistic, Summary)>,
    /// Why figures are missing.
    #[serde(skip)]
    pub gaps: Vec<Message>,
    /// Which distributions were skipped because they are slow.
    #[serde(skip)]
    pub costly: Option<Message>,
}

impl Analysis {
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
        tails.into_iter().map(Message::from).chain(self.gaps.clone()).collect()
    }

    fn in_words(&self) -> Message {
        let mean = self.buckets_read[0].1.mean;
        let mean = mean.map(|mean| format!("A hit reads {} buckets on average.", real(mean)));
        Message::joined(mean.map(Message::from).into_iter().chain(self.remarks()), " ")
    }

    /// What goes under the table of statistics.
    pub fn legend(&self) -> Message {
        Message::joined([PASSED_NOT_READ.into()].into_iter().chain(self.costly.clone()), " ")
    }

    pub fn reads_grid(&self) -> Grid {
        Summary::grid_of_reads(&self.buckets_read)
    }

    pub fn statistics_grid(&self) -> Grid {
        let mut all = Grid::new(["Statistic", "mean", "variance"].iter().chain(&QUANTILE_NAMES));
        let is_shown = |(name, _): &&(Statistic, Summary)| match self.model {
            _ if !self.wrap => *name == Statistic::Overflow,
            ModelFields::Exact(_) => true,
            _ => !name.is_of_whole_table(),
        };
        for (statistic, summary) in self.statistics.iter().filter(is_shown) {
            let moments = [summary.mean, summary.variance].map(|it| or_missing(it, real));
            all.row(statistic, moments.into_iter().chain(summary.quantile_cells()));
        }
        all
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
        let mut document = Document::headed(self.model);
        if !self.wrap {
            document.table("Keys lost", self.statistics_grid(), self.losses());
            return document;
        }
        let help = "`linprobe dist --help` explains each statistic.".into();
        let legend = Message::joined([self.legend(), help], " ");
        document.table("Cost of a search", self.reads_grid(), self.in_words());
        document.table("Every statistic", self.statistics_grid(), legend);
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
        Ok(())
    }
}
