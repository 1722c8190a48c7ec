//! The circle on which Cauchy's integral for a positive coefficient cancels least.

/// One step goes at most this many deviations, since the exponent may not hold much further.
const LONGEST_STEP: f64 = 6.0;

const MOST_STEPS: u32 = 80;

#[derive(Debug, Clone, Copy)]
pub(super) struct Saddle {
    pub place: f64,
    pub exponent: f64,
    pub curvature: f64,
}

/// Comes within a deviation of the least of a convex `exponent`, at a place from `lowest` on. It
/// stops early on falling under `floor`. `scale` is no more than about a deviation.
pub(super) fn find(
    mut exponent: impl FnMut(f64) -> f64,
    start: f64,
    scale: f64,
    lowest: f64,
    floor: f64,
) -> Saddle {
    let (mut low, mut high, mut spacing) = (f64::NEG_INFINITY, f64::INFINITY, scale / 2.0);
    let mut saddle = Saddle { place: start, exponent: f64::NAN, curvature: 0.0 };
    for _ in 0..MOST_STEPS {
        let place = saddle.place;
        saddle.exponent = exponent(place);
        if saddle.exponent < floor || saddle.exponent.is_nan() {
            return saddle;
        }
        let [before, after] = [place - spacing, place + spacing].map(&mut exponent);
        let slope = (after - before) / (2.0 * spacing);
        saddle.curvature = ((after + before - 2.0 * saddle.exponent) / spacing.powi(2)).max(0.0);
        let root = saddle.curvature.sqrt();
        if slope.abs() <= 0.8 * root.max(0.5) || slope > 0.0 && place <= lowest {
            return saddle;
        }
        *(if slope > 0.0 { &mut high } else { &mut low }) = place;
        let longest = (LONGEST_STEP / root).min(LONGEST_STEP * scale + (place - start).abs());
        let next = place - (slope / saddle.curvature).clamp(-longest, longest);
        saddle.place = if low < next && next < high { next } else { (low + high) / 2.0 };
        saddle.place = saddle.place.max(lowest);
        spacing = (0.2 / root).min(0.1).max(scale / 2.0);
    }
    Saddle { exponent: f64::NAN, ..saddle }
}
