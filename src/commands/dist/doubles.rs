//! A law in doubles, at the values asked for.

use linprobe_model::{Distribution, Statistic};
use linprobe_reports::{Failure, flags::shape::ChosenModel, law};
use rayon::prelude::*;

use super::{chart::Chart, rows};
use crate::output::{self, progress::Progress};

/// The chart, and the smallest probability in it that can be trusted.
pub fn chart(
    statistic: Statistic,
    chosen: &ChosenModel,
    asked: Option<Vec<u64>>,
) -> Result<(Chart<f64>, f64), Failure> {
    let tells_share = matches!(chosen, ChosenModel::Exact(_)) && !statistic.is_of_whole_table();
    let progress = if tells_share { Progress::bar } else { Progress::spinner }("computing");
    let model = chosen.start(&progress);
    let law = law::in_doubles(&*model, statistic)?;
    law::check_is_quick(&law, statistic, asked.as_deref())?;
    let moments = law.has_quick_moments().then(|| (law.mean(), law.variance()));
    let default = asked.is_none().then(|| rows::default_values(&law)).transpose()?;
    drop(progress);
    let k = asked.or(default.map(rows::Values::announced)).unwrap_or_default();

    let (pmf, sf) = columns(&law, &k);
    if let Some(row) = (0..k.len()).find(|&row| pmf[row].is_nan() || sf[row].is_nan()) {
        return Err(law::inaccurate(statistic, k[row]));
    }
    let floor = law.smallest_accurate();
    let is_unsure = |&p: &f64| 0.0 < p && p < floor;
    // The law of a large table ends where it falls under the floor, so its last 0s are unsure too.
    let is_cut = floor > f64::EPSILON && pmf.last() == Some(&0.0) && sf.last() == Some(&0.0);
    if is_cut || pmf.iter().chain(&sf).any(is_unsure) {
        output::note(&law::note_on_floor(&law));
    }
    let (mean, variance) = moments.filter(|(_, variance)| !variance.is_nan()).unzip();
    let (statistic, model) = (statistic.name(), chosen.fields());
    Ok((Chart { statistic, model, mean, variance, k, pmf, sf }, floor))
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
