//! Starts writes, and runs those that take no records.

use std::sync::{Arc, Mutex, PoisonError};

use linprobe_dataset::{Error, Operation, internal::Job};
use linprobe_reports::{Failure, FrontEnd, Reporter, Stage};

use super::{
    failure,
    period::Period,
    reports::{Committed, Swept},
    settings::WriteSettings,
};
use crate::{path_or_url::PathOrUrl, unwinding::unwinding};

#[derive(Clone)]
pub struct Writer {
    writer: linprobe_dataset::Writer,
    pub(super) location: PathOrUrl,
    pub(super) settings: WriteSettings,
    /// That of the stage which is running, if any.
    reporter: Arc<Mutex<Option<Reporter>>>,
}

impl Writer {
    pub fn open(location: &PathOrUrl, settings: WriteSettings) -> Result<Self, Failure> {
        let reporter = Arc::new(Mutex::new(None::<Reporter>));
        let current = reporter.clone();
        let report = move |share| {
            current
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .iter()
                .try_for_each(|it| it(share))
        };
        let writer =
            settings.options().progress(unwinding(Box::new(report))).open(location.as_os_str());
        let writer = writer.map_err(|error| failure::of(error, "write", location))?;
        Ok(Self { writer, location: location.clone(), settings, reporter })
    }

    pub fn failure(&self, error: Error) -> Failure {
        failure::of(error, "write", &self.location)
    }

    /// Shows the progress of writing files, and lets the front end cancel it.
    pub fn watch(&self, front: &dyn FrontEnd) -> Result<Box<dyn Stage>, Failure> {
        let stage = front.bar("writing")?;
        *self.reporter.lock().unwrap_or_else(PoisonError::into_inner) = Some(stage.reporter());
        Ok(stage)
    }

    pub fn start(&self, operation: Operation) -> Result<Job, Failure> {
        self.writer.start(operation).map_err(|error| self.failure(error))
    }

    pub fn resume(&self, saved: &str) -> Result<Job, Failure> {
        self.writer.resume(saved).map_err(|error| self.failure(error))
    }

    pub fn rollback(&self, version: u64) -> Result<Committed, Failure> {
        self.writer.rollback(version).map(Committed::of).map_err(|error| self.failure(error))
    }

    pub fn compact(&self, front: &dyn FrontEnd) -> Result<Committed, Failure> {
        let _stage = self.watch(front)?;
        self.writer.compact().map(Committed::of).map_err(|error| self.failure(error))
    }

    pub fn vacuum(&self, front: &dyn FrontEnd) -> Result<Swept, Failure> {
        let (_stage, Period(period)) =
            (front.spinner("vacuuming")?, self.settings.older_than.unwrap_or(Period::WEEK));
        let is_dry_run = self.settings.dry_run;
        let swept = if is_dry_run {
            self.writer.vacuum_dry_run(period)
        } else {
            self.writer.vacuum(period)
        };
        swept.map(|it| Swept::new(&it, is_dry_run)).map_err(|error| self.failure(error))
    }
}
