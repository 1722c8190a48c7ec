//! The full report of `peterson`, with figures.

use crate::show::{
    Document,
    figure::{Axis, Figure, Pen, Scale, Series},
    number::counted,
};

use super::{
    observations::Table,
    report::{Comparison, Recomputed, Results, Size},
};

/// A model this near to an observed mean, in percent, counts as agreeing with it.
const AGREEMENT: f64 = 5.0;

pub fn of(results: &Results) -> Document {
    let mut page = Document::headed(answer(results));
    page.say(results.preface());
    for Recomputed { table, sizes } in &results.tables {
        for size in sizes {
            page.figure(figure(*table, size));
            let title = format!("Table {table}: {}", size.description());
            page.table(&title, size.grid(), size.remarks(*table).join(" "));
        }
    }
    page
}

fn answer(results: &Results) -> String {
    let sizes = results.tables.iter().flat_map(|table| &table.sizes);
    let means: Vec<&Comparison> =
        sizes.flat_map(|size| &size.experiments).map(|it| &it.mean_buckets_read).collect();
    if let [Comparison { observed, exact, .. }] = means[..] {
        return format!(
            "Peterson measured {observed:.3} buckets read per hit, where the exact model predicts \
             {exact:.3}."
        );
    }
    let agrees = |it: &&&Comparison| 100.0 * (it.exact / it.observed - 1.0).abs() <= AGREEMENT;
    format!(
        "The exact model is within {AGREEMENT}% of what Peterson measured in {} of {}.",
        means.iter().filter(agrees).count(),
        counted(means.len() as u64, "experiment")
    )
}

fn figure(table: Table, size: &Size) -> Figure {
    let (rows, x, y): (Vec<(f64, &Comparison)>, _, _) = match &size.experiments[0].distribution {
        Some(lengths) => (
            lengths.shares.iter().map(|it| (it.reads as f64, &it.share)).collect(),
            Axis::new("Buckets read by a hit", Scale::Whole),
            Axis::new("Share of keys", Scale::Log),
        ),
        None => {
            let rows = size.experiments.iter().map(|it| (it.percent_full(), &it.mean_buckets_read));
            let means = rows.clone().flat_map(|(_, it)| [it.exact, it.limit.unwrap_or(it.exact)]);
            let y = Axis::suiting("Mean buckets read per hit", means);
            (rows.collect(), Axis::new("Load: % of slots in use", Scale::Whole), y)
        }
    };
    // A share of 0 has no place on a log axis.
    let points = |value: fn(&Comparison) -> Option<f64>| {
        rows.iter().filter_map(move |&(x, it)| Some((x, value(it).filter(|&y| y > 0.0)?)))
    };
    let upper = points(|it| Some(it.confidence_interval?.1));
    let band = points(|it| Some(it.confidence_interval?.0)).chain(upper.rev());
    let has_zeros = rows.iter().any(|(_, it)| it.observed == 0.0 || it.simulated == 0.0);
    let zeros = has_zeros.then(|| "A share of 0 is not drawn.".to_owned());
    Figure {
        title: format!("Peterson's table {table}, buckets of {}", size.bucket_size),
        subject: size.description(),
        caption: size.remarks(table).into_iter().chain(zeros).collect::<Vec<_>>().join(" "),
        x,
        y,
        series: vec![
            Series::area("95% interval of simulated", Pen::BAND, band),
            Series::line("exact model", Pen::BLUE, points(|it| Some(it.exact))),
            Series::line("limit model", Pen::GREEN, points(|it| it.limit)),
            Series::dots("Peterson", Pen::RED, points(|it| Some(it.observed))),
            Series::dots("simulated", Pen::BLACK, points(|it| Some(it.simulated))),
        ],
    }
}
