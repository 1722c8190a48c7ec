//! The full report of `simulate`, with figures.

use linprobe_model::{ExactModel, Policy, Statistic};
use linprobe_sim::Outcome;

use super::report::{Comparison, Results};
use crate::{
    Failure,
    show::{
        Document,
        figure::{Axis, Figure, Pen, Scale, Series},
        number::{counted, real},
        plots::{load::LoadCurve, tails::Tails},
        search::{PASSED_NOT_READ, Search},
    },
};

pub fn of(results: &Results, outcome: &Outcome, model: &ExactModel) -> Result<Document, Failure> {
    let tables = counted(results.trials, "random table");
    let subject = format!("{}: {tables} beside the exact model", results.shape);
    let mut page = Document::headed(answer(results, &tables));
    let table = format!("{}, from seed {}.", results.shape, results.seed);
    page.say_all([table.into()].into_iter().chain(results.remarks()));

    let mut tails = Tails::default();
    for search in Search::headline(results.policy) {
        let Some(observation) = outcome.get(search.statistic()) else { continue };
        let title = search.title();
        if results.wrap {
            tails.predict(&format!("{title}: model"), model, search)?;
        }
        tails.observe(&format!("{title}: observed"), Pen::of(search), observation.histogram());
    }
    page.figure(tails.figure(&subject)?);
    page.figure(agreement(results, subject));
    if results.wrap {
        let curve = LoadCurve::over_keys(model.shape())?;
        page.figure(curve.of_hits_and_misses());
    }

    page.table("Cost of a search", results.buckets_read(), "");
    page.table("Every statistic", results.means(), PASSED_NOT_READ);
    Ok(page)
}

fn answer(results: &Results, tables: &str) -> String {
    let (statistic, offset, event, unit) = if results.wrap {
        (results.policy.unwrap_or(Policy::Fcfs).displacement(), 1.0, "a hit read", "buckets")
    } else {
        (Statistic::Overflow, 0.0, "the table lost", "keys")
    };
    let found = results.statistics.iter().find(|(name, _)| *name == statistic);
    let means = found.and_then(|(_, it)| it.observed.summary.mean.zip(it.expected.mean));
    let (observed, expected) = means.expect("a simulation has keys, and the model their means");
    format!(
        "In {tables} {event} {} {unit} on average, where the exact model predicts {}.",
        real(observed + offset),
        real(expected + offset)
    )
}

/// Each observed mean and its interval, relative to the prediction.
fn agreement(results: &Results, subject: String) -> Figure {
    let (mut names, mut means, mut intervals, mut unseen) = (vec![], vec![], vec![], vec![]);
    for (statistic, Comparison { observed, expected, confidence_interval }) in &results.statistics {
        let Some((seen, predicted)) = observed.summary.mean.zip(expected.mean) else { continue };
        // What never happened has no spread, and would look like a certain error of 100%.
        if seen == 0.0 || predicted == 0.0 {
            unseen.push(statistic.name());
            continue;
        }
        let row = names.len() as f64;
        let point = |mean: f64| (100.0 * (mean / predicted - 1.0), row);
        names.push(statistic.to_string());
        means.push(point(seen));
        intervals.extend(confidence_interval.map(|(low, high)| [point(low), point(high)]));
    }

    let mut caption = Vec::new();
    let mut series = Vec::new();
    if !means.is_empty() {
        caption.push(match results.trials {
            1 => "One table gives no confidence interval, so the random error is not shown.",
            _ => "By chance, one interval in 20 excludes the prediction. Related statistics tend to do so together.",
        });
        series = vec![
            Series::upright("model", Pen::GUIDE, 0.0),
            Series::intervals("95% interval", Pen::BLUE, intervals),
            Series::dots("observed", Pen::BLUE, means),
        ];
    }
    let unseen = (!unseen.is_empty()).then(|| {
        format!("Not compared, because they were 0 in every table: {}.", unseen.join(", "))
    });
    caption.extend(unseen.as_deref());
    Figure {
        title: "Observed means beside the model".to_owned(),
        subject,
        caption: caption.join(" "),
        x: Axis::new("Difference from the predicted mean, %", Scale::Linear)
            .including(-0.1)
            .including(0.1),
        y: Axis::rows("Statistic", names),
        series,
    }
}
