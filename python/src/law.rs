//! A law in doubles, over arrays.

use std::{
    cell::Cell,
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use linprobe_model::{Distribution, Statistic};
use linprobe_reports::{Failure, law};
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

pub fn check_moments(law: &Distribution, statistic: Statistic) -> Result<(), Failure> {
    law.has_quick_moments().then_some(()).ok_or_else(|| {
        Failure::input(format!(
            "the moments of {statistic} would take too long for this table; its probabilities and \
             tails can still be had"
        ))
    })
}

/// Where a number lies among the whole numbers from 0.
#[derive(Clone, Copy)]
enum Place {
    Before,
    At(u64),
    Past(u64),
    Beyond,
    Nowhere,
}

impl Place {
    /// A function's value `before` 0, or after that where the law has no say.
    fn or(self, before: f64, after: f64) -> f64 {
        match self {
            Self::Before => before,
            Self::Nowhere => f64::NAN,
            _ => after,
        }
    }
}

trait Point: Element + Send + Sync + 'static {
    fn place(self) -> Place;
}

impl Point for i64 {
    fn place(self) -> Place {
        u64::try_from(self).map_or(Place::Before, Place::At)
    }
}

impl Point for f64 {
    fn place(self) -> Place {
        match self {
            ..0.0 => Place::Before,
            0.0..18_446_744_073_709_551_616.0 if self as u64 as f64 == self => {
                Place::At(self as u64)
            }
            0.0..18_446_744_073_709_551_616.0 => Place::Past(self as u64),
            0.0.. => Place::Beyond,
            _ => Place::Nowhere,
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
pub struct Law {
    pub law: Distribution,
    pub statistic: Statistic,
}

impl Law {
    fn probabilities<P: Point>(
        &self,
        py: Python<'_>,
        function: Function,
        points: &PyBuffer<P>,
        out: &PyBuffer<f64>,
    ) -> PyResult<()> {
        let statistic = self.statistic;
        if self.is_costly() {
            let places = points.to_vec(py)?.into_iter().map(Point::place);
            let whole =
                |place| if let Place::At(k) | Place::Past(k) = place { Some(k) } else { None };
            let values = Vec::from_iter(places.filter_map(whole));
            law::check_is_quick(&self.law, statistic, Some(&values)).map_err(raised)?;
        }
        // A loop for each function has no choice left to make in it.
        match function {
            Function::Pmf => self.map(py, points, out, |law, point| match point.place() {
                Place::At(k) => law.pmf(k),
                place => place.or(0.0, 0.0),
            }),
            Function::Cdf => self.map(py, points, out, |law, point| match point.place() {
                Place::At(k) | Place::Past(k) => law.cdf(k),
                place => place.or(0.0, 1.0),
            }),
            Function::Sf => self.map(py, points, out, |law, point| match point.place() {
                Place::At(k) | Place::Past(k) => law.sf(k),
                place => place.or(1.0, 0.0),
            }),
        }?;

        // Nobody needs to be told of an error under 10⁻¹⁰⁰.
        let floor = Some(self.law.smallest_accurate()).filter(|&it| it > f64::EPSILON);
        let (floor, (points, out)) = (floor.unwrap_or(0.0), cells(py, points, out)?);
        if out.iter().fold(true, |are_sure, p| are_sure & (p.get() >= floor)) {
            return Ok(());
        }
        let mut is_unsure = false;
        for (point, p) in
            points.iter().zip(out).filter(|(_, p)| p.get() < floor || p.get().is_nan())
        {
            match point.get().place() {
                Place::Nowhere => {
                    return Err(PyValueError::new_err("k is nan, but must be a number"));
                }
                Place::At(k) | Place::Past(k) if p.get().is_nan() => {
                    return Err(raised(law::inaccurate(statistic, k)));
                }
                place => is_unsure |= matches!(place, Place::At(_) | Place::Past(_)),
            }
        }
        if is_unsure { warn(py, &law::note_on_floor(&self.law)) } else { Ok(()) }
    }

    fn map<In: Point, Out: Element + Send + 'static>(
        &self,
        py: Python<'_>,
        input: &PyBuffer<In>,
        out: &PyBuffer<Out>,
        function: impl Fn(&Distribution, In) -> Out + Send + Sync + 'static,
    ) -> PyResult<()> {
        if !self.is_costly() {
            return map_in_slices(py, input, out, |point| function(&self.law, point));
        }
        let (law, input) = (self.law.clone(), input.to_vec(py)?);
        let results: Vec<Out> = compute(py, move |caller| {
            let results = input.par_iter().inspect(|_| caller.stop.check());
            Ok(results.map(|&point| function(&law, point)).collect())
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
impl Law {
    /// Whether each value is a computation of its own.
    #[getter]
    fn is_costly(&self) -> bool {
        self.statistic.is_of_whole_table()
    }

    #[getter]
    fn smallest_accurate(&self) -> f64 {
        self.law.smallest_accurate()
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
        law::check_is_quick(&self.law, self.statistic, None).map_err(raised)?;
        let refusal = Arc::new(OnceLock::new());
        let first = refusal.clone();
        self.map(py, &levels, &out, move |law, level| {
            let k = if are_tails { law.isf(level) } else { law.quantile(level) };
            let too_large = |k| Failure::input(format!("the quantile {k} is over 2^63"));
            let k =
                k.map_err(Failure::from).and_then(|k| i64::try_from(k).map_err(|_| too_large(k)));
            k.map_err(|failure| first.set(failure)).unwrap_or_default()
        })?;
        refusal.get().map_or(Ok(()), |failure| Err(PyValueError::new_err(failure.to_string())))
    }

    fn moment(&self, py: Python<'_>, order: u32, is_central: bool) -> PyResult<f64> {
        let (law, statistic) = (self.law.clone(), self.statistic);
        compute(py, move |_| {
            check_moments(&law, statistic)?;
            match if is_central { law.central_moment(order) } else { law.moment(order) }? {
                moment if moment.is_nan() => Err(Failure::input(format!(
                    "the moments of {statistic} cannot be had to nine digits"
                ))),
                moment => Ok(moment),
            }
        })
    }
}
