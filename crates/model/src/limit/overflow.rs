//! The overflow Q, as the maximum of the random walk whose steps are X − b.
//!
//! The roots give the walk's descending ladder heights with a small *absolute* error. The
//! ascending ones are sums of positive terms in which that error does not matter, so they come
//! out with a small *relative* error however small they are. Q is a geometric sum of them.

use num_complex::Complex64;

use super::{parameters::Parameters, polynomial::Polynomial, roots};
use crate::{
    index::ToIndex,
    law::{distribution::PGF_REACH, keys::KeyLaws, tabulated::Tabulated},
    numeric::poisson,
};

/// The table gives way to a geometric tail once the second pole's share is e^(−this).
const POLE_SEPARATION: f64 = 36.0;

/// The table ends here if the first pole has not taken over by then.
const SMALLEST_ENTRY: f64 = 1e-290;

/// Terms under this share of a sum's first term are left out.
const NEGLIGIBLE_TERM: f64 = 1e-18;

/// The largest ln |q| at which a table that was cut off for smallness still gives the generating
/// function, for a statistic with P(X ≥ `lead` + k) ≤ e^(−k · the overflow's decay).
fn truncated_pgf_reach(parameters: Parameters, lead: usize) -> f64 {
    let [decay, _] = roots::overflow_decays(parameters);
    let range = -SMALLEST_ENTRY.ln();
    PGF_REACH * range / (range / decay + lead as f64).max(1.0)
}

pub(super) fn key_laws(parameters: Parameters) -> KeyLaws {
    let b = parameters.bucket_size;
    let arrivals = poisson::weights(parameters.keys_per_bucket());
    let overflow = law(parameters, &arrivals);
    KeyLaws::of_independent(b, &arrivals, overflow, truncated_pgf_reach(parameters, b))
}

pub(super) fn home_keys(parameters: Parameters) -> Tabulated {
    let pgf_reach = truncated_pgf_reach(parameters, parameters.bucket_size);
    Tabulated::new(poisson::weights(parameters.keys_per_bucket()), Tabulated::NO_TAIL, pgf_reach)
}

fn law(parameters: Parameters, arrivals: &[f64]) -> Tabulated {
    let [decay, second_decay] = roots::overflow_decays(parameters);
    // The gap between the poles can be lost in rounding, and then the tail is never reached.
    let length = (POLE_SEPARATION / (second_decay - decay).max(0.0)).ceil().to_index_or_max();
    let weights = weights(parameters, arrivals, length);
    let decay = if weights.len() > length { decay } else { Tabulated::NO_TAIL };
    Tabulated::new(weights, decay, truncated_pgf_reach(parameters, 0))
}

/// P(Q = k) / P(Q = 0) for k up to `last`, or until it is negligible.
fn weights(parameters: Parameters, arrivals: &[f64], last: usize) -> Vec<f64> {
    let rises = ascending_ladder(parameters, arrivals);
    let Some((level, rises)) = rises.split_first() else {
        return vec![1.0];
    };
    let mut weights = vec![1.0];
    while weights.len() <= last && weights[weights.len() - 1] >= SMALLEST_ENTRY {
        weights.push(next_renewal(rises, &weights) / (1.0 - level));
    }
    weights
}

/// The probability that the walk first comes back to 0 or above at height h = 0, 1, ….
fn ascending_ladder(parameters: Parameters, arrivals: &[f64]) -> Vec<f64> {
    let steps_up = arrivals.get(parameters.bucket_size..).unwrap_or_default();
    let depths = steps_up.iter().take_while(|&&p| p >= NEGLIGIBLE_TERM * steps_up[0]).count();

    // By duality, the expected visits to each depth before that return.
    let falls = descending_ladder(parameters);
    let mut visits = vec![1.0];
    while visits.len() < depths {
        visits.push(next_renewal(&falls, &visits));
    }

    let rise = |height: usize| steps_up[height..].iter().zip(&visits).map(|(p, v)| p * v).sum();
    (0..steps_up.len()).map(rise).collect()
}

/// The probability that a block ends with 1, 2, …, b free slots, from the paper's `psiby` at q = 1.
fn descending_ladder(parameters: Parameters) -> Vec<f64> {
    let b = parameters.bucket_size;
    let root = |index| roots::zeta(parameters, index, Complex64::ZERO);
    // Leaving out the root ζ₀ = 1 turns probabilities into their running sums.
    let sums = Polynomial::from_roots(b, root).expand(1.0);
    let below = |keys: usize| keys.checked_sub(1).map_or(0.0, |fewer| sums[fewer]);
    (0..b).rev().map(|keys| (sums[keys] - below(keys)) / sums[b - 1]).collect()
}

/// The next term of a renewal sequence whose jump j ≥ 1 has probability `jumps[j − 1]`.
fn next_renewal(jumps: &[f64], sequence: &[f64]) -> f64 {
    jumps.iter().zip(sequence.iter().rev()).map(|(jump, term)| jump * term).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::law::distribution::Law;

    #[test]
    fn the_geometric_tail_continues_the_recurrence() {
        for (bucket_size, load) in
            [(1, "0.05"), (1, "0.9999"), (3, "0.5"), (20, "0.9"), (777, "0.99"), (4096, "0.9999")]
        {
            let parameters = Parameters { bucket_size, load: load.parse().unwrap() };
            let arrivals = poisson::weights(parameters.keys_per_bucket());
            let law = law(parameters, &arrivals);
            assert!(law.decay().is_finite(), "b = {bucket_size}, load {load} has no tail");

            let longer = weights(parameters, &arrivals, 2 * law.last().to_index());
            assert!(longer.len() as u64 > law.last() + 5);
            for (k, weight) in (0..).zip(&longer[..longer.len() - 1]) {
                let ratio = law.pmf(k) / (weight * law.pmf(0));
                assert!((ratio - 1.0).abs() < 1e-10, "b = {bucket_size}, load {load}, k = {k}");
            }
        }
    }
}
