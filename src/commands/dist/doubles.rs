//! A law in doubles, at the values asked for.

use linprobe_model::{Distribution, Error, Model, Statistic};
use rayon::prelude::*;

use super::{chart::Chart, rows};
use crate::{
    failure::Failure,
    input::shape::ChosenModel,
    output::{self, progress::Progress},
};

/// The chart, and the smallest probability in it that can be trusted.
pub fn chart(
    statistic: Statistic,
    chosen: &ChosenModel,
    asked: Option<Vec<u64>>,
) -> Result<(Chart<f64>, f64), Failure> {
    let tells_share = matches!(chosen, ChosenModel::Exact(_)) && !statistic.is_of_whole_table();
    let progress = if tells_share { Progress::bar } else { Progress::spinner }("computing");
    let model = chosen.start(&progress);
    let law = model.distribution(statistic).map_err(|error| refusal(error, &*model, statistic))?;
    if !law.is_quick_at(&asked.clone().unwrap_or_else(rows::like_the_default)) {
        return Err(Failure::input(format!(
            "each value of {statistic} is a long computation for this table, and these rows \
             would take over 10 s; pick a few with --at"
        )));
    }
    let moments = law.has_quick_moments().then(|| (law.mean(), law.variance()));
    let default = asked.is_none().then(|| rows::default_values(&law)).transpose()?;
    drop(progress);
    let k = asked.or(default.map(rows::Values::announced)).unwrap_or_default();

    let (pmf, sf) = columns(&law, &k);
    if let Some(row) = (0..k.len()).find(|&row| pmf[row].is_nan() || sf[row].is_nan()) {
        let k = k[row];
        return Err(Failure::input(format!("{statistic} cannot be had to nine digits at k = {k}")));
    }
    let floor = law.smallest_accurate();
    let is_unsure = |&p: &f64| 0.0 < p && p < floor;
    // The law of a large table ends where it falls under the floor, so its last 0s are unsure too.
    let is_cut = floor > f64::EPSILON && pmf.last() == Some(&0.0) && sf.last() == Some(&0.0);
    if is_cut || pmf.iter().chain(&sf).any(is_unsure) {
        output::note(&format!("a probability under {floor:e} is only known to be that small"));
    }
    let (mean, variance) = moments.filter(|(_, variance)| !variance.is_nan()).unzip();
    let (statistic, model) = (statistic.name(), chosen.fields());
    Ok((Chart { statistic, model, mean, variance, k, pmf, sf }, floor))
}

fn refusal(error: Error, model: &dyn Model, statistic: Statistic) -> Failure {
    let flag = if statistic == Statistic::Overflow { " --no-wrap" } else { "" };
    match (&error, model.mean(statistic)) {
        (Error::TableOutOfReach { .. }, Ok(mean)) => Failure::input(format!(
            "{error}; only the mean is known, {mean:?}, which `linprobe analyze{flag}` gives, and \
             `linprobe simulate` measures the rest"
        )),
        (Error::TableOutOfReach { .. }, _) => {
            Failure::input(format!("{error}; `linprobe simulate` measures it"))
        }
        _ => error.into(),
    }
}

fn columns(law: &Distribution, k: &[u64]) -> (Vec<f64>, Vec<f64>) {
    let progress = Progress::bar("computing");
    let mut columns: (Vec<f64>, Vec<f64>) = Default::default();
    for values in k.chunks((k.len() / 100).max(rayon::current_num_threads())) {
        columns.par_extend(values.par_iter().map(|&k| (law.pmf(k), law.sf(k))));
        progress.set_share(columns.0.len() as f64 / k.len() as f64);
    }
    columns
}
