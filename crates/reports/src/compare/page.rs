//! The full report of `compare`, with figures.

use super::report::{Comparison, Row};
use crate::show::{
    Document,
    checkpoint::Costs,
    figure::{Axis, Figure, Pen, Point, Series},
    number::real,
};

pub fn of(comparison: &Comparison) -> Document {
    let mut page = Document::headed(answer(comparison));
    page.say(comparison.heading().join(". ") + ".");
    page.figure(figure(comparison, "hit", |costs| costs.buckets_read.hit.mean));
    page.figure(figure(comparison, "miss", |costs| costs.best_miss().mean));
    comparison.add_tables(&mut page);
    page
}

fn answer(comparison: &Comparison) -> String {
    let miss = |row: &Row| row.after_churn.unwrap_or(row.fresh).best_miss().mean;
    let misses = comparison.designs.iter().filter_map(|row| Some((row.title(), miss(row)?)));
    let (design, reads) =
        misses.min_by(|a, b| a.1.total_cmp(&b.1)).expect("two-choice always ends");
    let when = if comparison.churn > 0.0 { "After churn, a" } else { "A" };
    format!(
        "{when} miss reads the fewest buckets, {} on average, with this design: {design}.",
        real(reads)
    )
}

fn figure(comparison: &Comparison, search: &str, mean: fn(Costs) -> Option<f64>) -> Figure {
    let points = |costs: fn(&Row) -> Option<Costs>| -> Vec<Point> {
        let rows = comparison.designs.iter().zip((0..).map(f64::from));
        rows.filter_map(|(row, y)| Some((mean(costs(row)?)?, y))).collect()
    };
    let (fresh, churned) = (points(|row| Some(row.fresh)), points(|row| row.after_churn));
    let change = |&after: &Point| Some([*fresh.iter().find(|before| before.1 == after.1)?, after]);
    let changes: Vec<_> = churned.iter().filter_map(change).collect();
    let is_endless = comparison.churn > 0.0 && churned.len() < comparison.designs.len();
    let means = fresh.iter().chain(&churned).map(|&(mean, _)| mean);
    Figure {
        title: format!("Cost of a {search} in each design"),
        subject: comparison.heading().join(". "),
        caption: if is_endless {
            "A design with no mark after churn has misses that never end."
        } else {
            ""
        }
        .to_owned(),
        x: Axis::suiting("Mean buckets read", means).including(1.0).including(1.01),
        y: Axis::rows("Design", comparison.designs.iter().map(Row::title).collect()),
        series: vec![
            Series::intervals("", Pen::GUIDE, changes),
            Series::dots("after churn", Pen::RED, churned),
            Series::dots("fresh", Pen::BLUE, fresh),
        ],
    }
}
