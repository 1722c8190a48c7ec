//! Callbacks for progress, notes and cancellation.

use std::ops::ControlFlow;

use crate::{Cancelled, Message};

/// Receives the share of a stage that is done, from 0 to 1. An error stops the work.
pub type Reporter = Box<dyn Fn(f64) -> Result<(), Cancelled> + Send + Sync>;

/// What the command, Python or a web page provides to a running request.
pub trait FrontEnd: Sync {
    /// Reports a guess, or something that was left out. It is never called during a stage.
    fn note(&self, message: Message);

    /// Starts a stage that reports its progress.
    fn bar(&self, title: &str) -> Result<Box<dyn Stage>, Cancelled>;

    /// Starts a stage of unknown length. Its reporter is called with 0, so that it can cancel.
    fn spinner(&self, title: &str) -> Result<Box<dyn Stage>, Cancelled>;
}

/// One stage of the work, which ends when this value is dropped.
pub trait Stage {
    fn reporter(&self) -> Reporter;
}

/// A front end that shows nothing and never cancels.
pub struct Silent;

impl FrontEnd for Silent {
    fn note(&self, _: Message) {}

    fn bar(&self, _: &str) -> Result<Box<dyn Stage>, Cancelled> {
        Ok(Box::new(Self))
    }

    fn spinner(&self, _: &str) -> Result<Box<dyn Stage>, Cancelled> {
        Ok(Box::new(Self))
    }
}

impl Stage for Silent {
    fn reporter(&self) -> Reporter {
        Box::new(|_| Ok(()))
    }
}

/// Adapts the reporter of `stage` to the progress callbacks of the model and the simulator.
pub(crate) fn progress_of(
    stage: &dyn Stage,
) -> impl Fn(f64) -> ControlFlow<()> + Send + Sync + use<> {
    let report = stage.reporter();
    move |share| flow(report(share))
}

/// The same for work of unknown length, which only asks whether to go on.
pub(crate) fn check_of(stage: &dyn Stage) -> impl Fn() -> ControlFlow<()> + Send + Sync + use<> {
    let progress = progress_of(stage);
    move || progress(0.0)
}

pub(crate) fn flow(outcome: Result<(), Cancelled>) -> ControlFlow<()> {
    outcome.map_or(ControlFlow::Break(()), ControlFlow::Continue)
}
