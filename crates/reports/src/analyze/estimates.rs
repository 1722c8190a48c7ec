//! Simulated estimates of the figures that the model cannot give in time.

use linprobe_model::Statistic;
use linprobe_sim::estimates::{self, Method, Subject};
use serde::Serialize;

use crate::{
    Failure,
    show::{
        number::{MISSING, real, significant},
        summary::Summary,
    },
    table::ChosenModel,
};

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Estimate {
    #[serde(flatten)]
    pub summary: Summary,
    /// The largest value seen, if there were too few tables for some percentile.
    pub largest_seen: Option<u64>,
    pub method: &'static str,
}

/// The statistics that the table has, but whose percentiles the model did not give.
pub fn missing(chosen: &ChosenModel, known: &[(Statistic, Summary)]) -> Vec<Statistic> {
    let is_defined = |statistic: &Statistic| match chosen {
        ChosenModel::Exact(shape) => {
            shape.keys().get() > 0 && statistic.check_defined(*shape).is_ok()
        }
        _ => chosen.design().has_every_statistic() && !statistic.is_of_whole_table(),
    };
    known
        .iter()
        .filter(|(_, it)| it.p999.is_none())
        .map(|&(name, _)| name)
        .filter(is_defined)
        .collect()
}

/// Estimates as many of the `wanted` statistics as a moment's simulation can.
pub fn of(
    chosen: &ChosenModel,
    wanted: &[Statistic],
) -> Result<Vec<(Statistic, Estimate)>, Failure> {
    let subject = match chosen {
        ChosenModel::Exact(shape) => Subject::finite(*shape),
        ChosenModel::Limit(model) => {
            Subject::infinite(model.bucket_size(), model.load().get(), None)
        }
        ChosenModel::Variant(it) => {
            Subject::infinite(it.bucket_size, it.load.offered().get(), it.design.copies.clone())
        }
        ChosenModel::Overloaded(..) => return Ok(Vec::new()),
    };
    let shown = |(statistic, estimate): (Statistic, estimates::Estimate)| {
        let summary = Summary::new(estimate.mean, estimate.variance, estimate.quantiles);
        let method = match estimate.method {
            Method::Tables => "tables",
            Method::SmallerTables => "smaller-tables",
            Method::Blocks => "blocks",
        };
        (statistic, Estimate { summary, largest_seen: estimate.largest, method })
    };
    Ok(estimates::of(&subject, wanted)?.into_iter().map(shown).collect())
}

/// The mean, the variance and the percentiles. Each is the model's if it has one.
pub fn cells(known: Summary, estimate: Option<Estimate>) -> Vec<String> {
    let (simulated, largest) =
        estimate.map_or_else(Default::default, |it| (it.summary, it.largest_seen));
    let moments = [(known.mean, simulated.mean), (known.variance, simulated.variance)];
    let moments = moments
        .map(|(known, simulated)| known.map(real).or(simulated.map(|it| format!("~{}", real(it)))));
    let quantiles =
        known.quantiles().into_iter().zip(simulated.quantiles()).map(|(known, simulated)| {
            let estimate = simulated.map(|k| marked("~", k)).or(largest.map(|k| marked("≥", k)));
            known.map(|k| k.to_string()).or(estimate)
        });
    moments.into_iter().chain(quantiles).map(|cell| cell.unwrap_or(MISSING.to_owned())).collect()
}

/// The last digits of a large estimate mean nothing, and would make the table too wide.
fn marked(mark: &str, estimate: u64) -> String {
    match estimate {
        ..1_000_000 => format!("{mark}{estimate}"),
        1_000_000..9_000_000_000 => format!("{mark}{}", significant(estimate as f64, 3)),
        _ => format!("{mark}{}", significant(estimate as f64, 2)),
    }
}
