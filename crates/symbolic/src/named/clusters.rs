//! Almost full tables, counted by the product over the roots of unity.
//!
//! By the paper's `Fd`, the counts are the coefficients of ∏ⱼ (x − T(ωʲz)/z): the elementary
//! symmetric functions of its b roots. Newton's identities give those from the power sums of the
//! roots, and Lagrange inversion gives the power sums (`LagT1`), so no root is ever evaluated.

use dashu_int::IBig;

use crate::integer::{binomial_row, power};

/// The almost full tables of n keys, F_n, for n = 0 to `most_keys`.
///
/// Such a table has ⌊n/b⌋ + 1 buckets and r = b − (n mod b) free slots. It belongs to the r-th
/// symmetric function, and with z scaled by b the r-th power sum has r·(⌊n/b⌋ + 1)ⁿ⁻¹ at zⁿ/n!.
pub(crate) fn almost_full_tables(bucket_size: u64, most_keys: u64) -> Vec<IBig> {
    let free_slots = |keys: u64| bucket_size - keys % bucket_size;
    let power_sum = |n: u64| power(n / bucket_size + 1, n.saturating_sub(1)) * free_slots(n);
    let power_sums: Vec<IBig> = (0..=most_keys).map(power_sum).collect();

    let mut tables: Vec<IBig> = Vec::new();
    for n in 0..=most_keys as usize {
        let (free, ways) = (free_slots(n as u64), binomial_row(n as u64));
        let lower_powers = (1..n).filter(|&j| free_slots(j as u64) < free);
        let sum: IBig = lower_powers.map(|j| &ways[j] * &power_sums[j] * &tables[n - j]).sum();
        tables.push((&power_sums[n] - sum) / free);
    }
    tables
}

/// The rooted trees on n labelled nodes, which T(z) counts.
pub(crate) fn trees(n: u64) -> IBig {
    n.checked_sub(1).map_or(IBig::ZERO, |edges| power(n, edges))
}
