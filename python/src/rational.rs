//! The native half of `linprobe.RationalDistribution`.

use linprobe_model::{Error, Rational};
use pyo3::prelude::*;

use crate::errors::raised;

/// A numerator and a denominator, signed and with their lowest bytes first. Python refuses to read
/// as many decimal digits as they may have.
type Fraction = (Vec<u8>, Vec<u8>);

#[pyclass(frozen, module = "linprobe._native")]
pub struct RationalDistribution(pub linprobe_model::RationalDistribution);

#[pymethods]
impl RationalDistribution {
    #[getter]
    fn max(&self) -> u64 {
        self.0.max()
    }

    fn evaluate(&self, py: Python<'_>, name: &str, k: u64) -> Fraction {
        py.detach(|| match name {
            "pmf" => self.0.pmf(k),
            "cdf" => self.0.cdf(k),
            _ => self.0.sf(k),
        })
        .to_le_bytes()
    }

    fn invert(&self, py: Python<'_>, is_tail: bool, level: Fraction) -> PyResult<u64> {
        let invert = || -> Result<u64, Error> {
            let level = Rational::from_le_bytes(&level.0, &level.1)?;
            if is_tail { self.0.isf(&level) } else { self.0.quantile(&level) }
        };
        py.detach(invert).map_err(|error| raised(error.into()))
    }

    fn mean(&self, py: Python<'_>) -> Fraction {
        py.detach(|| self.0.mean()).to_le_bytes()
    }

    fn variance(&self, py: Python<'_>) -> Fraction {
        py.detach(|| self.0.variance()).to_le_bytes()
    }
}
