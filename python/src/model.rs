//! A table to ask laws of.

use std::sync::Arc;

use linprobe_model::Statistic;
use linprobe_reports::{
    Front,
    flags::{
        self,
        shape::{ChosenModel, ShapeArgs},
    },
    law,
    show::fields::ModelFields,
};
use pyo3::prelude::*;

use crate::{
    errors::raised,
    law::{Law, check_moments},
    rational::RationalLaw,
    work::compute,
};

#[pyclass(frozen, module = "linprobe._native")]
pub struct Model {
    flags: Vec<String>,
    chosen: Arc<ChosenModel>,
}

impl Model {
    fn statistic(&self, flags: Vec<String>) -> PyResult<Statistic> {
        let question = flags::parse::<law::Question>(self.flags.iter().cloned().chain(flags));
        question.and_then(|question| question.statistic()).map_err(raised)
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python<'_>, flags: Vec<String>) -> PyResult<Self> {
        let shape: ShapeArgs = flags::parse(&flags).map_err(raised)?;
        Ok(Self { flags, chosen: py.detach(|| shape.model()).map_err(raised)?.into() })
    }

    /// The bucket size, buckets, keys and load.
    fn shape(&self) -> (u64, Option<u64>, Option<u64>, f64) {
        match self.chosen.fields() {
            ModelFields::Limit { bucket_size, load, .. } => (bucket_size, None, None, load),
            ModelFields::Exact(it) => (it.bucket_size, Some(it.buckets), Some(it.keys), it.load),
        }
    }

    fn law(&self, py: Python<'_>, flags: Vec<String>) -> PyResult<Law> {
        let (statistic, chosen) = (self.statistic(flags)?, self.chosen.clone());
        compute(py, move |caller| {
            let model = chosen.start(&*caller.bar("computing"));
            Ok(Law { law: law::in_doubles(&*model, statistic)?, statistic })
        })
    }

    fn rational_law(&self, py: Python<'_>, flags: Vec<String>) -> PyResult<RationalLaw> {
        let (statistic, chosen) = (self.statistic(flags)?, self.chosen.clone());
        compute(py, move |_| law::in_fractions(&chosen, statistic).map(RationalLaw::new))
    }

    fn mean(&self, py: Python<'_>, flags: Vec<String>) -> PyResult<f64> {
        let (statistic, chosen) = (self.statistic(flags)?, self.chosen.clone());
        compute(py, move |caller| {
            let model = chosen.start(&*caller.bar("computing"));
            if statistic.is_of_whole_table() {
                check_moments(&law::in_doubles(&*model, statistic)?, statistic)?;
            }
            Ok(model.mean(statistic)?)
        })
    }
}
