//! How a run ends, and the exit code for each way.

use std::{fmt::Display, path::Path, process::ExitCode};

/// A run that did its work.
#[derive(Debug, Clone, Copy)]
pub enum Answer {
    Done,
    /// The answer is no, such as a hash that is worse than random.
    Negative,
}

impl Answer {
    pub fn exit_code(self) -> ExitCode {
        match self {
            Self::Done => ExitCode::SUCCESS,
            Self::Negative => ExitCode::from(1),
        }
    }
}

/// A run that could not.
#[derive(Debug)]
pub struct Failure {
    code: u8,
    message: String,
}

impl Failure {
    /// Bad usage or input, or a request outside the stated limits.
    pub fn input(message: impl Display) -> Self {
        Self { code: 2, message: message.to_string() }
    }

    /// What was asked for cannot be had, such as a table within a budget.
    pub fn negative(message: impl Display) -> Self {
        Self { code: 1, message: message.to_string() }
    }

    /// Reading or writing failed.
    pub fn io(message: impl Display) -> Self {
        Self { code: 3, message: message.to_string() }
    }

    pub fn unwritable(path: &Path, cause: impl Display) -> Self {
        Self::io(format!("cannot write '{}': {cause}", path.display()))
    }

    pub fn message(&self) -> &str {
        &self.message
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(self.code)
    }
}

impl From<linprobe_model::Error> for Failure {
    fn from(error: linprobe_model::Error) -> Self {
        match error {
            linprobe_model::Error::OnlyMeanKnown => Self::input(format!(
                "{error}; `linprobe simulate --policy lcfs` measures the tail of one table"
            )),
            linprobe_model::Error::BudgetUnmet { .. } => Self::negative(error),
            _ => Self::input(error),
        }
    }
}

impl From<linprobe_sim::Error> for Failure {
    fn from(error: linprobe_sim::Error) -> Self {
        Self::input(error)
    }
}
