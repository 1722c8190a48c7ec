//! Every statistic of one table, as a model predicts it.

mod page;
mod report;

use linprobe_model::{Error, ExactModel, Policy, Shape, Statistic};
use linprobe_sim::Wrap;
use rayon::prelude::*;

pub use self::report::Analysis;
use crate::{
    Failure, Front, Reply,
    flags::shape::{ChosenModel, PolicyArg, ShapeArgs, WrapArg},
    show::{search::Search, summary::Summary},
};

#[derive(clap::Args)]
#[command(mut_arg("no_wrap", |flag| flag.conflicts_with("policy")))]
pub struct Question {
    #[command(flatten)]
    shape: ShapeArgs,

    #[command(flatten)]
    policy: PolicyArg,

    #[command(flatten)]
    wrap: WrapArg,
}

impl Question {
    pub fn answer(&self, front: &dyn Front) -> Result<Reply<Analysis>, Failure> {
        let (chosen, wrap) = (self.shape.model()?, self.wrap.get());
        let mut gaps = match chosen {
            ChosenModel::Exact(shape) => gaps(shape, wrap)?,
            ChosenModel::Limit(_) => Vec::new(),
        };
        let progress = match chosen {
            ChosenModel::Exact(_) => front.bar("computing"),
            ChosenModel::Limit(_) => front.spinner("computing"),
        };
        let model = chosen.start(&*progress);
        let asked = self.policy.get().map(Policy::displacement);
        let summarise = |&statistic| {
            let summary = match Some(statistic) == asked {
                true => Summary::at_any_cost(&*model, statistic),
                false => Summary::predicted_with(wrap, &*model, statistic),
            };
            summary.map(|it| (statistic, it))
        };
        let statistics: Vec<_> =
            Statistic::ALL.par_iter().map(summarise).collect::<Result<_, _>>()?;
        drop(progress);

        let unasked = Statistic::ALL.iter().copied().filter(|&it| Some(it) != asked);
        let costly = Summary::left_to_dist(&*model, unasked).filter(|_| wrap == Wrap::Around);
        if let Some(Err(error @ Error::TableOutOfReach { .. })) =
            asked.filter(|&it| it == Statistic::DisplacementLcfs).map(|it| model.distribution(it))
        {
            gaps.push(format!(
                "Under LCFS only the mean is given: {error}. `linprobe simulate --policy lcfs` \
                 measures the tail."
            ));
        }
        let reads = |search: Search| {
            let (_, passed) = statistics.iter().find(|(name, _)| *name == search.statistic())?;
            Some((search, passed.in_buckets_read()))
        };
        let buckets_read = Search::headline(self.policy.get()).filter_map(reads).collect();
        let caveats = gaps.iter().chain(&costly).cloned().collect();
        let wrap = wrap == Wrap::Around;
        let analysis =
            Analysis { model: chosen.fields(), wrap, buckets_read, statistics, gaps, costly };
        Ok(Reply::new(analysis, caveats, move |analysis| page::of(analysis, &chosen, &*model)))
    }
}

/// Why figures will be missing.
fn gaps(shape: Shape, wrap: Wrap) -> Result<Vec<String>, Failure> {
    let mut gaps = Vec::new();
    if wrap == Wrap::Around {
        shape.check_fit().map_err(|error| {
            Failure::input(format!("{error}; --no-wrap counts those that are lost"))
        })?;
        if shape.free_slots() == 0 {
            gaps.push("The table is full, so a miss never ends.".to_owned());
        }
        if shape.keys().get() == 0 {
            gaps.push("The table is empty, so there is no hit.".to_owned());
        }
    }
    if let Err(error) = ExactModel::new(shape).check_reach() {
        gaps.push(format!(
            "Some tails are not given: {error}. `linprobe simulate` measures tails."
        ));
    }
    Ok(gaps)
}
