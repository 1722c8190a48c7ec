//! Measures hits and misses in tables with another probing scheme, a probe limit or churn.

use linprobe_model::{Policy, Shape};
use linprobe_sim::{Deletion, Probing, SchemeOutcome, SchemeSimulation};

use super::{
    Request,
    churn::Churn,
    page::Sources,
    report::{Comparison, Dropped, Results},
};
use crate::{
    Failure, FrontEnd,
    front_end::progress_of,
    request::AnyLoad,
    show::{
        fields::{ByPolicy, ShapeFields, Source},
        search::{Search, policies_shown},
        summary::Summary,
    },
    table,
    variant::{Design, Models, VariantModel},
};

pub fn run(
    request: &Request,
    shape: Shape,
    design: Design,
    front_end: &dyn FrontEnd,
) -> Result<(Results, Sources), Failure> {
    let moves_keys = design.probing == Probing::Linear
        && matches!(request.deletion, None | Some(Deletion::Shift));
    let policy = request.policy.or((!moves_keys).then_some(Policy::Fcfs));
    let mut outcomes: Vec<(Policy, SchemeOutcome)> = Vec::new();
    for policy in policies_shown(policy) {
        let progress = front_end.bar("filling tables")?;
        let simulation = simulation(request, shape, &design)?.policy(policy);
        outcomes.push((policy, simulation.run_cancellable(progress_of(&*progress))?));
    }

    let progress = front_end.bar("computing")?;
    // Deletion by shift leaves a table as if the removed keys had never been inserted.
    let is_as_fresh = moves_keys && design.is_plain() && policy != Some(Policy::Lcfs);
    let variant = design.model(shape.bucket_size(), AnyLoad::new(ShapeFields::from(shape).load)?);
    let variant =
        variant.ok().flatten().filter(|it| request.churn.is_none() && it.covers(outcomes[0].0));
    let (source, models) = match &variant {
        Some(variant) => (Source::Limit, Some(variant.models.clone())),
        None if is_as_fresh => {
            (Source::Exact, Some(Models::same(table::exact_model(shape, &*progress))))
        }
        None => (Source::Simulation, None),
    };
    let (mut statistics, mut histograms) = (Vec::new(), Vec::new());
    for search in Search::headline(policy) {
        let under =
            |policy| outcomes.iter().find(|(own, _)| *own == policy).map(|(_, it)| it.last());
        let observation = match search {
            Search::Hit(policy) => under(policy).map(|it| it.hit()),
            Search::Miss => outcomes[0].1.last().miss(),
            Search::RobinHoodMiss => under(Policy::RobinHood).and_then(|it| it.early_miss()),
        };
        let (Some(observation), statistic) = (observation, search.statistic()) else { continue };
        let expected =
            models.as_ref().map(|it| Summary::predicted(it.of(statistic, policy), statistic));
        statistics.push((statistic, Comparison::new(observation, expected.transpose()?)));
        histograms.push((search, observation.histogram().clone()));
    }
    let expected = variant.as_ref().and_then(VariantModel::dropped);
    drop(progress);

    let dropped = |(policy, outcome): &(Policy, SchemeOutcome)| {
        let observation = outcome.last().dropped();
        let expected = expected.as_ref().and_then(|it| it.get(*policy).copied());
        let (observed, confidence_interval) =
            (observation.histogram().mean(), observation.confidence_interval());
        (*policy, Dropped { observed, expected, confidence_interval })
    };
    let results = Results {
        model: source,
        shape: shape.into(),
        wrap: true,
        trials: outcomes[0].1.trials(),
        seed: request.seed(),
        statistics,
        dropped: design.can_drop_keys().then(|| ByPolicy(outcomes.iter().map(dropped).collect())),
        design,
        churn: Churn::new(request, shape, &outcomes),
        policy,
        has_tails: true,
        costly: None,
    };
    Ok((results, Sources { shape, histograms, models }))
}

fn simulation(
    request: &Request,
    shape: Shape,
    design: &Design,
) -> Result<SchemeSimulation, Failure> {
    let mut it = design.simulation(shape).seed(request.seed());
    it = request.churn.into_iter().fold(it, SchemeSimulation::churn);
    it = request.deletion.into_iter().fold(it, SchemeSimulation::deletion);
    it = request.rebuild_at.into_iter().fold(it, SchemeSimulation::rebuild_at);
    it = request.trials.into_iter().fold(it, |it, trials| it.trials(trials.0));
    Ok(request.threads()?.into_iter().fold(it, SchemeSimulation::threads))
}
