//! The page of an analysis.

use linprobe_model::Model;

use super::report::Analysis;
use crate::{
    Failure,
    flags::shape::ChosenModel,
    show::{
        number::real,
        page::Page,
        plots::{load::LoadCurve, tails::Tails},
        search::{PASSED_NOT_READ, Search},
    },
};

pub fn of(analysis: &Analysis, chosen: &ChosenModel, model: &dyn Model) -> Result<Page, Failure> {
    let subject = analysis.model.to_string();
    let mut page = Page::new(&answer(analysis));
    page.say(&format!("{subject}."));
    page.say(&analysis.remarks().join(" "));

    let mut tails = Tails::default();
    for &(search, _) in &analysis.buckets_read {
        tails.predict(&search.title(), model, search);
    }
    page.picture(&tails.figure(&subject)?);
    let curve = match chosen {
        ChosenModel::Exact(shape) => LoadCurve::over_keys(*shape)?,
        ChosenModel::Limit(model) => LoadCurve::in_the_limit(model)?,
    };
    page.picture(&curve.of_hits_and_misses());

    page.table("Cost of a search", &analysis.reads_grid(), "");
    let notes: Vec<&str> =
        [PASSED_NOT_READ].into_iter().chain(analysis.costly.as_deref()).collect();
    page.table("Every statistic", &analysis.statistics_grid(), &notes.join(" "));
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
