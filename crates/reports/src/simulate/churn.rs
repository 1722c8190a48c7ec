//! What `simulate` reports about churn: the costs along the way, and the rebuilds.

use linprobe_model::{Load, Policy, Shape};
use linprobe_sim::{Deletion, SchemeOutcome};
use serde::Serialize;

use super::Request;
use crate::show::{
    Document,
    checkpoint::{Costs, ENDLESS_MEANS},
    fields::{by_name, by_name_or_null},
    figure::{Axis, Figure, Pen, Scale, Series},
    number::{grouped, real, significant},
    search::{Search, policy_title},
};

/// Every field is empty if there was no churn.
#[derive(Default, Serialize)]
pub struct Churn {
    churn: Option<f64>,
    #[serde(serialize_with = "by_name_or_null")]
    deletion: Option<Deletion>,
    rebuild_at: Option<f64>,
    rebuilds: Option<Rebuilds>,
    timeline: Vec<Checkpoint>,
}

#[derive(Serialize)]
struct Checkpoint {
    #[serde(serialize_with = "by_name")]
    policy: Policy,
    #[serde(flatten)]
    costs: Costs,
}

#[derive(Serialize)]
struct Rebuilds {
    per_table: f64,
    /// The keys replaced up to the first rebuild, which is the interval between any two.
    every: Option<f64>,
    before: Option<Costs>,
}

impl Churn {
    pub fn new(request: &Request, shape: Shape, outcomes: &[(Policy, SchemeOutcome)]) -> Self {
        let (Some(churn), Some((_, first))) = (request.churn, outcomes.first()) else {
            return Self::default();
        };
        let timeline = outcomes.iter().flat_map(|&(policy, ref outcome)| {
            outcome.checkpoints().iter().map(move |it| Checkpoint { policy, costs: it.into() })
        });
        let before = first.before_rebuild().map(Costs::from);
        let every = before.map(|it| it.churn * shape.keys().get() as f64);
        Self {
            churn: Some(churn),
            deletion: first.deletion(),
            rebuild_at: request.rebuild_at.map(Load::get),
            rebuilds: request.rebuild_at.map(|_| Rebuilds {
                per_table: first.rebuilds(),
                every,
                before,
            }),
            timeline: timeline.collect(),
        }
    }

    /// A line for the report's heading.
    pub fn line(&self) -> String {
        let deletion = self.deletion.map(|it| format!(", deleting by {it}")).unwrap_or_default();
        self.churn
            .map(|churn| format!("After a churn of {churn} times the keys{deletion}"))
            .unwrap_or_default()
    }

    fn by_policy(&self) -> impl Iterator<Item = (Policy, &[Checkpoint])> {
        self.timeline.chunk_by(|a, b| a.policy == b.policy).map(|it| (it[0].policy, it))
    }

    pub fn add_tables(&self, document: &mut Document) {
        let before = self.rebuilds.as_ref().and_then(|it| it.before);
        for (policy, checkpoints) in self.by_policy() {
            let row = |it: &Checkpoint| (significant(it.costs.churn, 3), it.costs);
            let peak = before.map(|costs| ("before a rebuild".to_owned(), costs));
            let rows: Vec<_> = checkpoints.iter().map(row).chain(peak).collect();
            let remarks = [
                Some("The columns give the mean and p99 of the buckets read.".to_owned()),
                (policy == Policy::RobinHood).then(|| "Misses stop early.".to_owned()),
                rows.iter().any(|(_, it)| it.is_endless()).then(|| ENDLESS_MEANS.to_owned()),
                self.rebuilds.as_ref().map(Rebuilds::sentence),
            ];
            let title = format!("Churn, {}", policy_title(policy));
            let remarks = Vec::from_iter(remarks.into_iter().flatten()).join(" ");
            document.table("Costs along the way", Costs::grid(&title, &rows), remarks);
        }
    }

    pub fn figure(&self, subject: &str) -> Option<Figure> {
        self.churn?;
        let (mut series, mut means) = (Vec::new(), Vec::new());
        for (policy, checkpoints) in self.by_policy() {
            let miss =
                if policy == Policy::RobinHood { Search::RobinHoodMiss } else { Search::Miss };
            for search in [Search::Hit(policy), miss] {
                let point = |Checkpoint { costs, .. }: &Checkpoint| {
                    let reads =
                        if search == miss { costs.best_miss() } else { costs.buckets_read.hit };
                    Some((costs.churn, reads.mean?))
                };
                let points: Vec<_> = checkpoints.iter().filter_map(point).collect();
                means.extend(points.iter().map(|&(_, mean)| mean));
                series.push(Series::line(&search.title(), Pen::of(search), points.clone()));
                series.push(Series::dots("", Pen::of(search), points));
            }
        }
        let endless = self.timeline.iter().any(|it| it.costs.is_endless());
        let caption = [
            (endless, "The curve of misses stops where they no longer end."),
            (self.rebuilds.is_some(), "Rebuilds may fall between the dots."),
        ];
        Some(Figure {
            title: "What churn does to the costs".to_owned(),
            subject: subject.to_owned(),
            caption: Vec::from_iter(caption.into_iter().filter(|it| it.0).map(|it| it.1)).join(" "),
            x: Axis::new("Churn: keys replaced, per key", Scale::Linear).including(0.0),
            y: Axis::suiting("Mean buckets read", means).including(1.0).including(1.01),
            series,
        })
    }
}

impl Rebuilds {
    fn sentence(&self) -> String {
        match self.every {
            Some(every) => format!(
                "A table was rebuilt {} times on average, about once every {} replacements.",
                real(self.per_table),
                grouped(every.round() as u64)
            ),
            None => "No table had to be rebuilt.".to_owned(),
        }
    }
}
