//! Round values to label an axis with.

use super::axis::{Scale, Span};

pub struct Tick {
    /// Its place along the axis, from 0 to 1.
    pub share: f64,
    pub label: String,
}

/// At most `most` ticks, or every row.
pub fn of(span: &Span, most: usize) -> Vec<Tick> {
    let Span { scale, low, high } = *span;
    let labelled = |values: Vec<f64>| values.into_iter().map(|it| (it, label(it))).collect();
    let ticks: Vec<(f64, String)> = match scale {
        Scale::Linear => labelled(evenly(low, high, most, 0.0)),
        Scale::Whole => labelled(evenly(low, high, most, 1.0)),
        Scale::Log => labelled(by_decades(low, high, most)),
        Scale::Nines => evenly(low, high, most, 1.0).into_iter().map(nines).collect(),
        Scale::Rows(names) => (0..).map(f64::from).zip(names.iter().cloned()).collect(),
    };
    ticks.into_iter().map(|(value, label)| Tick { share: span.share(value), label }).collect()
}

/// Multiples of 1, 2 or 5 times a power of ten, no closer than `finest`.
fn evenly(low: f64, high: f64, most: usize, finest: f64) -> Vec<f64> {
    let rough = ((high - low) / most as f64).max(finest);
    let decade = 10_f64.powf(rough.log10().floor());
    let multiples = |step: f64| (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9) as i64;
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * decade);
    let step = steps.into_iter().find(|&step| multiples(step).count() <= most);
    let step = step.unwrap_or(20.0 * decade);
    let values = multiples(step).map(|multiple| multiple as f64 * step);
    values.filter(|&value| value <= high + 1e-9 * step).collect()
}

/// Between 10^`low` and 10^`high`.
fn by_decades(low: f64, high: f64, most: usize) -> Vec<f64> {
    for factors in [&[1.0, 2.0, 5.0][..], &[1.0, 3.0]] {
        let decades = (low.floor() as i32..=high.ceil() as i32).map(|power| 10_f64.powi(power));
        let values = decades.flat_map(|decade| factors.iter().map(move |factor| factor * decade));
        let is_inside = |value: &f64| (low - 1e-9..=high + 1e-9).contains(&value.log10());
        let values: Vec<f64> = values.filter(is_inside).collect();
        if values.len() < 3 {
            return evenly(10_f64.powf(low), 10_f64.powf(high), most, 0.0);
        } else if values.len() <= most {
            return values;
        }
    }
    evenly(low, high, most, 1.0).into_iter().map(|power| 10_f64.powf(power)).collect()
}

fn nines(count: f64) -> (f64, String) {
    let load = 1.0 - 10_f64.powf(-count);
    (load, if count <= 5.0 { label(load) } else { format!("1−1e-{count}") })
}

/// As short as it can be, once the error of computing it is rounded away.
fn label(value: f64) -> String {
    let value: f64 = format!("{value:.13e}").parse().unwrap_or(value);
    let is_plain = value == 0.0 || (1e-3..1e6).contains(&value.abs());
    if is_plain { value.to_string() } else { format!("{value:e}") }
}

#[cfg(test)]
mod tests {
    use super::{super::Axis, *};

    fn labels(scale: Scale, values: [f64; 2], most: usize) -> String {
        let axis = Axis::new("", scale);
        let ticks = of(&axis.spanning(values.into_iter()), most);
        assert!(ticks.iter().all(|tick| (-1e-6..=1.000_001).contains(&tick.share)));
        ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_at_any_size() {
        assert_eq!(labels(Scale::Linear, [0.0, 0.7], 8), "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7");
        assert_eq!(labels(Scale::Linear, [-90.0, -30.0], 4), "-80 -60 -40");
        assert_eq!(labels(Scale::Whole, [1.0, 2.0], 8), "1 2");
        assert_eq!(labels(Scale::Whole, [5.0, 5.0], 8), "4 5 6");
        assert_eq!(labels(Scale::Log, [1.0, 20.0], 8), "1 2 5 10 20");
        assert_eq!(labels(Scale::Log, [1.0, 2e9], 5), "1 100 10000 1e6 1e8");
        assert_eq!(labels(Scale::Log, [1e-90, 1e-9], 5), "1e-80 1e-60 1e-40 1e-20");
        assert_eq!(labels(Scale::Nines, [0.0, 1.0 - 1e-6], 4), "0 0.99 0.9999 1−1e-6");
    }
}
