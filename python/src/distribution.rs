//! The native half of `linprobe.Distribution`, which evaluates a distribution over arrays.

use std::{
    cell::Cell,
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use linprobe_model::Statistic;
use linprobe_reports::{Failure, dist::lookup, table::ChosenModel};
use pyo3::{
    buffer::{Element, PyBuffer, ReadOnlyCell},
    exceptions::PyValueError,
    prelude::*,
};
use rayon::prelude::*;

use crate::{
    errors::{raised, warn},
    work::{compute, let_others_run},
};

/// Where a number lies among the whole numbers from 0.
#[derive(Clone, Copy)]
enum Position {
    Before,
    At(u64),
    Past(u64),
    Beyond,
    Nowhere,
}

impl Position {
    /// A function's value `before` 0, or after that outside the range of the distribution.
    fn or(self, before: f64, after: f64) -> f64 {
        match self {
            Self::Before => before,
            Self::Nowhere => f64::NAN,
            _ => after,
        }
    }
}

trait Point: Element + Send + Sync + 'static {
    fn position(self) -> Position;
}

impl Point for i64 {
    fn position(self) -> Position {
        u64::try_from(self).map_or(Position::Before, Position::At)
    }
}

impl Point for f64 {
    fn position(self) -> Position {
        match self {
            ..0.0 => Position::Before,
            0.0..18_446_744_073_709_551_616.0 if self as u64 as f64 == self => {
                Position::At(self as u64)
            }
            0.0..18_446_744_073_709_551_616.0 => Position::Past(self as u64),
            0.0.. => Position::Beyond,
            _ => Position::Nowhere,
        }
    }
}

#[derive(Clone, Copy)]
enum Function {
    Pmf,
    Cdf,
    Sf,
}

#[pyclass(frozen, module = "linprobe._native")]
pub struct Distribution {
    pub inner: linprobe_model::Distribution,
    pub chosen: Arc<ChosenModel>,
    pub statistic: Statistic,
}

impl Distribution {
    fn check_is_quick(&self, values: Option<&[u64]>) -> PyResult<()> {
        let fewer = "ask for the probabilities of a few values";
        lookup::check_is_quick(&self.chosen, &self.inner, self.statistic, values, fewer)
            .map_err(raised)
    }

    fn probabilities<P: Point>(
        &self,
        py: Python<'_>,
        function: Function,
        points: &PyBuffer<P>,
        out: &PyBuffer<f64>,
    ) -> PyResult<()> {
        let statistic = self.statistic;
        if self.is_costly() {
            let positions = points.to_vec(py)?.into_iter().map(Point::position);
            let whole = |position| {
                if let Position::At(k) | Position::Past(k) = position { Some(k) } else { None }
            };
            let values = Vec::from_iter(positions.filter_map(whole));
            self.check_is_quick(Some(&values))?;
        }
        // A loop for each function has no choice left to make in it.
        match function {
            Function::Pmf => self.map(py, points, out, |inner, point| match point.position() {
                Position::At(k) => inner.pmf(k),
                position => position.or(0.0, 0.0),
            }),
            Function::Cdf => self.map(py, points, out, |inner, point| match point.position() {
                Position::At(k) | Position::Past(k) => inner.cdf(k),
                position => position.or(0.0, 1.0),
            }),
            Function::Sf => self.map(py, points, out, |inner, point| match point.position() {
                Position::At(k) | Position::Past(k) => inner.sf(k),
                position => position.or(1.0, 0.0),
            }),
        }?;

        // Nobody needs to be told of an error under 10⁻¹⁰⁰.
        let floor = Some(self.inner.smallest_accurate()).filter(|&it| it > f64::EPSILON);
        let (floor, (points, out)) = (floor.unwrap_or(0.0), cells(py, points, out)?);
        if out.iter().fold(true, |are_sure, p| are_sure & (p.get() >= floor)) {
            return Ok(());
        }
        let mut is_unsure = false;
        for (point, p) in
            points.iter().zip(out).filter(|(_, p)| p.get() < floor || p.get().is_nan())
        {
            match point.get().position() {
                Position::Nowhere => {
                    return Err(PyValueError::new_err("k is nan, but must be a number"));
                }
                Position::At(k) | Position::Past(k) if p.get().is_nan() => {
                    return Err(raised(lookup::inaccurate(
                        &self.chosen,
                        statistic,
                        format!("the probability at k = {k}"),
                    )));
                }
                position => is_unsure |= matches!(position, Position::At(_) | Position::Past(_)),
            }
        }
        if is_unsure { warn(py, &lookup::note_on_floor(&self.inner)) } else { Ok(()) }
    }

