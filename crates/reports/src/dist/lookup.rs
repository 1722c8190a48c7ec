//! Gets one statistic's distribution from a model, and explains a refusal.

use std::{fmt, str::FromStr};

use linprobe_model::{
    Distribution, Error, LimitModel, Policy, RationalDistribution, RationalModel, Statistic,
};
use serde::Deserialize;

use crate::{
    Failure, Message, Stage, message,
    message::{call, parameter, setting, switch},
    request,
    table::ChosenModel,
};

/// A statistic as a user names it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StatisticName {
    Own(Statistic),
    /// The displacement under the request's policy.
    Displacement,
}

impl StatisticName {
    pub fn all() -> impl Iterator<Item = Self> {
        Statistic::ALL.iter().copied().map(Self::Own).chain([Self::Displacement])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Own(statistic) => statistic.name(),
            Self::Displacement => "displacement",
        }
    }
}

impl FromStr for StatisticName {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.eq_ignore_ascii_case(Self::Displacement.name()) {
            true => Ok(Self::Displacement),
            false => name.parse().map(Self::Own),
        }
    }
}

/// The parameters that select a statistic.
#[derive(Debug, Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub struct Selection {
    #[serde(deserialize_with = "request::optional")]
    pub statistic: Option<StatisticName>,
    #[serde(deserialize_with = "request::optional")]
    pub policy: Option<Policy>,
}

impl Selection {
    pub fn statistic(self) -> Result<Statistic, Failure> {
        let StatisticName::Own(statistic) = request::required(self.statistic, "statistic")? else {
            return Ok(self.policy.unwrap_or(Policy::Fcfs).displacement());
        };
        match (policy_of(statistic), self.policy) {
            (Some(own), Some(asked)) if own != asked => {
                let message = message!("{} contradicts {}", setting("policy", asked), statistic);
                Err(Failure::input(message).about("policy"))
            }
            _ => Ok(statistic),
        }
    }
}

fn policy_of(statistic: Statistic) -> Option<Policy> {
    let is_own = |policy: &Policy| {
        policy.displacement() == statistic || policy.max_displacement() == Some(statistic)
    };
    Policy::ALL.iter().copied().find(is_own)
}

/// Says which `simulate` call estimates `statistic`, if one does.
fn estimate(chosen: &ChosenModel, statistic: Statistic) -> Message {
    let is_search = matches!(statistic, Statistic::Miss | Statistic::MissRobinHood)
        || Policy::ALL.iter().any(|policy| policy.displacement() == statistic);
    if !is_search && !chosen.design().has_every_statistic() {
        return "only hits and misses are known for this design".into();
    }
    message!("{} estimates it", chosen.simulation(policy_of(statistic)))
}

pub fn in_doubles(
    chosen: &ChosenModel,
    selection: Selection,
    progress: &dyn Stage,
) -> Result<Distribution, Failure> {
    let statistic = selection.statistic()?;
    match (statistic, chosen) {
        (Statistic::HomeKeys, ChosenModel::Overloaded(size, load)) => {
            return Ok(LimitModel::home_keys(*size, *load)?);
        }
        (Statistic::HomeKeys, ChosenModel::Variant(it)) if it.design.copies.is_none() => {
            return Ok(LimitModel::home_keys(it.bucket_size, it.load.offered())?);
        }
        _ => {}
    }
    let models = chosen.start(policy_of(statistic).or(selection.policy), progress)?;
    let model = models.of(statistic, selection.policy);
    model.distribution(statistic).map_err(|error| {
        let failure = match error {
            Error::Unsupported { model, .. } => {
                Failure::input(format!("{model} has no distribution of {statistic}"))
            }
            Error::TableOutOfReach { .. } => error.into(),
            Error::Undefined { .. } if !matches!(chosen, ChosenModel::Exact(_)) => error.into(),
            _ => return error.into(),
        };
        let analyze =
            call("analyze", (statistic == Statistic::Overflow).then(|| switch("no_wrap")));
        let moments = (statistic == Statistic::TotalDisplacement
            && matches!(chosen, ChosenModel::Exact(_)))
        .then(|| message!("{} gives its exact mean and variance", analyze.clone()));
        let mean = model.mean(statistic).ok().map(|mean| {
            message!("only the mean is known, {}, which {} gives", format!("{mean:?}"), analyze)
        });
        let advice = moments.or(mean).into_iter().chain([estimate(chosen, statistic)]);
        failure.with_advice(Message::joined(advice, "; "))
    })
}

