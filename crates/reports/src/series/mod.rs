//! `series`: the terms of the paper's generating functions.

mod expansion;
mod latex;
mod listing;
mod signature;

use linprobe_symbolic::GeneratingFunction;
use serde::Deserialize;

pub use self::{expansion::Expansion, latex::Latex, listing::Listing};
use crate::{
    Failure, FrontEnd, message,
    message::setting,
    request::{self, Count},
};

/// For the names to choose from, see [`Listing`].
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(deserialize_with = "request::optional")]
    pub name: Option<String>,
    #[serde(deserialize_with = "request::optional")]
    pub bucket_size: Option<Count>,
    /// The most buckets of a term.
    #[serde(deserialize_with = "request::optional")]
    pub buckets: Option<Count>,
    /// The most keys of a term.
    #[serde(deserialize_with = "request::optional")]
    pub keys: Option<Count>,
}

impl Request {
    /// The bucket size, buckets and keys, with placeholders for those that do not matter.
    fn sizes(&self, function: GeneratingFunction) -> Result<(u64, u64, u64), Failure> {
        let missing = |what: &str, name: &str, example: u64| {
            let message =
                message!("{} needs {}, such as {}", function, what, setting(name, example));
            Failure::input(message).about(name)
        };
        let [bucket_size, most_buckets, keys] =
            [self.bucket_size, self.buckets, self.keys].map(|count| count.map(|it| it.0));
        let bucket_size = bucket_size
            .or((function == GeneratingFunction::T).then_some(1))
            .ok_or_else(|| missing("the bucket size", "bucket_size", 2))?;
        let buckets = if function.has_w() {
            most_buckets.ok_or_else(|| missing("the most buckets to show", "buckets", 4))?
        } else {
            0
        };
        let keys = keys
            .or(most_buckets.map(|buckets| buckets.saturating_mul(bucket_size)))
            .ok_or_else(|| missing("the most keys to show", "keys", 8))?;
        Ok((bucket_size, buckets, keys))
    }

    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Expansion, Failure> {
        let name = request::required(self.name.as_ref(), "name")?;
        let function = name.parse().map_err(|error| Failure::input(error).about("name"))?;
        let (bucket_size, buckets, keys) = self.sizes(function)?;
        let order = function.order_in_reach(bucket_size, buckets, keys).map_err(Failure::input)?;
        let _progress = front_end.spinner(&format!("expanding {function}"))?;
        Expansion::new(function, bucket_size, order).map_err(Failure::input)
    }
}
