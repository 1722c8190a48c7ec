//! `linprobe analyze`

mod page;
mod report;

use linprobe_model::{Error, ExactModel, Policy, Shape, Statistic};
use linprobe_sim::Wrap;
use rayon::prelude::*;

use self::report::Analysis;
use crate::{
    failure::{Answer, Failure},
    input::{
        outputs::OutputArgs,
        shape::{ChosenModel, PolicyArg, ShapeArgs, WrapArg},
    },
    output::{self, Format, progress::Progress, search::Search, summary::Summary},
};

/// Predict the buckets read per hit and per miss, and every other statistic
#[derive(clap::Args)]
#[command(
    mut_arg("no_wrap", |flag| flag.conflicts_with_all(["policy", "report"])),
    after_help = "\
-m with -n selects the exact model of that table; --load may stand for one of
them. --load alone selects the limit model, of an endless table.

If a bucket is a page, B is the records that fit in it: 40 for 100 bytes in
4 KiB. `linprobe plan` takes those sizes, and finds how full pages may get.

With --no-wrap only the keys that are lost are predicted, and there may be more
keys than slots.

Examples:
  linprobe analyze -b 20 -m 500 -n 9000
  linprobe analyze -b 40 --load 0.9
  linprobe analyze -b 4 -m 1M -n 5M --no-wrap"
)]
pub struct Args {
    #[command(flatten)]
    shape: ShapeArgs,

    #[command(flatten)]
    policy: PolicyArg,

    #[command(flatten)]
    wrap: WrapArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let (chosen, wrap) = (args.shape.model()?, args.wrap.get());
    let mut gaps = match chosen {
        ChosenModel::Exact(shape) => gaps(shape, wrap)?,
        ChosenModel::Limit(_) => Vec::new(),
    };
    let destination = args.output.report()?;
    let progress = match chosen {
        ChosenModel::Exact(_) => Progress::bar("computing"),
        ChosenModel::Limit(_) => Progress::spinner("computing"),
    };
    let model = chosen.start(&progress);
    let asked = args.policy.get().map(Policy::displacement);
    let summarise = |&statistic| {
        let summary = match Some(statistic) == asked {
            true => Summary::at_any_cost(&*model, statistic),
            false => Summary::predicted_with(wrap, &*model, statistic),
        };
        summary.map(|it| (statistic, it))
    };
    let statistics: Vec<_> = Statistic::ALL.par_iter().map(summarise).collect::<Result<_, _>>()?;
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
    let buckets_read = Search::headline(args.policy.get()).filter_map(reads).collect();
    if !matches!(args.output.format(), Format::Table) {
        gaps.iter().chain(&costly).for_each(|gap| output::note(gap));
    }
    let wrap = wrap == Wrap::Around;
    let analysis =
        Analysis { model: chosen.fields(), wrap, buckets_read, statistics, gaps, costly };
    output::print(&analysis, args.output.format())?;
    if let Some(destination) = destination {
        destination.write_page(|| page::of(&analysis, &chosen, &*model))?;
    }
    Ok(Answer::Done)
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
