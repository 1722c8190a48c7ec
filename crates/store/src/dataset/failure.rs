//! Turns a data set's errors into messages that name it.

use std::io::ErrorKind;

use linprobe_dataset::Error;
use linprobe_reports::{
    Failure, Fault, message,
    message::{parameter, switch},
    show::number::{counted, grouped},
};

use crate::path_or_url::PathOrUrl;

/// `verb` is what could not be done, such as "read".
pub fn of(error: Error, verb: &str, location: &PathOrUrl) -> Failure {
    let fault = match &error {
        Error::Io(cause)
            if cause.kind() == ErrorKind::InvalidInput && location.path().is_none() =>
        {
            Fault::Input
        }
        Error::Io(cause) => Fault::Io(cause.kind()),
        Error::NotFound => Fault::Io(ErrorKind::NotFound),
        Error::NotADataset | Error::Damaged { .. } => Fault::Damage,
        Error::Vacuumed { .. } | Error::Conflict { .. } => Fault::Replaced,
        Error::NewerFormat { .. } | Error::Unconfirmed { .. } => Fault::Io(ErrorKind::Other),
        _ => Fault::Input,
    };
    let failure = Failure::new(fault, format!("cannot {verb} {location}: {error}"));
    match error {
        Error::Budget(linprobe_file::Error::Model(cause)) => cause.into(),
        Error::Budget(cause) => Failure::negative(cause),
        Error::Unconditional { .. } => failure.with_advice(message!(
            "if nothing else writes to this data set at the same time, give {}",
            switch("single_writer")
        )),
        Error::TooFewRecords { records, minimum, .. } => Failure::input(message!(
            "the input has {}, but {} requires at least {}, so {} is left as it is",
            counted(records, "record"),
            parameter("min_records"),
            grouped(minimum),
            location
        )),
        Error::Io(cause) if cause.kind() == ErrorKind::OutOfMemory => {
            failure.with_advice(message!("try a lower {}", parameter("memory")))
        }
        _ => failure,
    }
}
