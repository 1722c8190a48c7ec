//! The full report of `plan`, with figures.

use linprobe_model::{
    Binding, BucketCount, BucketSize, Budget, Cap, ExactModel, KeyCount, Policy, Shape,
};

use super::{report::Plans, table::Table};
use crate::{
    Failure,
    request::AnyLoad,
    show::{
        Document,
        fields::{ModelFields, ShapeFields},
        figure::{Axis, Figure, Pen, Scale, Series},
        number::counted,
        plots::{load::LoadCurve, tails::Tails, variant},
        search::{Search, policy_title},
    },
    variant::Models,
};

pub fn of(plans: &Plans) -> Result<Document, Failure> {
    let mut page = Document::headed(plans.headline());
    page.say_all(plans.remarks());
    page.say(plans.source());

    let ShapeFields { bucket_size, buckets, keys, load } = plans.chosen.shape;
    let size = BucketSize::new(bucket_size)?;
    if let Some(model) = plans.design.model(size, AnyLoad::new(load)?)? {
        page.figure(variant::against_load(&model));
        page.figure(tails(plans, &model.models, &variant::subject(&model))?);
    } else {
        let table = Shape::new(size, BucketCount::new(buckets)?, KeyCount::new(keys))?;
        let curve = match plans.are_keys_given {
            true => LoadCurve::over_buckets(table),
            false => LoadCurve::over_keys(table)?,
        };
        // Beside the cost of a miss, that of a hit would be too flat to show where it meets a budget.
        page.figure(cost(plans, &curve, Search::Hit(plans.chosen.policy)));
        if caps(plans).any(|(_, search, _)| search == plans.capped_miss()) {
            page.figure(cost(plans, &curve, plans.capped_miss()));
        }
        let subject = ModelFields::Exact(plans.chosen.shape).to_string();
        page.figure(tails(plans, &Models::same(ExactModel::new(table)), &subject)?);
    }

    if plans.plans.len() > 1 {
        page.figure(choices(plans));
        page.table("Every choice", plans.comparison(), "");
    }
    if !plans.chosen.budgets.is_empty() {
        page.table("Budgets", plans.budgets(), "");
    }
    page.table("Cost of a search", plans.buckets_read(), "");
    Ok(page)
}

/// The budgets on a mean or a percentile, by name.
fn caps(plans: &Plans) -> impl Iterator<Item = (String, Search, Cap)> {
    plans.chosen.budgets.iter().filter_map(|prediction| {
        let name = format!("budget: {}", prediction.budget);
        match prediction.budget {
            Budget::Hit(cap) => Some((name, Search::Hit(plans.chosen.policy), cap)),
            Budget::Miss(cap) => Some((name, plans.capped_miss(), cap)),
            _ => None,
        }
    })
}

/// A budget on the mean is a line. Whichever budget binds shades the loads that it rules out.
fn cost(plans: &Plans, curve: &LoadCurve, search: Search) -> Figure {
    let means = caps(plans)
        .filter(|(_, capped, cap)| {
            capped.statistic() == search.statistic() && cap.percent().is_none()
        })
        .map(|(name, _, cap)| (name, cap.reads()));
    let mut figure = curve.figure(&[search], &means.collect::<Vec<_>>());
    let noun = if matches!(search, Search::Hit(_)) { "hit" } else { "miss" };
    figure.title = format!("Cost of a {noun} against load");

    let shape = plans.chosen.shape;
    let (keys, buckets) = match plans.are_keys_given {
        true => (shape.keys, shape.buckets - 1),
        false => (shape.keys + 1, shape.buckets),
    };
    if let Binding::Budget(budget) = plans.chosen.binding {
        let first_refused = keys as f64 / (buckets * shape.bucket_size) as f64;
        let name = match budget {
            // It rests on a bound, so a fuller table is only not known to keep to it.
            Budget::MaxReads(..) if !plans.is_risk_exact() => {
                format!("not guaranteed to meet {budget}")
            }
            _ => format!("ruled out by {budget}"),
        };
        figure.series.insert(0, Series::zone(&name, Pen::BAND, first_refused, f64::INFINITY));
    }
    figure
}

/// In the chosen table, under each policy that was planned for.
fn tails(plans: &Plans, models: &Models, subject: &str) -> Result<Figure, Failure> {
    let mut tails = Tails::default();
    let early = policies(plans).any(|it| it == Policy::RobinHood).then_some(Search::RobinHoodMiss);
    for search in policies(plans).map(Search::Hit).chain([Search::Miss]).chain(early) {
        tails.predict(
            &search.title(),
            models.of(search.statistic(), Some(plans.chosen.policy)),
            search,
        )?;
    }
    for (name, search, cap) in caps(plans) {
        if let Some(percent) = cap.percent() {
            tails.budget(&name, Pen::of(search), cap.reads(), 1.0 - percent / 100.0);
        }
    }
    Ok(tails.figure(subject)?)
}

fn policies(plans: &Plans) -> impl Iterator<Item = Policy> {
    let is_planned = |&policy: &Policy| plans.plans.iter().any(|table| table.policy == policy);
    Policy::ALL.iter().copied().filter(is_planned)
}

fn choices(plans: &Plans) -> Figure {
    let name =
        |table: &Table| format!("{}, b = {}", policy_title(table.policy), table.shape.bucket_size);
    let rows = || (0..).map(f64::from).zip(&plans.plans);
    let series = policies(plans).flat_map(|policy| {
        let own = rows().filter(|(_, table)| table.policy == policy);
        let ends: Vec<_> = own.map(|(row, table)| (table.shape.load, row)).collect();
        let (stems, pen) =
            (ends.iter().map(|&end| [(0.0, end.1), end]), Pen::of(Search::Hit(policy)));
        [Series::intervals("", pen, stems), Series::dots("", pen, ends)]
    });
    let given = match plans.are_keys_given {
        true => counted(plans.chosen.shape.keys, "key"),
        false => counted(plans.chosen.shape.buckets, "bucket"),
    };
    Figure {
        title: "How full each choice can be".to_owned(),
        subject: format!("{given} within the budgets, by {}", plans.model.title()),
        caption: "The higher the load, the fewer slots a key takes.".to_owned(),
        x: Axis::new("Load: share of slots in use", Scale::Linear).starting_at(0.0),
        y: Axis::rows("Policy and slots in a bucket", plans.plans.iter().map(name).collect()),
        series: series.collect(),
    }
}
