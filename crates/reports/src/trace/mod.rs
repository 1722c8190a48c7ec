//! `trace`: a small table after each insertion.

mod report;

use linprobe_model::{KeyCount, Policy, Shape};
use linprobe_sim::{Insertion, Table};
use serde::Deserialize;

use self::report::Move;
pub use self::report::{Step, Trace};
use crate::{
    Failure, message,
    message::call,
    request::{self, Count},
    table,
};

/// Every slot is drawn after every key.
const MOST_SLOTS: u64 = 2048;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The keys to insert, in order. A key's home bucket is the key modulo `buckets`.
    #[serde(deserialize_with = "request::list")]
    pub keys: Vec<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub bucket_size: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub buckets: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub policy: Option<Policy>,
    pub no_wrap: bool,
}

impl Request {
    pub fn answer(&self) -> Result<Trace, Failure> {
        let bucket_size = table::bucket_size(self.bucket_size)?;
        let buckets = request::required(table::buckets(self.buckets)?, "buckets")?;
        let slots = Shape::new(bucket_size, buckets, KeyCount::new(0))?.slots();
        if slots > MOST_SLOTS {
            let message = message!(
                "a table of {} slots is too large to draw; the limit is {}, and {} takes larger \
                 ones",
                slots,
                MOST_SLOTS,
                call("simulate", [])
            );
            return Err(Failure::input(message).about("buckets"));
        }
        if self.keys.is_empty() {
            return Err(Failure::input("give at least one key to insert").about("keys"));
        }
        let policy = self.policy.unwrap_or(Policy::Fcfs);
        let mut table = Table::new(bucket_size, buckets, policy, table::wrap(self.no_wrap))?;
        let steps = self.keys.iter().map(|&Count(key)| insert(&mut table, key));
        Ok(Trace {
            bucket_size: bucket_size.get(),
            buckets: buckets.get(),
            policy,
            wrap: !self.no_wrap,
            steps: steps.collect::<Result<_, _>>()?,
        })
    }
}

fn insert(table: &mut Table, key: u64) -> Result<Step, Failure> {
    let mut moves = Vec::new();
    let insertion = table
        .insert_and_watch(key, |step| moves.push(Move { key: step.key, from: step.from }))
        .map_err(|error| Failure::from(error).about("keys"))?;
    Ok(Step {
        key,
        home: table.home(key),
        already_present: insertion == Insertion::AlreadyPresent,
        moves,
        lost: if let Insertion::Lost(lost) = insertion { Some(lost) } else { None },
        table: table.buckets().map(<[u64]>::to_vec).collect(),
    })
}
