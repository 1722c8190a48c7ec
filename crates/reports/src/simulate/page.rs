//! The full report of `simulate`, with figures.

use linprobe_model::{Policy, Shape, Statistic};
use linprobe_sim::Histogram;

use super::report::{Comparison, Results};
use crate::{
    Failure, Message,
    show::{
        Document,
        fields::Source,
        figure::{Axis, Figure, Pen, Scale, Series},
        number::{counted, real},
        plots::{load::LoadCurve, simulated, tails::Tails},
        search::{PASSED_NOT_READ, Search},
    },
    variant::Models,
};

/// What the figures need besides the results.
pub struct Sources {
    pub shape: Shape,
    pub histograms: Vec<(Search, Histogram)>,
    pub models: Option<Models>,
}

pub fn of(results: &Results, sources: &Sources) -> Result<Document, Failure> {
    let tables = counted(results.trials, "random table");
    let design =
        [results.design.line(), results.churn.line()].into_iter().filter(|it| !it.is_empty());
    let beside = sources.models.as_ref().map(|_| format!(" beside {}", results.model.title()));
    let subject = format!("{}: {tables}{}", results.shape, beside.unwrap_or_default());
    let subject = design.clone().fold(subject, |all, line| format!("{all}. {line}"));
    let mut page = Document::headed(answer(results, &tables));
    let table = format!("{}, from seed {}", results.shape, results.seed);
    let sentences = [table].into_iter().chain(design).map(|line| Message::from(line + "."));
    page.say_all(sentences.chain(results.remarks()));

    if let Some(figure) = results.churn.figure(&subject) {
        page.figure(figure);
    }
    let mut tails = Tails::default();
    for &(search, ref histogram) in &sources.histograms {
        let title = search.title();
        if let Some(models) = sources.models.as_ref().filter(|_| results.wrap) {
            tails.predict(
                &format!("{title}: model"),
                models.of(search.statistic(), results.policy),
                search,
            )?;
        }
        tails.observe(&format!("{title}: observed"), Pen::of(search), histogram);
    }
    page.figure(tails.figure(&subject)?);
    if sources.models.is_some() {
        page.figure(agreement(results, subject));
    }
    if results.wrap && results.model == Source::Exact {
        page.figure(LoadCurve::over_keys(sources.shape)?.of_hits_and_misses());
    } else if results.model == Source::Simulation && results.churn.line().is_empty() {
        page.figure(simulated::against_load(&results.design, sources.shape)?);
    }

    results.add_dropped(&mut page);
    page.table("Cost of a search", results.buckets_read(), "");
    page.table("Every statistic", results.means(), PASSED_NOT_READ);
    results.churn.add_tables(&mut page);
    Ok(page)
}

fn answer(results: &Results, tables: &str) -> String {
    let (statistic, offset, event, unit) = if results.wrap {
        (results.policy.unwrap_or(Policy::Fcfs).displacement(), 1.0, "a hit read", "buckets")
    } else {
        (Statistic::Overflow, 0.0, "the table lost", "keys")
    };
    let found = results.statistics.iter().find(|(name, _)| *name == statistic).map(|(_, it)| it);
    let observed = found.and_then(|it| it.observed.summary.mean).expect("a simulation has keys");
    let predicted = found.and_then(|it| it.expected.mean).map(|expected| {
        format!(", where {} predicts {}", results.model.title(), real(expected + offset))
    });
    format!(
        "In {tables} {event} {} {unit} on average{}.",
        real(observed + offset),
        predicted.unwrap_or_default()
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
