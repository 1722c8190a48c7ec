//! The paper's constructions and their q-analogues. Each takes a class by value or by reference.

use std::borrow::Borrow;

use crate::{Error, Order, Series, polynomial::Polynomial};

/// Bucket(Z): one bucket and any number of keys that hash to it, w^b·e^z.
///
/// ```
/// # use linprobe_symbolic::*;
/// assert_eq!(bucket(Order::new(3, 4)?).pow(3).count(3, 4, 0)?, 81.into());
/// # Ok::<(), Error>(())
/// ```
pub fn bucket(order: Order) -> Series {
    Series::from_counts(order, |buckets, _| (buckets == 1).then_some(1))
}

/// Seq(A): sequences of any length, 1/(1 − A). Fails if A has an object with no bucket and no key.
///
/// ```
/// # use linprobe_symbolic::*;
/// let tables = seq(bucket(Order::new(3, 4)?))?;
/// assert_eq!(tables.count(2, 4, 0)?, 16.into());
/// assert!(seq(tables).is_err());
/// # Ok::<(), Error>(())
/// ```
pub fn seq(class: impl Borrow<Series>) -> Result<Series, Error> {
    let class = class.borrow();
    if !class.term(0, 0).is_zero() {
        return Err(Error::EmptyObject);
    }
    Series::constant(class.order(), 1).divide(&(1 - class))
}

/// Add(A): one key more, which has the last label; the integral in z.
///
/// ```
/// # use linprobe_symbolic::*;
/// let order = Order::new(1, 4)?;
/// assert_eq!(add(bucket(order)), bucket(order) - Series::w(order));
/// # Ok::<(), Error>(())
/// ```
pub fn add(class: impl Borrow<Series>) -> Series {
    let class = class.borrow();
    class.map(|m, n, _| n.checked_sub(1).map_or(Polynomial::ZERO, |n| class.term(m, n).clone()))
}

/// Pos(A): one of the m buckets is marked; (w/b)·∂/∂w.
///
/// ```
/// # use linprobe_symbolic::*;
/// assert_eq!(pos(Series::w(Order::new(3, 0)?).pow(3)).counts(3, 0)?, [3.into()]);
/// # Ok::<(), Error>(())
/// ```
pub fn pos(class: impl Borrow<Series>) -> Series {
    weigh(class.borrow(), |buckets, _| Polynomial::constant(buckets))
}

/// Pos_q(A): one bucket is marked, and q counts the buckets after it.
///
/// This is the paper's H\[A\] = (A(z, w) − A(z, w·q^(1/b))) / (1 − q).
///
/// ```
/// # use linprobe_symbolic::*;
/// assert_eq!(pos_q(Series::w(Order::new(3, 0)?).pow(3)).counts(3, 0)?, [1, 1, 1].map(Into::into));
/// # Ok::<(), Error>(())
/// ```
pub fn pos_q(class: impl Borrow<Series>) -> Series {
    weigh(class.borrow(), |buckets, _| Polynomial::q_analogue(buckets))
}

/// Mark(A): one of the n keys is marked; z·∂/∂z.
///
/// ```
/// # use linprobe_symbolic::*;
/// assert_eq!(mark(bucket(Order::new(1, 2)?)).counts(1, 2)?, [2.into()]);
/// # Ok::<(), Error>(())
/// ```
pub fn mark(class: impl Borrow<Series>) -> Series {
    weigh(class.borrow(), |_, keys| Polynomial::constant(keys))
}

/// Mark_q(A): one key is marked, and q counts the keys ranked before it.
///
/// This is the paper's Ĥ\[A\] = (A(z, w) − A(qz, w)) / (1 − q).
///
/// ```
/// # use linprobe_symbolic::*;
/// assert_eq!(mark_q(bucket(Order::new(1, 2)?)).counts(1, 2)?, [1, 1].map(Into::into));
/// # Ok::<(), Error>(())
/// ```
pub fn mark_q(class: impl Borrow<Series>) -> Series {
    weigh(class.borrow(), |_, keys| Polynomial::q_analogue(keys))
}

fn weigh(class: &Series, weight: impl Fn(u64, u64) -> Polynomial) -> Series {
    class
        .map(|m, n, term| if term.is_zero() { Polynomial::ZERO } else { term.times(&weight(m, n)) })
}
