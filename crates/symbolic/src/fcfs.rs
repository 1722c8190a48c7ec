//! The paper's second derivation of the FCFS displacement: a recursive specification of almost full
//! tables with a marked key, and its closed forms for buckets of one slot.
//!
//! ```
//! use linprobe_symbolic::{Order, fcfs};
//!
//! let order = Order::new(8, 8)?;
//! assert_eq!(fcfs::solve_specification(1, order)?, [fcfs::closed_almost_full(order)?]);
//! # Ok::<(), linprobe_symbolic::Error>(())
//! ```

use crate::{
    Error, Order, Series, add,
    error::{BUCKET_SIZE, check},
    named::{clusters::trees, tables::Tables},
    pos, pos_q,
    solve::most_unknowns,
    solve_system,
};

/// FC₁, …, FC_b: almost full tables with k free slots and a marked key, by its displacement.
///
/// They are solved by iteration from the paper's system, which for b = 1 is `specFCFS1`:
///
/// FC_k = Add(Pos_q(AF₁) * AF_k + Pos(FC₁) * AF_k + Pos(AF₁) * FC_k + Pos_q(AF_k₊₁) + Pos(FC_k₊₁)).
///
/// Their sum is [`GeneratingFunction::Fc`](crate::GeneratingFunction::Fc), which is the faster way
/// to it. Fails if the bucket size is 0, or more unknowns than [`solve_system`] takes.
///
/// ```
/// # use linprobe_symbolic::*;
/// // Three keys in two buckets of 2: in only one table is a key displaced.
/// let by_free_slots = fcfs::solve_specification(2, Order::new(2, 3)?)?;
/// assert_eq!(by_free_slots[0].counts(2, 3)?, [11, 1].map(Into::into));
/// # Ok::<(), Error>(())
/// ```
pub fn solve_specification(bucket_size: u64, order: Order) -> Result<Vec<Series>, Error> {
    check(BUCKET_SIZE, bucket_size, 1..=most_unknowns(order))?;
    let tables = Tables::new(bucket_size, order);
    let af: Vec<Series> = (1..=bucket_size).map(|k| tables.clusters(|free| free == k)).collect();
    solve_system(order, af.len(), |fc| {
        // The last key is the marked one, or hashes to a cluster that holds the marked one.
        let hashes_to = |k: usize| pos_q(&af[k]) + pos(&fc[k]);
        let equation = |k: usize| {
            let joins_two = hashes_to(0) * &af[k] + pos(&af[0]) * &fc[k];
            add(if k + 1 < af.len() { joins_two + hashes_to(k + 1) } else { joins_two })
        };
        Ok((0..af.len()).map(equation).collect())
    })
}

/// FC for b = 1, by Theorem `TFC1`: FC₀·T(zw)/z. See [the module](self) for an example.
pub fn closed_almost_full(order: Order) -> Result<Series, Error> {
    Ok(closed_full(order)? * tree_over_z(order))
}

/// FC₀ for b = 1, by Theorem `TFC0`: ((1 − T(zwq))² − (1 − T(zw))²) / (2(1 − q)(1 − T(zw))).
///
/// ```
/// # use linprobe_symbolic::*;
/// assert_eq!(fcfs::closed_full(Order::new(2, 2)?)?.counts(2, 2)?, [3, 1].map(Into::into));
/// # Ok::<(), Error>(())
/// ```
pub fn closed_full(order: Order) -> Result<Series, Error> {
    let rest = 1 - Series::from_integers(order, |m, n| (m == n).then(|| trees(n)));
    let square = rest.pow(2);
    (square.z_to_zq() - square).divide(&(2 * (1 - Series::q(order)) * rest))
}

/// The paper's closed form of FCFS for b = 1: FC / (1 − T(zw)/z).
///
/// It is printed as that of all tables, but has only those with n < m. The full ones are
/// [`closed_full`].
///
/// ```
/// # use linprobe_symbolic::*;
/// let order = Order::new(5, 5)?;
/// let all = fcfs::closed_not_full(order)? + fcfs::closed_full(order)?;
/// assert_eq!(all, GeneratingFunction::Fcfs.expand(1, order)?);
/// # Ok::<(), Error>(())
/// ```
pub fn closed_not_full(order: Order) -> Result<Series, Error> {
    closed_almost_full(order)?.divide(&(1 - tree_over_z(order)))
}

/// T(zw)/z.
fn tree_over_z(order: Order) -> Series {
    Series::from_integers(order, |m, n| (m == n + 1).then(|| trees(m) / m))
}