    fn map<In: Point, Out: Element + Send + 'static>(
        &self,
        py: Python<'_>,
        input: &PyBuffer<In>,
        out: &PyBuffer<Out>,
        function: impl Fn(&linprobe_model::Distribution, In) -> Out + Send + Sync + 'static,
    ) -> PyResult<()> {
        if !self.is_costly() {
            return map_in_slices(py, input, out, |point| function(&self.inner, point));
        }
        let (inner, input) = (self.inner.clone(), input.to_vec(py)?);
        let results: Vec<Out> = compute(py, move |caller| {
            let at = |&point: &In| caller.stop.check().map(|()| function(&inner, point));
            Ok(input.par_iter().map(at).collect::<Result<_, _>>()?)
        })?;
        out.copy_from_slice(py, &results)
    }
}

type Cells<'a, In, Out> = (&'a [ReadOnlyCell<In>], &'a [Cell<Out>]);

fn cells<'a, In: Element, Out: Element>(
    py: Python<'a>,
    input: &'a PyBuffer<In>,
    out: &'a PyBuffer<Out>,
) -> PyResult<Cells<'a, In, Out>> {
    let both = input.as_slice(py).zip(out.as_mut_slice(py));
    both.ok_or_else(|| PyValueError::new_err("an array has gaps"))
}

/// Arrays may be read only under the GIL. A slice is copied so that the GIL can be given up, unless
/// the last one was so quick that copying would be most of the work.
fn map_in_slices<In: Point, Out: Element + Send>(
    py: Python<'_>,
    input: &PyBuffer<In>,
    out: &PyBuffer<Out>,
    function: impl Fn(In) -> Out + Sync,
) -> PyResult<()> {
    const LONGEST: usize = 1 << 14;
    const QUICK_POINT: Duration = Duration::from_nanos(100);
    const BRIEF: Duration = Duration::from_millis(10);
    let (mut input, mut out) = cells(py, input, out)?;
    let (mut length, mut is_quick) = (64, false);
    while let Some(slice) = input.split_off(..length.min(input.len())).filter(|it| !it.is_empty()) {
        let (cells, start) = (out.split_off(..slice.len()).unwrap_or_default(), Instant::now());
        if is_quick {
            cells.iter().zip(slice).for_each(|(cell, point)| cell.set(function(point.get())));
        } else {
            let points = Vec::from_iter(slice.iter().map(ReadOnlyCell::get));
            let results = py.detach(|| Vec::from_iter(points.into_iter().map(&function)));
            cells.iter().zip(results).for_each(|(cell, result)| cell.set(result));
        }
        let taken = start.elapsed();
        is_quick = taken < QUICK_POINT * length as u32;
        if taken < BRIEF {
            length = LONGEST.min(2 * length);
        }
        let_others_run(py)?;
    }
    Ok(())
}

#[pymethods]
impl Distribution {
    /// Whether each value is a computation of its own.
    #[getter]
    fn is_costly(&self) -> bool {
        self.statistic.is_of_whole_table()
    }

    #[getter]
    fn smallest_accurate(&self) -> f64 {
        self.inner.smallest_accurate()
    }

    /// Fills `out` with the function of that `name` at `points`, which are of `int64` or `float64`.
    fn evaluate(&self, name: &str, points: &Bound<'_, PyAny>, out: PyBuffer<f64>) -> PyResult<()> {
        let function = match name {
            "pmf" => Function::Pmf,
            "cdf" => Function::Cdf,
            _ => Function::Sf,
        };
        match PyBuffer::<i64>::get(points) {
            Ok(whole) => self.probabilities(points.py(), function, &whole, &out),
            Err(_) => {
                self.probabilities(points.py(), function, &PyBuffer::<f64>::get(points)?, &out)
            }
        }
    }

    /// Fills `out` with the quantiles at `levels`, which are tails if `are_tails`.
    fn invert(
        &self,
        py: Python<'_>,
        are_tails: bool,
        levels: PyBuffer<f64>,
        out: PyBuffer<i64>,
    ) -> PyResult<()> {
        self.check_is_quick(None)?;
        let refusal = Arc::new(OnceLock::new());
        let first = refusal.clone();
        self.map(py, &levels, &out, move |inner, level| {
            let k = if are_tails { inner.isf(level) } else { inner.quantile(level) };
            let too_large = |k| Failure::input(format!("the quantile {k} is over 2^63"));
            let k =
                k.map_err(Failure::from).and_then(|k| i64::try_from(k).map_err(|_| too_large(k)));
            k.map_err(|failure| first.set(failure)).unwrap_or_default()
        })?;
        refusal.get().map_or(Ok(()), |failure| Err(raised(Failure::clone(failure))))
    }

    fn moment(&self, py: Python<'_>, order: u32, is_central: bool) -> PyResult<f64> {
        let (inner, statistic, chosen) = (self.inner.clone(), self.statistic, self.chosen.clone());
        compute(py, move |_| {
            lookup::check_has_quick_moments(&chosen, &inner, statistic)?;
            match if is_central { inner.central_moment(order) } else { inner.moment(order) }? {
                moment if moment.is_nan() => {
                    Err(lookup::inaccurate(&chosen, statistic, "this moment"))
                }
                moment => Ok(moment),
            }
        })
    }
}
