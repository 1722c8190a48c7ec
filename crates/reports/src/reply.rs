//! What a verb with a page gives back.

use crate::{Failure, show::page::Page};

type Draw<R> = Box<dyn Fn(&R) -> Result<Page, Failure> + Send + Sync>;

pub struct Reply<R> {
    pub report: R,
    /// What the report says in words, and its JSON and CSV cannot.
    pub caveats: Vec<String>,
    draw: Draw<R>,
}

impl<R> Reply<R> {
    pub(crate) fn new(
        report: R,
        caveats: Vec<String>,
        draw: impl Fn(&R) -> Result<Page, Failure> + Send + Sync + 'static,
    ) -> Self {
        Self { report, caveats, draw: Box::new(draw) }
    }

    /// It is drawn only now, since its curves can take longer than the answer did.
    pub fn page(&self) -> Result<Page, Failure> {
        (self.draw)(&self.report)
    }
}
