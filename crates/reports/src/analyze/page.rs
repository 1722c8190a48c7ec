//! The full report of `analyze`, with figures.

use linprobe_model::Model;

use super::report::Analysis;
use crate::{
    Failure,
    show::{
        Document, Report,
        number::real,
        plots::{load::LoadCurve, tails::Tails},
        search::Search,
    },
    table::ChosenModel,
};

pub fn of(
    analysis: &Analysis,
    chosen: &ChosenModel,
    model: &dyn Model,
) -> Result<Document, Failure> {
    if !analysis.wrap {
        return Ok(analysis.document());
    }
    let subject = analysis.model.to_string();
    let mut page = Document::headed(answer(analysis));
    page.say(format!("{subject}."));
    page.say_all(analysis.remarks());

    let mut tails = Tails::default();
    for &(search, _) in &analysis.buckets_read {
        tails.predict(&search.title(), model, search)?;
    }
    page.figure(tails.figure(&subject)?);
    let curve = match chosen {
        ChosenModel::Exact(shape) => LoadCurve::over_keys(*shape)?,
        ChosenModel::Limit(model) => LoadCurve::in_the_limit(model)?,
    };
    page.figure(curve.of_hits_and_misses());

    page.table("Cost of a search", analysis.reads_grid(), "");
    page.table("Every statistic", analysis.statistics_grid(), analysis.legend());
    Ok(page)
}

/// A table is never both empty and full, so it has at least one of the two.
fn answer(analysis: &Analysis) -> String {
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
