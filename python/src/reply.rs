//! A verb's result as JSON, as text and as HTML.

use std::sync::Arc;

use linprobe_reports::{
    Failure, Spelling,
    show::{self, Document, Format, Report},
};
use pyo3::prelude::*;

use crate::work;

type Draw = Arc<dyn Fn() -> Result<Document, Failure> + Send + Sync>;

#[pyclass(frozen, module = "linprobe._native")]
pub struct Reply {
    #[pyo3(get)]
    json: String,
    #[pyo3(get)]
    text: String,
    draw: Option<Draw>,
}

impl Reply {
    pub fn without_page(report: &impl Report) -> Result<Self, Failure> {
        let written = |format| {
            let mut bytes = Vec::new();
            show::write(report, format, Spelling::Python, &mut bytes).map_err(Failure::io)?;
            String::from_utf8(bytes).map_err(Failure::io)
        };
        Ok(Self { json: written(Format::Json)?, text: written(Format::Table)?, draw: None })
    }

    pub fn of<R: Report + Send + Sync + 'static>(
        reply: linprobe_reports::Reply<R>,
    ) -> Result<Self, Failure> {
        let plain = Self::without_page(&reply.report)?;
        Ok(Self { draw: Some(Arc::new(move || reply.page())), ..plain })
    }
}

#[pymethods]
impl Reply {
    /// The page as an element and as a file, which names the `call`.
    fn pages(&self, py: Python<'_>, call: String) -> PyResult<Option<(String, String)>> {
        let Some(draw) = self.draw.clone() else { return Ok(None) };
        work::compute(py, move |_| {
            draw().map(|page| {
                Some((
                    page.to_html_element(Spelling::Python),
                    page.to_html_file(Spelling::Python, &call),
                ))
            })
        })
    }
}
