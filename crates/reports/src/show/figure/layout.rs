//! Where the parts of a figure go: from the top, its heading, its legend and its frame.

use super::{
    Figure, Mark, Point, Scale, Series, Width,
    axis::Span,
    canvas::{CHARACTER_WIDTH, Canvas, Style, TEXT_SIZE, text_width},
    ticks::{self, Tick},
};
use crate::show::text::wrapped;

const LINE_HEIGHT: f64 = 17.0;
const ROW_HEIGHT: f64 = 26.0;
const GAP: f64 = 8.0;
const SAMPLE_WIDTH: f64 = 28.0;
const MOST_TICKS: usize = 8;

/// From the middle of a line of text to its baseline.
const TO_BASELINE: f64 = TEXT_SIZE / 3.0;

const GRID_COLOUR: &str = "#e6e6e6";
const AXIS_COLOUR: &str = "#777";

pub fn draw(figure: &Figure, width: Width) -> String {
    let (width, margin, frame_height) = match width {
        Width::Page => (680.0, GAP, 250.0),
        Width::Phone => (328.0, 1.0, 210.0),
    };
    let (left, right) = (margin, width - margin);
    let mut sheet = Sheet { canvas: Canvas::default(), left, right, y: margin };
    sheet.paragraph(Style::Title, &figure.title);
    sheet.paragraph(Style::Subtitle, &figure.subject);
    sheet.y += GAP;
    if figure.is_blank() {
        sheet.paragraph(Style::FromLeft, &figure.caption);
    } else {
        sheet.legend(&figure.series);
        sheet.paragraph(Style::FromLeft, &figure.y.name);
        sheet.frame(figure, frame_height);
        sheet.paragraph(Style::Centred, &figure.x.name);
    }
    let description = format!("{}. {}", figure.title, figure.subject);
    sheet.canvas.finish(width, sheet.y + GAP, &description)
}

struct Sheet {
    canvas: Canvas,
    left: f64,
    right: f64,
    /// The baseline of the last line.
    y: f64,
}

impl Sheet {
    fn paragraph(&mut self, style: Style, text: &str) {
        let (x, enlargement) = match style {
            Style::Title => (self.left, 1.35),
            Style::Centred => ((self.left + self.right) / 2.0, 1.0),
            _ => (self.left, 1.0),
        };
        let characters = (self.right - self.left) / (CHARACTER_WIDTH * enlargement);
        for line in wrapped(text, characters as usize) {
            self.y += LINE_HEIGHT;
            self.canvas.text((x, self.y), style, &line);
        }
    }

    fn legend(&mut self, series: &[Series]) {
        let listed = series.iter().filter(|it| !it.name.is_empty() && !it.points.is_empty());
        let width_of = |series: &Series| SAMPLE_WIDTH + GAP + text_width(&series.name);
        let widths = listed.clone().map(width_of);
        // A legend of several lines is set in columns.
        let is_one_line = widths.clone().map(|it| it + GAP).sum::<f64>() <= self.right - self.left;
        let column = if is_one_line { 0.0 } else { widths.fold(0.0, f64::max) };
        let mut x = f64::INFINITY;
        for series in listed {
            let width = width_of(series).max(column);
            if x + width > self.right {
                (x, self.y) = (self.left, self.y + LINE_HEIGHT);
            }
            let (end, y) = (x + SAMPLE_WIDTH, self.y - TO_BASELINE);
            let sample = match series.mark {
                Mark::Line if series.points[0].1.is_infinite() => {
                    vec![(end - GAP, y - 6.0), (end - GAP, y + 6.0)]
                }
                Mark::Line | Mark::Intervals => vec![(x, y), (end, y)],
                Mark::Dots => vec![(end - GAP, y)],
                Mark::Area => vec![(x, y - 5.0), (end, y - 5.0), (end, y + 5.0), (x, y + 5.0)],
            };
            self.canvas.mark(series.mark, series.pen, &sample);
            self.canvas.text((end + GAP / 2.0, self.y), Style::FromLeft, &series.name);
            x += width + if is_one_line { GAP } else { 0.0 };
        }
        self.y += GAP;
    }

    fn frame(&mut self, figure: &Figure, usual_height: f64) {
        let points = || figure.series.iter().flat_map(|series| &series.points);
        let across = figure.x.spanning(points().map(|point| point.0));
        let up = figure.y.spanning(points().map(|point| point.1));
        let height = match up.scale {
            Scale::Rows(rows) => rows.len() as f64 * ROW_HEIGHT,
            _ => usual_height,
        };
        let (top, bottom) = (self.y + 1.5 * GAP, self.y + 1.5 * GAP + height);
        let levels = ticks::of(&up, MOST_TICKS);
        let (left, right) = (self.left + widest(&levels) + GAP, self.right - GAP);

        for Tick { share, label } in levels {
            let y = bottom - share * height;
            self.canvas.hairline(GRID_COLOUR, &[(left, y), (right, y)]);
            self.canvas.text((left - GAP + 2.0, y + TO_BASELINE), Style::FromRight, &label);
        }
        self.y = bottom + LINE_HEIGHT;
        for Tick { share, label } in ticks_that_fit(&across, right - left) {
            let (x, half) = (left + share * (right - left), text_width(&label) / 2.0);
            self.canvas.hairline(GRID_COLOUR, &[(x, top), (x, bottom + 4.0)]);
            let middle = x.min(self.right - half).max(self.left + half);
            self.canvas.text((middle, self.y), Style::Centred, &label);
        }
        self.canvas.hairline(AXIS_COLOUR, &[(left, top), (left, bottom), (right, bottom)]);

        let place = |&(x, y): &Point| {
            let [x, y] = [across.share(x), up.share(y)].map(|share| share.clamp(0.0, 1.0));
            (left + x * (right - left), bottom - y * height)
        };
        for series in figure.series.iter().filter(|series| !series.points.is_empty()) {
            let points: Vec<Point> = series.points.iter().map(place).collect();
            self.canvas.mark(series.mark, series.pen, &points);
        }
    }
}

fn widest(ticks: &[Tick]) -> f64 {
    ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max)
}

/// As many as can be labelled side by side, the last label perhaps pushed in from the edge.
fn ticks_that_fit(span: &Span, length: f64) -> Vec<Tick> {
    let fits = |ticks: &Vec<Tick>| {
        let room = (1.5 * widest(ticks) - GAP).max(widest(ticks) + GAP);
        ticks.windows(2).all(|pair| (pair[1].share - pair[0].share) * length >= room)
    };
    (2..=MOST_TICKS).rev().map(|most| ticks::of(span, most)).find(fits).unwrap_or_default()
}
