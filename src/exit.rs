//! Maps the outcome of a run to its exit code.

use linprobe_reports::{Failure, Fault};

/// A run that did its work.
#[derive(Debug, Clone, Copy)]
pub enum Answer {
    Done,
    /// The answer is no, such as a hash that is worse than random.
    Negative,
}

pub fn code(outcome: &Result<Answer, Failure>) -> u8 {
    match outcome.as_ref().map_err(|failure| failure.fault) {
        Ok(Answer::Done) => 0,
        Ok(Answer::Negative) | Err(Fault::Negative) => 1,
        Err(Fault::Input) => 2,
        Err(Fault::Io(_) | Fault::Damage | Fault::Replaced | Fault::Cancelled) => 3,
    }
}
