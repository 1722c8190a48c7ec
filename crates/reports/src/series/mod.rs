//! The terms of the paper's generating functions.

mod expansion;
mod latex;
mod listing;

use linprobe_symbolic::GeneratingFunction;

pub use self::{expansion::Expansion, latex::Latex, listing::Listing};
use crate::{Failure, Front, flags::count};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("order")
    .args(["bucket_size", "buckets", "keys"])
    .multiple(true)
    .requires("name"))]
pub struct Question {
    /// A generating function, such as Omega, RH or Lambda_0, in any case; none lists them
    name: Option<String>,

    /// Slots in a bucket; 1 is ordinary linear probing
    #[arg(short, long, value_name = "B", value_parser = count::parse, allow_hyphen_values = true)]
    bucket_size: Option<u64>,

    /// Show the terms of up to M buckets
    #[arg(short = 'm', long, value_name = "M", value_parser = count::parse, allow_hyphen_values = true)]
    buckets: Option<u64>,

    /// Show the terms of up to N keys [default: B times M]
    #[arg(short = 'n', long, value_name = "N", value_parser = count::parse, allow_hyphen_values = true)]
    keys: Option<u64>,
}

impl Question {
    /// The bucket size, buckets and keys, with stand-ins for those that do not matter.
    fn sizes(&self, function: GeneratingFunction) -> Result<(u64, u64, u64), Failure> {
        let missing = |flag: &str| Failure::input(format!("{function} needs {flag}"));
        let bucket_size = (self.bucket_size)
            .or((function == GeneratingFunction::T).then_some(1))
            .ok_or_else(|| missing("the bucket size, such as --bucket-size 2"))?;
        let buckets = if function.has_w() {
            self.buckets.ok_or_else(|| missing("the most buckets to show, such as --buckets 4"))?
        } else {
            0
        };
        let keys = (self.keys)
            .or(self.buckets.map(|buckets| buckets.saturating_mul(bucket_size)))
            .ok_or_else(|| missing("the most keys to show, such as --keys 8"))?;
        Ok((bucket_size, buckets, keys))
    }

    /// `None` if no function is named.
    pub fn answer(&self, front: &dyn Front) -> Result<Option<Expansion>, Failure> {
        let Some(name) = &self.name else { return Ok(None) };
        let function = name.parse().map_err(Failure::input)?;
        let (bucket_size, buckets, keys) = self.sizes(function)?;
        let order = function.order_in_reach(bucket_size, buckets, keys).map_err(Failure::input)?;
        let _progress = front.spinner(&format!("expanding {function}"));
        Expansion::new(function, bucket_size, order).map(Some).map_err(Failure::input)
    }
}

/// The variables that occur in it.
fn variables(function: GeneratingFunction) -> Vec<&'static str> {
    let all = [("z", true), ("w", function.has_w()), ("q", function.has_q())];
    all.into_iter().filter_map(|(variable, occurs)| occurs.then_some(variable)).collect()
}

/// Such as `Omega(z, w, q)`.
fn signature(name: &str, variables: &[&str]) -> String {
    format!("{name}({})", variables.join(", "))
}
