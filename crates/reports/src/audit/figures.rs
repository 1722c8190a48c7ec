//! The figures of an audit: each hash against the range of random hashes, and where keys pile up.

use linprobe_sim::{Audit, Survey, Verdict};

use crate::show::{
    fields::ShapeFields,
    figure::{Axis, Figure, Pen, Point, Scale, Series},
    number::{counted, real},
};

/// Each hash's mean against the `expected` one and its `band`. All three are displacements.
pub fn means(shape: ShapeFields, audits: &[Audit], expected: f64, band: (f64, f64)) -> Figure {
    let reads = |audit: &Audit| audit.observed.mean_displacement + 1.0;
    let (low, high) = (band.0 + 1.0, band.1 + 1.0);
    let mut series = vec![
        Series::zone("99% of random hashes", Pen::BAND, low, high),
        Series::upright("exact model", Pen::GUIDE, expected + 1.0),
    ];
    let pens = [
        (Verdict::Better, Pen::GREEN),
        (Verdict::RandomLike, Pen::BLUE),
        (Verdict::Worse, Pen::RED),
    ];
    for (verdict, pen) in pens {
        let rows = (0..).zip(audits).filter(|(_, audit)| audit.verdict == verdict);
        let points = rows.map(|(row, audit)| (reads(audit), f64::from(row)));
        series.push(Series::dots(&verdict.to_string(), pen, points));
    }
    Figure {
        title: "Cost of a hit, compared with random hashes".to_owned(),
        subject: shape.to_string(),
        caption: format!(
            "With 99% of random hashes a hit reads from {} to {} buckets on average. A verdict \
             needs p under {}, so a hash just outside the band is still random-like.",
            real(low),
            real(high),
            Audit::SIGNIFICANCE
        ),
        x: Axis::suiting("Mean buckets read per hit", audits.iter().map(reads).chain([low, high]))
            .including(1.0)
            .including(1.01),
        y: Axis::rows(
            &format!("Hash, with {}", audits[0].reduction),
            audits.iter().map(|audit| audit.hash.to_string()).collect(),
        ),
        series,
    }
}

/// The table from its first bucket to its last, as high as its keys pile up.
pub fn strip(shape: ShapeFields, audit: &Audit, survey: &Survey, random: &Survey) -> Figure {
    let name = format!("{} with {}", audit.hash, audit.reduction);
    let (length, buckets) = (survey.stretch_length(), shape.buckets);
    let skyline = |survey: &Survey| -> Vec<Point> {
        let edge = |stretch: u64| buckets.min(stretch * length) as f64;
        let roof =
            |(at, &peak): (u64, &u64)| [(edge(at), peak as f64), (edge(at + 1), peak as f64)];
        (0..).zip(survey.peak_overflows()).flat_map(roof).collect()
    };
    let peaks = survey.peak_overflows();
    let highest = peaks.iter().copied().max().unwrap_or(0);
    let (caption, series) = match peaks.iter().position(|&peak| peak == highest) {
        Some(stretch) if highest > 0 => {
            let (first, keys) = (stretch as u64 * length, counted(highest, "key"));
            let caption = match length {
                1 => format!("The highest pile is at bucket {first}, which passes on {keys}."),
                _ => format!(
                    "Each column is the worst of {}. The highest pile is in buckets {first} to \
                     {}, where one passes on {keys}.",
                    counted(length, "bucket"),
                    buckets.min(first + length) - 1
                ),
            };
            let ground = [(buckets as f64, 0.0), (0.0, 0.0)];
            let piles = Series::area(&name, Pen::PILE, skyline(survey).into_iter().chain(ground));
            (caption, vec![piles, Series::line("one random table", Pen::GUIDE, skyline(random))])
        }
        _ => (format!("Under {name} nothing piles up: every key is in its home bucket."), vec![]),
    };
    Figure {
        title: format!("Where keys pile up under {}", audit.hash),
        subject: shape.to_string(),
        caption,
        x: Axis::new("Bucket number", Scale::Whole).starting_at(0.0).ending_at(buckets as f64),
        y: Axis::new("Keys that a bucket passes on to the next", Scale::Whole).starting_at(0.0),
        series,
    }
}