/// The mean of a statistic, which is known for more tables than its distribution is.
pub fn mean(
    chosen: &ChosenModel,
    selection: Selection,
    progress: &dyn Stage,
) -> Result<f64, Failure> {
    let statistic = selection.statistic()?;
    if statistic.is_maximum() || statistic == Statistic::HomeKeys && chosen.variant().is_some() {
        let distribution = in_doubles(chosen, selection, progress)?;
        check_has_quick_moments(chosen, &distribution, statistic)?;
        return Ok(distribution.mean());
    }
    let models = chosen.start(policy_of(statistic).or(selection.policy), progress)?;
    Ok(models.of(statistic, selection.policy).mean(statistic)?)
}

pub fn in_fractions(
    chosen: &ChosenModel,
    statistic: Statistic,
) -> Result<RationalDistribution, Failure> {
    let ChosenModel::Exact(shape) = *chosen else {
        if chosen.variant().is_some() {
            let message = message!("{} needs plain linear probing", switch("rational"));
            return Err(Failure::input(message)
                .about("rational")
                .with_advice(estimate(chosen, statistic)));
        }
        let message = message!(
            "{} needs {} and {}: the limit model gives no fractions",
            switch("rational"),
            parameter("buckets"),
            parameter("keys")
        );
        return Err(Failure::input(message).about("rational"));
    };
    let distribution = RationalModel::new(shape).and_then(|model| model.distribution(statistic));
    distribution.map_err(|error| match error {
        Error::TableOutOfReach { .. } => Failure::from(error)
            .about("rational")
            .with_advice(message!("leave out {} for decimals", switch("rational")))
            .with_advice(estimate(chosen, statistic)),
        _ => error.into(),
    })
}

/// Refuses `values` that would take too long. `None` stands for the search for a quantile.
/// `fewer` says how to ask for fewer values.
pub fn check_is_quick(
    chosen: &ChosenModel,
    distribution: &Distribution,
    statistic: Statistic,
    values: Option<&[u64]>,
    fewer: impl Into<Message>,
) -> Result<(), Failure> {
    let like_a_search: Vec<u64> = (1..=80).map(|step| 2 * step).collect();
    if distribution.is_quick_at(values.unwrap_or(&like_a_search)) {
        return Ok(());
    }
    let slow = format!(
        "each value of {statistic} is a long computation for this table, and these would take \
         over 10 s"
    );
    Err(Failure::input(slow).with_advice(fewer).with_advice(estimate(chosen, statistic)))
}

/// For a figure, described by `what`, whose computation failed its own accuracy check.
pub fn inaccurate(chosen: &ChosenModel, statistic: Statistic, what: impl fmt::Display) -> Failure {
    Failure::input(format!("{what} of {statistic} cannot be computed to nine digits"))
        .with_advice(estimate(chosen, statistic))
}

pub fn check_has_quick_moments(
    chosen: &ChosenModel,
    distribution: &Distribution,
    statistic: Statistic,
) -> Result<(), Failure> {
    distribution.has_quick_moments().then_some(()).ok_or_else(|| {
        let slow = format!(
            "the moments of {statistic} would take too long for this table, though single \
             probabilities are still available"
        );
        Failure::input(slow).with_advice(estimate(chosen, statistic))
    })
}

pub fn note_on_floor(distribution: &Distribution) -> String {
    format!(
        "probabilities under {:e} are below the model's accuracy: they are that small, but their \
         digits may be wrong",
        distribution.smallest_accurate()
    )
}
