//! The figures that several verbs draw.

pub mod load;
pub mod simulated;
pub mod tails;
pub mod variant;

/// `count` values from `first` to `last`, evenly spaced.
fn even_steps(first: f64, last: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |step| first + (last - first) * f64::from(step) / f64::from(count - 1))
}

/// The same, evenly spaced on a log axis.
fn log_steps(first: f64, last: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    even_steps(first.ln(), last.ln(), count).map(f64::exp)
}

/// The nearest whole numbers, in order and once each.
fn whole(values: impl Iterator<Item = f64>) -> Vec<u64> {
    let mut values: Vec<u64> = values.map(|value| value.round() as u64).collect();
    values.sort_unstable();
    values.dedup();
    values
}
