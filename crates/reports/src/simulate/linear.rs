//! Measures every statistic of tables with linear probing, no probe limit and no churn.

use linprobe_model::{Shape, Statistic};
use linprobe_sim::{Simulation, Wrap};

use super::{
    Request,
    page::Sources,
    report::{Comparison, Results},
};
use crate::{
    Failure, FrontEnd,
    front_end::progress_of,
    request::AnyLoad,
    show::{
        fields::{ShapeFields, Source},
        search::Search,
        summary::Summary,
    },
    table,
    variant::{Design, Models},
};

pub fn run(
    request: &Request,
    shape: Shape,
    design: Design,
    front_end: &dyn FrontEnd,
) -> Result<(Results, Sources), Failure> {
    let wrap = table::wrap(request.no_wrap);
    let mut simulation = Simulation::new(shape).wrap(wrap).seed(request.seed());
    simulation = request.policy.into_iter().fold(simulation, Simulation::policy);
    simulation = design.copies.iter().fold(simulation, Simulation::copies);
    simulation = request.trials.into_iter().fold(simulation, |it, trials| it.trials(trials.0));
    simulation = request.threads()?.into_iter().fold(simulation, Simulation::threads);
    let progress = front_end.bar("filling tables")?;
    let outcome = simulation.run_cancellable(progress_of(&*progress))?;
    drop(progress);

    let progress = front_end.bar("computing")?;
    let exact = table::exact_model(shape, &*progress);
    let has_tails = design.is_plain() && exact.check_reach().is_ok();
    let (source, models) = if design.is_plain() {
        (Source::Exact, Some(Models::same(exact)))
    } else {
        let model = design.model(shape.bucket_size(), AnyLoad::new(ShapeFields::from(shape).load)?);
        model
            .ok()
            .flatten()
            .map_or((Source::Simulation, None), |it| (Source::Limit, Some(it.models)))
    };
    let model = models.as_ref().map(|models| models.of(Statistic::Miss, None));
    let mut statistics = Vec::new();
    for &statistic in Statistic::ALL {
        let Some(observation) = outcome.get(statistic) else { continue };
        let expected = model.map(|model| match statistic {
            Statistic::DisplacementLcfs if wrap == Wrap::Around => {
                Summary::at_any_cost(model, statistic)
            }
            _ => Summary::predicted_with(wrap, model, statistic),
        });
        statistics.push((statistic, Comparison::new(observation, expected.transpose()?)));
    }
    drop(progress);

    let maxima = statistics.iter().map(|&(it, _)| it).filter(|it| it.is_maximum());
    let costly =
        model.filter(|_| wrap == Wrap::Around).and_then(|it| Summary::left_to_dist(it, maxima));
    let histogram =
        |search: Search| Some((search, outcome.get(search.statistic())?.histogram().clone()));
    let histograms = Search::headline(request.policy).filter_map(histogram).collect();
    let results = Results {
        model: source,
        shape: shape.into(),
        design,
        wrap: wrap == Wrap::Around,
        trials: outcome.trials(),
        seed: request.seed(),
        statistics,
        dropped: None,
        churn: Default::default(),
        policy: request.policy,
        has_tails,
        costly,
    };
    Ok((results, Sources { shape, histograms, models }))
}
