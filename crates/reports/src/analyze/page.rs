//! The full report of `analyze`, with figures.

use super::report::Analysis;
use crate::{
    Failure,
    show::{
        Document, Report,
        number::{percent, real},
        plots::{load::LoadCurve, tails::Tails, variant},
        search::{Search, policy_title},
    },
    table::ChosenModel,
    variant::Models,
};

pub fn of(analysis: &Analysis, chosen: &ChosenModel, models: &Models) -> Result<Document, Failure> {
    if !analysis.wrap {
        return Ok(analysis.document());
    }
    let subject = chosen.variant().map_or(analysis.model.to_string(), variant::subject);
    let mut page = Document::headed(answer(analysis));
    page.say(format!("{subject}."));
    page.say_all(analysis.remarks());

    let mut tails = Tails::default();
    for &(search, _) in &analysis.buckets_read {
        tails.predict(&search.title(), models.of(search.statistic(), analysis.policy), search)?;
    }
    page.figure(tails.figure(&subject)?);
    match chosen {
        ChosenModel::Exact(shape) => {
            page.figure(LoadCurve::over_keys(*shape)?.of_hits_and_misses())
        }
        ChosenModel::Limit(model) => {
            page.figure(LoadCurve::in_the_limit(model)?.of_hits_and_misses())
        }
        ChosenModel::Variant(model) => page.figure(variant::against_load(model)),
        ChosenModel::Overloaded(..) => &mut page,
    };

    analysis.add_dropped(&mut page);
    page.table("Cost of a search", analysis.reads_grid(), "");
    analysis.add_statistics(&mut page, analysis.legend());
    Ok(page)
}

/// A table is never both empty and full, so it has at least one of the two.
fn answer(analysis: &Analysis) -> String {
    if let Some(dropped) = &analysis.dropped {
        let share = |&(policy, share): &(_, f64)| {
            format!("{} under {}", percent(share), policy_title(policy))
        };
        return format!(
            "The share of keys dropped is {}.",
            Vec::from_iter(dropped.0.iter().map(share)).join(", and ")
        );
    }
    let miss = analysis.buckets_read.iter().find(|(search, _)| *search == Search::Miss);
    let ends = [analysis.buckets_read.first(), miss];
    match ends.map(|search| search.and_then(|(_, reads)| reads.mean).map(real)) {
        [Some(hit), Some(miss)] => {
            format!("A hit reads {hit} buckets on average, and a miss {miss}.")
        }
        [Some(hit), None] => format!("A hit reads {hit} buckets on average in this full table."),
        [None, _] => "A miss reads one bucket in this empty table.".to_owned(),
    }
}
