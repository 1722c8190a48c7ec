//! Computes both models' predictions, and runs a simulation, for each of Peterson's experiments.

use linprobe_model::{
    BucketCount, BucketSize, ExactModel, KeyCount, LimitModel, Load, Policy, Shape, Statistic,
};
use linprobe_sim::{Histogram, Simulation};

use super::{
    observations::{Reading, Series, Table},
    report::{Comparison, Experiment, Lengths, Recomputed, Share, Size},
};
use crate::{Failure, Reporter, front_end::flow, show::fields::ShapeFields};

/// Peterson's keys stayed where they were first put.
const DISPLACEMENT: Statistic = Statistic::DisplacementFcfs;

pub fn tables(
    chosen: &[Table],
    trials: u64,
    seed: u64,
    report: Reporter,
) -> Result<Vec<Recomputed>, Failure> {
    let keys_in = |series: Series| -> u64 {
        series.readings.iter().map(|&(percent, _)| series.keys(percent)).sum()
    };
    let mut runner = Runner {
        trials,
        seed,
        report,
        keys_done: 0,
        all_keys: chosen.iter().flat_map(|table| table.series()).map(keys_in).sum(),
    };
    chosen.iter().map(|&table| runner.table(table)).collect()
}

struct Runner {
    trials: u64,
    seed: u64,
    report: Reporter,
    /// The work is measured in the keys of one trial of each experiment.
    keys_done: u64,
    all_keys: u64,
}

impl Runner {
    fn table(&mut self, table: Table) -> Result<Recomputed, Failure> {
        let sizes = table.series().into_iter().map(|series| self.size(&series));
        Ok(Recomputed { table, sizes: sizes.collect::<Result<_, _>>()? })
    }

    fn size(&mut self, series: &Series) -> Result<Size, Failure> {
        let experiments = (series.readings.iter())
            .map(|&(percent, reading)| self.experiment(series, percent, reading));
        Ok(Size {
            bucket_size: series.bucket_size,
            buckets: series.buckets(),
            stated_slots: series.slots,
            runs: series.runs,
            experiments: experiments.collect::<Result<_, _>>()?,
        })
    }

    fn experiment(
        &mut self,
        series: &Series,
        percent_full: u64,
        reading: Reading,
    ) -> Result<Experiment, Failure> {
        let (bucket_size, keys) = (BucketSize::new(series.bucket_size)?, series.keys(percent_full));
        let shape =
            Shape::new(bucket_size, BucketCount::new(series.buckets())?, KeyCount::new(keys))?;
        let exact = ExactModel::new(shape);
        let stated_load = percent_full as f64 / 100.0;
        let limit = match percent_full {
            100 => None,
            _ => Some(LimitModel::new(bucket_size, Load::new(stated_load)?)?),
        };

        let simulation =
            Simulation::new(shape).policy(Policy::Fcfs).trials(self.trials).seed(self.seed);
        let outcome = simulation.run_cancellable(|share| {
            let done = self.keys_done as f64 + share * keys as f64;
            flow((self.report)(done / self.all_keys as f64))
        })?;
        self.keys_done += keys;
        let simulated = outcome.get(DISPLACEMENT).expect("every experiment has keys");

        let reads = |displacement: f64| displacement + 1.0;
        let interval = simulated.confidence_interval();
        Ok(Experiment {
            keys,
            load: ShapeFields::from(shape).load,
            stated_load,
            mean_buckets_read: Comparison {
                observed: reading.mean(),
                limit: limit.as_ref().map(|it| it.mean(DISPLACEMENT)).transpose()?.map(reads),
                exact: reads(exact.mean(DISPLACEMENT)?),
                simulated: reads(simulated.histogram().mean()),
                confidence_interval: interval.map(|(low, high)| (reads(low), reads(high))),
            },
            observed_runs: match reading {
                Reading::Runs(means) => Some(means),
                _ => None,
            },
            distribution: match reading {
                Reading::Keys(counts) => {
                    Some(lengths(counts, limit.as_ref(), &exact, simulated.histogram())?)
                }
                _ => None,
            },
        })
    }
}

/// The share of keys at each displacement for which Peterson gives `counts`, and past them all.
fn lengths(
    counts: &[u64],
    limit: Option<&LimitModel>,
    exact: &ExactModel,
    simulated: &Histogram,
) -> Result<Lengths, Failure> {
    let limit = limit.map(|model| model.distribution(DISPLACEMENT)).transpose()?;
    let exact = exact.distribution(DISPLACEMENT)?;
    let all_keys: u64 = counts.iter().sum();
    let share_at = |(k, &observed_keys): (u64, &u64)| Share {
        reads: k + 1,
        observed_keys,
        share: Comparison {
            observed: observed_keys as f64 / all_keys as f64,
            limit: limit.as_ref().map(|it| it.pmf(k)),
            exact: exact.pmf(k),
            simulated: simulated.count(k) as f64 / simulated.total() as f64,
            confidence_interval: None,
        },
    };
    let last = counts.len() as u64 - 1;
    Ok(Lengths {
        shares: (0..).zip(counts).map(share_at).collect(),
        share_beyond: Comparison {
            observed: 0.0,
            limit: limit.as_ref().map(|it| it.sf(last)),
            exact: exact.sf(last),
            simulated: simulated.sf(last),
            confidence_interval: None,
        },
    })
}
