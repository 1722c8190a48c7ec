//! The error type of every request.

use std::{fmt::Display, io::ErrorKind, path::Path};

use linprobe_model::Error as ModelError;
use serde::Serialize;

use crate::{
    Message, Spelling, message,
    message::{call, setting},
};

/// The kind of a failure, which decides the exit code or the exception.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(tag = "fault", rename_all = "lowercase")]
pub enum Fault {
    /// The answer is no: for example, no table meets the budget.
    Negative,
    /// Bad usage or input, or a request outside the supported range.
    Input,
    /// Reading or writing failed.
    Io(#[serde(skip)] ErrorKind),
    /// A hash file is damaged.
    Damage,
    /// A file was replaced while it was being read.
    Replaced,
    /// The front end asked for the work to stop.
    Cancelled,
}

#[derive(Debug, Clone, Serialize)]
pub struct Failure {
    #[serde(flatten)]
    pub fault: Fault,
    /// The field of the request that is at fault, so that a form can show the message beside it.
    pub parameter: Option<String>,
    pub message: Message,
}

impl Failure {
    pub fn new(fault: Fault, message: impl Into<Message>) -> Self {
        Self { fault, parameter: None, message: message.into() }
    }

    pub fn input(message: impl Into<Message>) -> Self {
        Self::new(Fault::Input, message)
    }

    pub fn negative(message: impl Into<Message>) -> Self {
        Self::new(Fault::Negative, message)
    }

    pub fn io(message: impl Into<Message>) -> Self {
        Self::new(Fault::Io(ErrorKind::Other), message)
    }

    pub fn unwritable(path: &Path, cause: impl Display) -> Self {
        Self::io(format!("cannot write '{}': {cause}", path.display()))
    }

    /// Blames one field of the request.
    pub fn about(self, parameter: &str) -> Self {
        Self { parameter: Some(parameter.to_owned()), ..self }
    }

    /// Adds what the user can do about it.
    pub fn with_advice(self, advice: impl Into<Message>) -> Self {
        Self { message: message!("{}; {}", self.message, advice.into()), ..self }
    }

    pub fn spelled(&self, spelling: Spelling) -> String {
        self.message.spelled(spelling)
    }
}

/// The error with which a progress callback stops the work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cancelled;

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Self::new(Fault::Cancelled, "the work was cancelled")
    }
}

/// The figure, or `None` if the model does not have it. Only a cancellation is an error.
pub(crate) fn if_known<T>(figure: Result<T, ModelError>) -> Result<Option<T>, ModelError> {
    match figure {
        Err(ModelError::Cancelled) => Err(ModelError::Cancelled),
        _ => Ok(figure.ok()),
    }
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Self {
        let failure = Self::input(&error);
        match error {
            ModelError::Cancelled => Cancelled.into(),
            ModelError::BudgetUnmet { .. } => Self::negative(error),
            ModelError::OnlyMeanKnown => failure.about("policy").with_advice(message!(
                "{} measures the percentiles of a given table",
                call("simulate", [setting("policy", "lcfs")])
            )),
            ModelError::ZeroBucketSize | ModelError::BucketSizeOutOfReach { .. } => {
                failure.about("bucket_size")
            }
            ModelError::ZeroBuckets | ModelError::TooManySlots { .. } => failure.about("buckets"),
            ModelError::TooManyKeys { .. } => failure.about("keys"),
            ModelError::InvalidLoad { .. } | ModelError::LoadOutOfReach { .. } => {
                failure.about("load")
            }
            _ => failure,
        }
    }
}

impl From<linprobe_sim::Error> for Failure {
    fn from(error: linprobe_sim::Error) -> Self {
        match error {
            linprobe_sim::Error::Model(error) => error.into(),
            linprobe_sim::Error::NoTrials => Self::input(error).about("trials"),
            linprobe_sim::Error::NoKeys => Self::input(error).about("keys"),
            linprobe_sim::Error::OutOfMemory { .. } => Self::input(error).about("buckets"),
            linprobe_sim::Error::InvalidDesign { setting, .. } => Self::input(error).about(setting),
            _ => Self::input(error),
        }
    }
}
