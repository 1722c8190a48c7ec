//! Evaluates a distribution in floating point, at the values asked for.

use linprobe_model::Distribution;
use rayon::prelude::*;

use super::{
    chart::Chart,
    lookup::{self, Selection},
    rows,
};
use crate::{
    Failure, FrontEnd, front_end::check_of, message, message::parameter, table::ChosenModel,
};

/// The chart, and the smallest probability in it whose digits can be trusted.
pub fn chart(
    selection: Selection,
    chosen: &ChosenModel,
    asked: Option<Vec<u64>>,
    front_end: &dyn FrontEnd,
) -> Result<(Chart<f64>, f64), Failure> {
    let statistic = selection.statistic()?;
    let progress = match chosen {
        ChosenModel::Exact(_) if !statistic.is_of_whole_table() => front_end.bar("computing")?,
        _ => front_end.spinner("computing")?,
    };
    let distribution = lookup::in_doubles(chosen, selection, &*progress)?;
    let fewer = message!("ask for a few with {}", parameter("at"));
    lookup::check_is_quick(chosen, &distribution, statistic, asked.as_deref(), fewer)?;
    if distribution.has_quick_moments() {
        distribution.prepare_moments(&check_of(&*progress))?;
    }
    let moments =
        distribution.has_quick_moments().then(|| (distribution.mean(), distribution.variance()));
    let default = asked.is_none().then(|| rows::default_values(&distribution)).transpose()?;
    drop(progress);
    let k = asked.or(default.map(|values| values.announced(front_end))).unwrap_or_default();

    let (pmf, sf) = columns(&distribution, &k, front_end)?;
    if let Some(row) = (0..k.len()).find(|&row| pmf[row].is_nan() || sf[row].is_nan()) {
        let what = format!("the probability at k = {}", k[row]);
        return Err(lookup::inaccurate(chosen, statistic, what));
    }
    let floor = distribution.smallest_accurate();
    let is_unsure = |&p: &f64| 0.0 < p && p < floor;
    // A large table's distribution is cut off at the floor, so its final zeros are unsure too.
    let is_cut = floor > f64::EPSILON && pmf.last() == Some(&0.0) && sf.last() == Some(&0.0);
    if is_cut || pmf.iter().chain(&sf).any(is_unsure) {
        front_end.note(lookup::note_on_floor(&distribution).into());
    }
    let (mean, variance) = moments.filter(|(_, variance)| !variance.is_nan()).unzip();
    Ok((
        Chart {
            statistic,
            model: chosen.fields(),
            design: chosen.design(),
            mean,
            variance,
            k,
            pmf,
            sf,
        },
        floor,
    ))
}

fn columns(
    distribution: &Distribution,
    k: &[u64],
    front_end: &dyn FrontEnd,
) -> Result<(Vec<f64>, Vec<f64>), Failure> {
    let progress = front_end.bar("computing")?;
    let report = progress.reporter();
    let mut columns: (Vec<f64>, Vec<f64>) = Default::default();
    for values in k.chunks((k.len() / 100).max(rayon::current_num_threads())) {
        columns.par_extend(values.par_iter().map(|&k| (distribution.pmf(k), distribution.sf(k))));
        report(columns.0.len() as f64 / k.len() as f64)?;
    }
    Ok(columns)
}
