//! A verb's result, together with the means to draw its full report.

use crate::{Failure, Message, show::Document};

type Draw<R> = Box<dyn Fn(&R) -> Result<Document, Failure> + Send + Sync>;

pub struct Reply<R> {
    pub report: R,
    /// Warnings that the report gives in words, and that its JSON and CSV have no field for.
    pub caveats: Vec<Message>,
    draw: Draw<R>,
}

impl<R> Reply<R> {
    pub(crate) fn new(
        report: R,
        caveats: Vec<Message>,
        draw: impl Fn(&R) -> Result<Document, Failure> + Send + Sync + 'static,
    ) -> Self {
        Self { report, caveats, draw: Box::new(draw) }
    }

    /// The full report, with figures. It is computed on demand, since its curves can take longer
    /// than the answer did.
    pub fn page(&self) -> Result<Document, Failure> {
        (self.draw)(&self.report)
    }
}
