//! Axes: their scales, and the position of a value along them.

use serde::Serialize;

/// The share of an axis left clear at an end that is not fixed.
const MARGIN: f64 = 0.04;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    Linear,
    /// Linear, with ticks at whole numbers only.
    Whole,
    Log,
    /// For loads near 1: 0.9, 0.99 and 0.999 are evenly spaced.
    Nines,
    /// Named rows, numbered from 0 at the top.
    Rows(Vec<String>),
}

impl Scale {
    pub(super) fn straighten(&self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Whole => value,
            Self::Log => value.max(0.0).log10(),
            Self::Nines => -(1.0 - value).max(0.0).log10(),
            Self::Rows(_) => -value,
        }
    }
}

#[derive(Serialize)]
pub struct Axis {
    pub(super) name: String,
    pub(super) scale: Scale,
    start: Option<f64>,
    end: Option<f64>,
    included: Vec<f64>,
}

impl Axis {
    /// An axis that spans the data. The `name` gives the unit.
    pub fn new(name: &str, scale: Scale) -> Self {
        let name = match scale {
            Scale::Log => format!("{name} (log scale)"),
            Scale::Nines => format!("{name} (stretched near 1)"),
            _ => name.to_owned(),
        };
        Self { name, scale, start: None, end: None, included: Vec::new() }
    }

    pub fn rows(name: &str, rows: Vec<String>) -> Self {
        let last = rows.len() as f64 - 0.5;
        Self::new(name, Scale::Rows(rows)).starting_at(last).ending_at(-0.5)
    }

    /// Logarithmic if the positive `values` differ by so much that the small ones would be lost.
    pub fn suiting(name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (least, most) = extremes(values);
        Self::new(name, if most > 8.0 * least { Scale::Log } else { Scale::Linear })
    }

    pub fn starting_at(self, start: f64) -> Self {
        Self { start: Some(start), ..self }
    }

    pub fn ending_at(self, end: f64) -> Self {
        Self { end: Some(end), ..self }
    }

    pub fn including(mut self, value: f64) -> Self {
        self.included.push(value);
        self
    }

    pub(super) fn spanning(&self, values: impl Iterator<Item = f64>) -> Span<'_> {
        let straight = |value| self.scale.straighten(value);
        let all = values.chain(self.included.iter().copied()).chain(self.start).chain(self.end);
        let (least, most) = extremes(all.map(straight));
        let (start, end) = (self.start.map(straight), self.end.map(straight));
        let length = end.unwrap_or(most) - start.unwrap_or(least);
        // Values that differ only by rounding are one value, which needs room on each side.
        let margin = if length > 1e-12 * most.abs() { MARGIN * length } else { 1.0 };
        let (low, high) = (start.unwrap_or(least - margin), end.unwrap_or(most + margin));
        Span { scale: &self.scale, low, high }
    }
}

fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)))
}

/// An axis with its ends settled. They are straightened values.
pub(super) struct Span<'a> {
    pub scale: &'a Scale,
    pub low: f64,
    pub high: f64,
}

impl Span<'_> {
    /// From 0 at the start to 1 at the end, and further for a value outside.
    pub fn share(&self, value: f64) -> f64 {
        (self.scale.straighten(value) - self.low) / (self.high - self.low)
    }
}
