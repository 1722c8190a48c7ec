//! The paper's generating functions, by name.

pub(crate) mod clusters;
mod names;
mod reach;
pub(crate) mod tables;

use crate::{
    Error, Order, Series,
    error::{BUCKET_SIZE, check_positive},
};
use tables::Tables;

/// A generating function of the paper. All counts are numbers of hash sequences.
///
/// An *almost full* table, or cluster, is one in which only the last bucket has a free slot and
/// no key wraps around. The index d is below the bucket size. Names are parsed in any case, with
/// or without the underscore, and a missing index is 0.
///
/// ```
/// use linprobe_symbolic::{GeneratingFunction, Order};
///
/// // Of the 81 ways for 4 cars to pick among 3 car parks of 2 spaces, 8 leave one car out.
/// let omega = GeneratingFunction::Omega.expand(2, Order::new(3, 4)?)?;
/// assert_eq!(omega.counts(3, 4)?, [72, 8, 1].map(Into::into));
///
/// let lambda: GeneratingFunction = "lambda_1".parse()?;
/// assert_eq!((lambda.name(), lambda.index()), ("Lambda_d", Some(1)));
/// assert_eq!(lambda.with_index(3), Some(GeneratingFunction::Lambda(3)));
/// assert!(lambda.has_w() && !lambda.has_q());
/// # Ok::<(), linprobe_symbolic::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GeneratingFunction {
    /// The tree function T(z) = Σ nⁿ⁻¹ zⁿ/n!, whatever the bucket size.
    T,
    /// F_d(z): almost full tables with d keys in the last bucket.
    F(u64),
    /// N_d(z, w): almost full tables with more than d free slots.
    N(u64),
    /// Λ_d(z, w): tables with more than d free slots in the last bucket, and the empty table.
    Lambda(u64),
    /// O_d(z, w): tables with d keys in the last bucket.
    O(u64),
    /// Ω(z, w, q): tables that do not wrap, by the keys that overflow.
    Omega,
    /// C(z, w, q): tables with a marked key that hashes to the first bucket, by the keys that
    /// precede it under Robin Hood. As in the paper, the terms with n > bm are formal: the keys
    /// that overflow from the other buckets precede it.
    C,
    /// RH(z, w, q): the same tables, by the marked key's displacement under Robin Hood.
    Rh,
    /// B(z, w, q): tables whose last bucket is not full, by the length of the last block.
    B,
    /// U(z, w, q): tables that are not full, by the full buckets that a miss from a given bucket
    /// passes.
    U,
    /// FCFS(z, w, q): tables with a marked key that hashes to the first bucket, by its
    /// displacement under FCFS. Full tables are included, and no term has n > bm.
    Fcfs,
    /// FC(z, w, q): almost full tables with a marked key, by its displacement under FCFS.
    Fc,
    /// FC₀(z, w, q): full tables with a marked key, where the last key inserted lands in the last
    /// bucket, by the marked key's displacement under FCFS.
    Fc0,
}

impl GeneratingFunction {
    /// Every generating function, with d = 0 where it has an index.
    pub const ALL: &[Self] = &[
        Self::T,
        Self::F(0),
        Self::N(0),
        Self::Lambda(0),
        Self::O(0),
        Self::Omega,
        Self::C,
        Self::Rh,
        Self::B,
        Self::U,
        Self::Fcfs,
        Self::Fc,
        Self::Fc0,
    ];

    /// The series for buckets of `bucket_size` slots.
    ///
    /// Fails at once if the bucket size is 0 or not above d, or if the order is [not
    /// supported](Self::order_in_reach).
    pub fn expand(self, bucket_size: u64, order: Order) -> Result<Series, Error> {
        self.order_in_reach(bucket_size, order.buckets(), order.keys())?;
        let tables = || Tables::new(bucket_size, order);
        match self {
            Self::T => {
                Ok(Series::from_integers(order, |m, n| (m == 0).then(|| clusters::trees(n))))
            }
            Self::F(d) => Ok(tables().f(d)),
            Self::N(d) => Ok(tables().n(d)),
            Self::Lambda(d) => tables().lambda(d),
            Self::O(d) => tables().o(d),
            Self::Omega => tables().omega(),
            Self::C => tables().c(),
            Self::Rh => tables().rh(),
            Self::B => tables().b(),
            Self::U => tables().u(),
            Self::Fcfs => tables().fcfs(),
            Self::Fc => tables().fc(),
            Self::Fc0 => tables().fc_0(),
        }
    }

    /// The order with that many buckets and keys, if [`expand`](Self::expand) supports it.
    ///
    /// An order is supported if it needs at most about half a minute and 1 GiB. Otherwise the error
    /// names the nearest supported order.
    ///
    /// ```
    /// # use linprobe_symbolic::GeneratingFunction;
    /// assert!(GeneratingFunction::Rh.order_in_reach(4, 8, 32).is_ok());
    /// assert!(GeneratingFunction::Rh.order_in_reach(4, 250, 1000).is_err());
    /// ```
    pub fn order_in_reach(self, bucket_size: u64, buckets: u64, keys: u64) -> Result<Order, Error> {
        check_positive(BUCKET_SIZE, bucket_size)?;
        if let Some(d) = self.index().filter(|&d| d >= bucket_size) {
            let domain = format!("below the bucket size, {bucket_size}");
            return Err(Error::out_of_domain("the index d", d, domain));
        }
        reach::check(self, bucket_size, buckets, keys)?;
        Order::new(buckets, keys)
    }

    /// The index d, if it has one.
    pub fn index(self) -> Option<u64> {
        match self {
            Self::F(d) | Self::N(d) | Self::Lambda(d) | Self::O(d) => Some(d),
            _ => None,
        }
    }

    /// The function of the same family with index `d`, if the family has an index.
    pub fn with_index(self, d: u64) -> Option<Self> {
        match self {
            Self::F(_) => Some(Self::F(d)),
            Self::N(_) => Some(Self::N(d)),
            Self::Lambda(_) => Some(Self::Lambda(d)),
            Self::O(_) => Some(Self::O(d)),
            _ => None,
        }
    }

    /// Whether w occurs. If not, every term has 0 buckets.
    pub fn has_w(self) -> bool {
        !matches!(self, Self::T | Self::F(_))
    }

    /// Whether q occurs. If not, every count has k = 0.
    pub fn has_q(self) -> bool {
        self != Self::T && self.index().is_none()
    }
}
