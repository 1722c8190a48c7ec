//! SVG elements, placed in pixels. They use attributes alone, which every viewer and editor reads.

use super::{Mark, Pen, Point};
use crate::show::text::markup;

pub const TEXT_SIZE: f64 = 12.0;

/// The reader's font is not known, so this allows for a wide one.
pub const CHARACTER_WIDTH: f64 = 0.58 * TEXT_SIZE;

pub fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER_WIDTH
}

#[derive(Clone, Copy)]
pub enum Style {
    Title,
    Subtitle,
    FromLeft,
    Centred,
    FromRight,
}

#[derive(Default)]
pub struct Canvas(String);

impl Canvas {
    /// `y` is the baseline.
    pub fn text(&mut self, (x, y): Point, style: Style, text: &str) {
        let style = match style {
            Style::Title => r#" font-size="15" font-weight="bold""#,
            Style::Subtitle => r##" fill="#555""##,
            Style::FromLeft => "",
            Style::Centred => r#" text-anchor="middle""#,
            Style::FromRight => r#" text-anchor="end""#,
        };
        self.0 += &format!(r#"<text x="{x:.1}" y="{y:.1}"{style}>{}</text>"#, markup(text));
    }

    pub fn hairline(&mut self, colour: &str, points: &[Point]) {
        self.0 += &format!(r#"<path d="{}" fill="none" stroke="{colour}"/>"#, through(points));
    }

    pub fn mark(&mut self, mark: Mark, pen: Pen, points: &[Point]) {
        let Pen { colour, fill, thickness, dashes, symbol } = pen;
        let dot = |point: &Point| through(&[*point]) + symbol;
        let interval = |ends: &[Point]| {
            ends.iter().map(|&end| through(&[end]) + "m0-4v8").collect::<String>() + &through(ends)
        };
        let (path, fill, thickness, dashes) = match mark {
            Mark::Line => (through(points), "none", thickness, dashes),
            Mark::Dots => (points.iter().map(dot).collect(), fill, 1.2, "none"),
            Mark::Area => (through(points) + "z", fill, 1.0, "none"),
            Mark::Intervals => (points.chunks(2).map(interval).collect(), "none", 1.5, "none"),
        };
        self.0 += &format!(
            "<path d=\"{path}\" fill=\"{fill}\" stroke=\"{colour}\" stroke-width=\"{thickness}\" \
             stroke-dasharray=\"{dashes}\"/>"
        );
    }

    /// The white ground keeps it legible when pasted on a dark page.
    pub fn finish(self, width: f64, height: f64, description: &str) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" font-size=\"{TEXT_SIZE}\" \
             font-family=\"Helvetica, Arial, sans-serif\" fill=\"#1a1a1a\" \
             stroke-linejoin=\"round\"><title>{}</title>\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>{}</svg>\n",
            markup(description),
            self.0
        )
    }
}

fn through(points: &[Point]) -> String {
    let mut points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
    points.dedup();
    format!("M{}", points.join("L"))
}
