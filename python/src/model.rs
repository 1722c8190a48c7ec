//! The native half of `linprobe.Model`.

use std::sync::Arc;

use linprobe_model::Statistic;
use linprobe_reports::{
    FrontEnd,
    dist::lookup::{self, Selection},
    show::fields::ModelFields,
    table::{ChosenModel, Excess, Table},
    variant::Variant,
};
use pyo3::{prelude::*, types::PyDict};

use crate::{
    distribution::Distribution, errors::raised, keywords::request, rational::RationalDistribution,
    work::compute,
};

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Parameters {
    #[serde(flatten)]
    table: Table,
    #[serde(flatten)]
    variant: Variant,
}

#[pyclass(frozen, module = "linprobe._native")]
pub struct Model(Arc<ChosenModel>);

fn statistic(selection: &Bound<'_, PyDict>) -> PyResult<Statistic> {
    request::<Selection>(selection)?.statistic().map_err(raised)
}

#[pymethods]
impl Model {
    #[new]
    fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let Parameters { table, variant } = request(keywords)?;
        let chosen = keywords.py().detach(|| table.model(&variant.design()?, Excess::IfDropped));
        Ok(Self(chosen.map_err(raised)?.into()))
    }

    /// The bucket size, buckets, keys and load.
    fn shape(&self) -> (u64, Option<u64>, Option<u64>, f64) {
        match self.0.fields() {
            ModelFields::Limit { bucket_size, load, .. } => (bucket_size, None, None, load),
            ModelFields::Exact(it) => (it.bucket_size, Some(it.buckets), Some(it.keys), it.load),
        }
    }

    fn distribution(&self, selection: &Bound<'_, PyDict>) -> PyResult<Distribution> {
        let (py, statistic) = (selection.py(), statistic(selection)?);
        let (selection, chosen) = (request(selection)?, self.0.clone());
        compute(py, move |caller| {
            let inner = lookup::in_doubles(&chosen, selection, &*caller.bar("computing")?)?;
            Ok(Distribution { inner, statistic, chosen })
        })
    }

    fn rational(&self, selection: &Bound<'_, PyDict>) -> PyResult<RationalDistribution> {
        let (statistic, chosen) = (statistic(selection)?, self.0.clone());
        compute(selection.py(), move |_| {
            lookup::in_fractions(&chosen, statistic).map(RationalDistribution)
        })
    }

    fn mean(&self, selection: &Bound<'_, PyDict>) -> PyResult<f64> {
        let (py, selection, chosen) = (selection.py(), request(selection)?, self.0.clone());
        compute(py, move |caller| lookup::mean(&chosen, selection, &*caller.bar("computing")?))
    }
}
