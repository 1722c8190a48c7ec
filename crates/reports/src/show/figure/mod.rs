//! A plot as data, and its rendering as SVG for a given width.

mod axis;
mod canvas;
mod layout;
mod pen;
mod ticks;

use serde::{Serialize, Serializer};

pub use self::{
    axis::{Axis, Scale},
    pen::Pen,
};

/// In the axes' units. A point past the frame, an infinite one too, is drawn at its edge.
pub type Point = (f64, f64);

#[derive(Debug, Clone, Copy)]
pub enum Width {
    Page,
    /// What a screen of 360 pixels has between its margins.
    Phone,
}

#[derive(Serialize)]
pub struct Figure {
    pub title: String,
    /// The table and the model, so that the picture still makes sense when pasted alone.
    pub subject: String,
    /// How to read it or, if it is blank, why. A page shows this; the SVG does not.
    pub caption: String,
    pub x: Axis,
    pub y: Axis,
    /// Later ones are drawn over earlier ones.
    pub series: Vec<Series>,
}

impl Figure {
    /// Whether there is nothing to draw, in which case there is no frame either.
    pub fn is_blank(&self) -> bool {
        self.series.iter().all(|series| series.points.is_empty())
    }

    /// One line, which is also a whole SVG file.
    pub fn to_svg(&self, width: Width) -> String {
        layout::draw(self, width)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Mark {
    Line,
    Dots,
    Area,
    /// A line from each even point to the next.
    Intervals,
}

/// The legend lists it if it has a name and points.
#[derive(Serialize)]
pub struct Series {
    name: String,
    pen: Pen,
    mark: Mark,
    #[serde(serialize_with = "with_infinities")]
    points: Vec<Point>,
}

/// JSON has no infinite numbers, so they become the strings that JavaScript's `Number` reads.
fn with_infinities<S: Serializer>(points: &[Point], serializer: S) -> Result<S::Ok, S::Error> {
    let value = |number: f64| match number {
        f64::INFINITY => serde_json::Value::from("Infinity"),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ => number.into(),
    };
    serializer.collect_seq(points.iter().map(|&(x, y)| [value(x), value(y)]))
}

impl Series {
    fn new(mark: Mark, name: &str, pen: Pen, points: impl IntoIterator<Item = Point>) -> Self {
        Self { name: name.to_owned(), pen, mark, points: points.into_iter().collect() }
    }

    pub fn line(name: &str, pen: Pen, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Mark::Line, name, pen, points)
    }

    pub fn dots(name: &str, pen: Pen, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Mark::Dots, name, pen, points)
    }

    pub fn area(name: &str, pen: Pen, outline: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Mark::Area, name, pen, outline)
    }

    pub fn intervals(name: &str, pen: Pen, ends: impl IntoIterator<Item = [Point; 2]>) -> Self {
        Self::new(Mark::Intervals, name, pen, ends.into_iter().flatten())
    }

    /// A line of the frame's full height.
    pub fn upright(name: &str, pen: Pen, x: f64) -> Self {
        Self::line(name, pen, [(x, f64::NEG_INFINITY), (x, f64::INFINITY)])
    }

    /// An area of the frame's full height.
    pub fn zone(name: &str, pen: Pen, from: f64, to: f64) -> Self {
        let (low, high) = (f64::NEG_INFINITY, f64::INFINITY);
        Self::area(name, pen, [(from, low), (to, low), (to, high), (from, high)])
    }

    /// A line of the frame's full width.
    pub fn level(name: &str, pen: Pen, y: f64) -> Self {
        Self::line(name, pen, [(f64::NEG_INFINITY, y), (f64::INFINITY, y)])
    }
}

/// The outline of a function of whole numbers: each value holds until the next number, and
/// where numbers were skipped the outline goes straight.
pub fn stairs(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let mut outline: Vec<Point> = Vec::new();
    for (x, y) in points {
        if let Some(&(_, before)) = outline.last().filter(|(last, _)| x - last == 1.0) {
            outline.push((x, before));
        }
        outline.push((x, y));
    }
    outline
}
