//! The law of one statistic, in doubles or in fractions.

use clap::builder::PossibleValuesParser;
use linprobe_model::{
    Distribution, Error, Model, Policy, RationalDistribution, RationalModel, Statistic,
};

use crate::{
    Failure,
    flags::{
        names,
        shape::{ChosenModel, ShapeArgs},
    },
};

/// Stands for the displacement under `--policy`.
const DISPLACEMENT: &str = "displacement";

fn statistics() -> PossibleValuesParser {
    Statistic::ALL.iter().map(|statistic| statistic.name()).chain([DISPLACEMENT]).into()
}

#[derive(clap::Args)]
pub struct Question {
    /// One of the statistics listed, or `displacement` with --policy
    #[arg(value_parser = statistics(), ignore_case = true, hide_possible_values = true)]
    statistic: String,

    #[command(flatten)]
    pub shape: ShapeArgs,

    /// The policy that `displacement` means [default: fcfs]
    #[arg(long, value_parser = names::policy(), ignore_case = true)]
    policy: Option<Policy>,
}

impl Question {
    pub fn statistic(&self) -> Result<Statistic, Failure> {
        if self.statistic.eq_ignore_ascii_case(DISPLACEMENT) {
            return Ok(self.policy.unwrap_or(Policy::Fcfs).displacement());
        }
        let statistic = self.statistic.parse()?;
        let is_own = |policy: &&Policy| {
            policy.displacement() == statistic || policy.max_displacement() == Some(statistic)
        };
        let own_policy = Policy::ALL.iter().find(is_own);
        match (own_policy, self.policy) {
            (Some(&own), Some(asked)) if own != asked => {
                Err(Failure::input(format!("--policy {asked} contradicts {statistic}")))
            }
            _ => Ok(statistic),
        }
    }
}

pub fn in_doubles(model: &dyn Model, statistic: Statistic) -> Result<Distribution, Failure> {
    model.distribution(statistic).map_err(|error| refusal(error, model, statistic))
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

pub fn in_fractions(
    chosen: &ChosenModel,
    statistic: Statistic,
) -> Result<RationalDistribution, Failure> {
    let ChosenModel::Exact(shape) = *chosen else {
        return Err(Failure::input(
            "--rational needs --buckets and --keys: the limit model gives no fractions",
        ));
    };
    let law = RationalModel::new(shape).and_then(|model| model.distribution(statistic));
    law.map_err(|error| match error {
        Error::TableOutOfReach { .. } => {
            Failure::input(format!("{error}; leave out --rational for decimals"))
        }
        _ => error.into(),
    })
}

/// Refuses `values` that would take too long. With none, it stands for a search for a quantile.
pub fn check_is_quick(
    law: &Distribution,
    statistic: Statistic,
    values: Option<&[u64]>,
) -> Result<(), Failure> {
    let like_a_search: Vec<u64> = (1..=80).map(|step| 2 * step).collect();
    if law.is_quick_at(values.unwrap_or(&like_a_search)) {
        return Ok(());
    }
    Err(Failure::input(format!(
        "each value of {statistic} is a long computation for this table, and these would take \
         over 10 s; ask for a few, as with --at"
    )))
}

/// For a value at which the computation failed its own check.
pub fn inaccurate(statistic: Statistic, k: u64) -> Failure {
    Failure::input(format!("{statistic} cannot be had to nine digits at k = {k}"))
}

pub fn note_on_floor(law: &Distribution) -> String {
    format!("a probability under {:e} is only known to be that small", law.smallest_accurate())
}
