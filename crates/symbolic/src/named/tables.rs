//! The formula of each generating function, with the paper's label for it.
//!
//! The paper states them at (bz, w, q); here they are at (z, w, q), so that the counts are
//! numbers of tables. Its product ∏ⱼ (1 − T(ωʲzw)/z) is 1 − N₀ throughout (`N0`).

use dashu_int::IBig;

use super::clusters::almost_full_tables;
use crate::{Error, Order, Series, add, bucket, polynomial::Polynomial, pos, pos_q, seq};

/// Tables with buckets of one size, up to one order.
pub(crate) struct Tables {
    bucket_size: u64,
    order: Order,
    /// The number of almost full tables, by their keys.
    almost_full: Vec<IBig>,
}

impl Tables {
    pub fn new(bucket_size: u64, order: Order) -> Self {
        Self { bucket_size, order, almost_full: almost_full_tables(bucket_size, order.keys()) }
    }

    /// F_d, by `Fd`.
    pub fn f(&self, d: u64) -> Series {
        self.select_almost_full(|m, n| m == 0 && n % self.bucket_size == d)
    }

    /// N_d, by `laFd`.
    pub fn n(&self, d: u64) -> Series {
        self.clusters(|free| free > d)
    }

    /// The almost full tables whose number of free slots is one to `keep`.
    pub fn clusters(&self, keep: impl Fn(u64) -> bool) -> Series {
        let b = self.bucket_size;
        self.select_almost_full(|m, n| m == n / b + 1 && keep(b - n % b))
    }

    /// Λ_d, by `laLambdad`.
    pub fn lambda(&self, d: u64) -> Result<Series, Error> {
        Ok(1 + self.after_any_clusters(&self.n(d))?)
    }

    /// O_d, by `LaOgen`.
    pub fn o(&self, d: u64) -> Result<Series, Error> {
        self.after_any_clusters(&self.clusters(|free| free == self.bucket_size - d))
    }

    /// Ω, by Theorem `Tomega`.
    pub fn omega(&self) -> Result<Series, Error> {
        let b = self.bucket_size_in_effect();
        let q_to_b = Series::q(self.order).pow(b);
        let last_bucket_marked =
            self.n(0).map(|_, n, term| term.clone().shifted(n as i64 % i64::from(b)));
        // ∏ⱼ (q − T(ωʲzw)/z), by `Fd`.
        let product = &q_to_b - last_bucket_marked;
        (product * seq(self.n(0))?).divide(&(q_to_b - bucket(self.order).z_to_zq()))
    }

    /// C, by `trh1c`. Dividing last keeps the factors sparse in q.
    pub fn c(&self) -> Result<Series, Error> {
        let home = bucket(self.order);
        (self.omega()? * (&home - home.z_to_zq())).divide(&(1 - Series::q(self.order)))
    }

    /// RH, by `trh1d`, whose sum over the roots of unity turns qᵏ into q^⌊k/b⌋ (`complicado`).
    pub fn rh(&self) -> Result<Series, Error> {
        let b = i64::from(self.bucket_size_in_effect());
        Ok(self.c()?.map(|_, _, term| term.map_powers(|k| (1, k / b))))
    }

    /// B, by Theorem `TRBL`.
    pub fn b(&self) -> Result<Series, Error> {
        Ok(seq(self.n(0))? * self.n(0).w_to_wq())
    }

    /// U, by Theorem `TU1`: Λ₀·N₀(z, w) is Λ₀ − 1, and Λ₀·N₀(z, w·q^(1/b)) is B.
    pub fn u(&self) -> Result<Series, Error> {
        let block = self.b()?;
        (block.at_q_one() - block).divide(&(1 - Series::q(self.order)))
    }

    /// FCFS, by Theorem `FCFSexact` in the form `difeFCFS`: ∂FCFS/∂z = Pos(FCFS) + U.
    pub fn fcfs(&self) -> Result<Series, Error> {
        let miss = self.u()?;
        let mut with_one_key_less = vec![Polynomial::ZERO; self.order.buckets() as usize + 1];
        Ok(miss.map(|m, n, _| {
            if n == 0 || n > self.slots(m) {
                return Polynomial::ZERO;
            }
            let term = &mut with_one_key_less[m as usize];
            *term = miss.term(m, n - 1).clone().plus(m as i64, term);
            term.clone()
        }))
    }

    /// FC, by `fc-sequence`, which holds for the tables that are not full.
    pub fn fc(&self) -> Result<Series, Error> {
        Ok(self.fcfs()?.filter(|m, n| n < self.slots(m)) * (1 - self.n(0)))
    }

    /// FC₀, by the specification in the proof of Theorem `TFC0`, which holds for every b.
    pub fn fc_0(&self) -> Result<Series, Error> {
        let marked = self.fc()?.filter(|m, n| n + 1 == self.slots(m));
        Ok(add(pos_q(self.clusters(|free| free == 1)) + pos(marked)))
    }

    fn select_almost_full(&self, keep: impl Fn(u64, u64) -> bool) -> Series {
        let count = |m, n| keep(m, n).then(|| self.almost_full[n as usize].clone());
        Series::from_integers(self.order, count)
    }

    /// Seq(N₀) * `last`.
    fn after_any_clusters(&self, last: &Series) -> Result<Series, Error> {
        last.divide(&(1 - self.n(0)))
    }

    fn slots(&self, buckets: u64) -> u64 {
        self.bucket_size.saturating_mul(buckets)
    }

    /// Buckets that the keys cannot fill all behave alike, so the smallest stands for them.
    fn bucket_size_in_effect(&self) -> u16 {
        self.bucket_size.min(self.order.keys() + 1) as u16
    }
}
