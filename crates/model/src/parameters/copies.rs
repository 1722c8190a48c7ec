//! How often keys are repeated in a multimap.

use std::{collections::BTreeMap, fmt, str::FromStr};

use super::offered_load::read_ratio;
use crate::Error;

/// Shares in text may miss a total of 1 by this much, so that they can be rounded.
const ROUNDING: f64 = 0.0101;

/// A rarer class would overflow the model's exponentials.
const SMALLEST_SHARE: f64 = 1e-100;

/// [`Copies::simplified`] leaves this many classes alone.
const FEW_CLASSES: usize = 12;

/// The distribution of the number of copies of a key, over the distinct keys. All copies of a key
/// have the same home bucket, and each takes a slot.
///
/// ```
/// use linprobe_model::Copies;
///
/// // Half of the distinct keys occur once, 30% twice, and 20% eight times.
/// let copies: Copies = "1:0.5,2:0.3,8:0.2".parse()?;
/// assert_eq!(copies, Copies::new(&[(8, 2.0), (2, 3.0), (1, 5.0)])?);
/// assert!((copies.mean() - 2.7).abs() < 1e-12);
/// assert_eq!("3".parse::<Copies>()?.shares(), [(3, 1.0)]);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Copies(Vec<(u64, f64)>);

impl Copies {
    /// Takes pairs of a number of copies and its weight, and scales the weights to a total of 1.
    /// Fails if a number of copies is 0, a weight is negative or not finite, or all weights are 0.
    pub fn new(weights: &[(u64, f64)]) -> Result<Self, Error> {
        for &(copies, weight) in weights {
            if copies == 0 {
                return Err(Error::out_of_domain("a key's number of copies", 0, "at least 1"));
            }
            if !(0.0..f64::INFINITY).contains(&weight) {
                return Err(Error::out_of_domain("a share", weight, "finite and not negative"));
            }
        }
        let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
        if !total.is_normal() {
            let total = total.abs();
            return Err(Error::out_of_domain("the sum of the shares", total, "finite and above 0"));
        }
        let copies = Self::merging(weights.iter().map(|&(count, weight)| (count, weight / total)));
        if let Some((_, share)) = copies.0.iter().find(|(_, share)| *share < SMALLEST_SHARE) {
            let domain = format!("0 or at least {SMALLEST_SHARE:e}");
            return Err(Error::out_of_domain("a share", format!("{share:?}"), domain));
        }
        Ok(copies)
    }

    fn merging(shares: impl Iterator<Item = (u64, f64)>) -> Self {
        let mut merged = BTreeMap::new();
        for (copies, share) in shares.filter(|(_, share)| *share > 0.0) {
            *merged.entry(copies).or_insert(0.0) += share;
        }
        Self(merged.into_iter().collect())
    }

    /// Each number of copies in ascending order, with its share of the distinct keys.
    pub fn shares(&self) -> &[(u64, f64)] {
        &self.0
    }

    /// The mean number of copies of a distinct key.
    pub fn mean(&self) -> f64 {
        self.0.iter().map(|&(copies, share)| copies as f64 * share).sum()
    }

    /// The largest number of copies.
    pub(crate) fn most(&self) -> u64 {
        self.0[self.0.len() - 1].0
    }

    /// A similar distribution that is short enough to print.
    ///
    /// If there are more than 12 different numbers of copies, each is split between its neighbours
    /// in the series 1, 2, 3, 4, 6, 8, 12, 16, 24, …. That keeps the mean and the maximum, and
    /// raises the mean square by at most 4.2%.
    #[must_use]
    pub fn simplified(&self) -> Self {
        if self.0.len() <= FEW_CLASSES {
            return self.clone();
        }
        Self::merging(self.0.iter().flat_map(|&(copies, share)| {
            let spacing = 1 << copies.ilog2().saturating_sub(1);
            let below = copies - copies % spacing;
            let above = below.saturating_add(spacing).min(self.most());
            let upper = (copies - below) as f64 / (above - below).max(1) as f64;
            [(below, share * (1.0 - upper)), (above, share * upper)]
        }))
    }
}

impl FromStr for Copies {
    type Err = Error;

    /// Reads one number of copies (`3`), or pairs of a number and its share (`1:0.5,2:30%,8:1/5`).
    /// The shares must add up to 1, within 0.01.
    fn from_str(text: &str) -> Result<Self, Error> {
        let pair = |pair: &str| {
            let (copies, share) = pair.split_once(':')?;
            Some((copies.trim().parse().ok()?, read_ratio(share)?))
        };
        let pairs = match text.trim().parse() {
            Ok(copies) => Some(vec![(copies, 1.0)]),
            Err(_) => text.split(',').map(pair).collect(),
        };
        let pairs = pairs.ok_or_else(|| {
            let form = "a whole number such as 3, or pairs of a number and its share of the \
                        distinct keys, such as 1:0.5,2:0.3,8:0.2";
            Error::out_of_domain("the number of copies", format!("'{text}'"), form)
        })?;
        let copies = Self::new(&pairs)?;
        let total: f64 = pairs.iter().map(|(_, share)| share).sum();
        if (total - 1.0).abs() > ROUNDING {
            return Err(Error::out_of_domain("the sum of the shares", rounded(total), 1));
        }
        Ok(copies)
    }
}

/// Rounds to six significant digits.
fn rounded(share: f64) -> f64 {
    format!("{share:.5e}").parse().unwrap_or(share)
}

impl fmt::Display for Copies {
    /// Writes the form that [`str::parse`] reads, with six significant digits for each share.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [(copies, _)] = self.0[..] {
            return write!(f, "{copies}");
        }
        let pairs = self.0.iter().map(|&(copies, share)| format!("{copies}:{:?}", rounded(share)));
        f.write_str(&Vec::from_iter(pairs).join(","))
    }
}
