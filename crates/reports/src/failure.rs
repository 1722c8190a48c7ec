//! Why a question has no answer.

use std::{
    fmt::{self, Display},
    io::ErrorKind,
    path::Path,
};

/// The kinds of failure that a front tells apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// What was asked for cannot be had, such as a table within a budget.
    Negative,
    /// Bad usage or input, or a request outside the stated limits.
    Input,
    /// Reading or writing failed.
    Io(ErrorKind),
    /// A hash file is not as it was written.
    Damage,
}

#[derive(Debug)]
pub struct Failure {
    pub fault: Fault,
    message: String,
}

impl Failure {
    pub fn new(fault: Fault, message: impl Display) -> Self {
        Self { fault, message: message.to_string() }
    }

    pub fn input(message: impl Display) -> Self {
        Self::new(Fault::Input, message)
    }

    pub fn negative(message: impl Display) -> Self {
        Self::new(Fault::Negative, message)
    }

    pub fn io(message: impl Display) -> Self {
        Self::new(Fault::Io(ErrorKind::Other), message)
    }

    pub fn unwritable(path: &Path, cause: impl Display) -> Self {
        Self::io(format!("cannot write '{}': {cause}", path.display()))
    }

    pub fn with_advice(self, advice: &str) -> Self {
        Self::new(self.fault, format!("{self}; {advice}"))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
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
