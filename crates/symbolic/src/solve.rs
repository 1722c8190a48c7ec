//! Recursive specifications, solved by iteration from the empty class.

use crate::{Error, Order, Series, error::check};

/// The most terms of all unknowns together, which take about 250 MB while still zero.
const MOST_TERMS: u64 = 1 << 22;

/// The class A with A = `specification`(A).
///
/// Each recursion must add a key or a bucket, so that every round settles the terms of one more
/// size. Fails as soon as a round does not, and if the specification fails.
///
/// ```
/// # use linprobe_symbolic::*;
/// // A bucket is empty, or is a bucket to which a key was added.
/// let order = Order::new(1, 6)?;
/// assert_eq!(solve(order, |a| Ok(Series::w(order) + add(a)))?, bucket(order));
/// assert!(solve(order, |a| Ok(Series::w(order) + a)).is_err());
/// # Ok::<(), Error>(())
/// ```
pub fn solve(
    order: Order,
    mut specification: impl FnMut(&Series) -> Result<Series, Error>,
) -> Result<Series, Error> {
    Ok(solve_system(order, 1, |classes| Ok(vec![specification(&classes[0])?]))?.remove(0))
}

/// As [`solve`], for a number of `unknowns` that are specified in terms of each other.
///
/// Also fails if `specification` does not return one series for each unknown, or if the unknowns
/// have more than 2²² terms in all.
///
/// ```
/// # use linprobe_symbolic::*;
/// // Buckets with an even and with an odd number of keys.
/// let order = Order::new(1, 6)?;
/// let classes = solve_system(order, 2, |x| Ok(vec![Series::w(order) + add(&x[1]), add(&x[0])]))?;
/// assert_eq!(classes[1], bucket(order).filter(|_, keys| keys % 2 == 1));
/// # Ok::<(), Error>(())
/// ```
pub fn solve_system(
    order: Order,
    unknowns: usize,
    mut specification: impl FnMut(&[Series]) -> Result<Vec<Series>, Error>,
) -> Result<Vec<Series>, Error> {
    let count = unknowns as u64;
    check("the number of unknowns", count, 1..=most_unknowns(order))?;
    let mut classes = vec![Series::constant(order, 0); unknowns];
    let (mut settled_below, mut idle_rounds) = (0, 0);
    loop {
        let next = specification(&classes)?;
        check("the number of equations", next.len() as u64, count..=count)?;
        let changes = classes.iter().zip(&next).filter_map(|(old, new)| smallest_change(old, new));
        match changes.min() {
            None => return Ok(next),
            Some(size) if size > settled_below => (settled_below, idle_rounds) = (size, 1),
            // A change may pass through each unknown once before it reaches a larger size.
            Some(_) if idle_rounds < unknowns => idle_rounds += 1,
            Some(size) => return Err(Error::NotWellFounded { size }),
        }
        classes = next;
    }
}

pub(crate) fn most_unknowns(order: Order) -> u64 {
    MOST_TERMS / ((order.buckets() + 1) * (order.keys() + 1))
}

/// The least number of buckets plus keys at which they differ.
fn smallest_change(old: &Series, new: &Series) -> Option<u64> {
    let sizes = old.order().common(new.order()).sizes();
    sizes.filter(|&(m, n)| old.term(m, n) != new.term(m, n)).map(|(m, n)| m + n).min()
}
