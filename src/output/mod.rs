//! Results go to stdout, in the format asked for; notes and progress go to stderr.

pub mod answer;
pub mod bytes;
pub mod command_line;
pub mod destination;
pub mod json;
mod messages;
pub mod progress;
pub mod question;
pub mod records;

use std::io::{self, BufWriter, ErrorKind, Write};

use linprobe_reports::{
    Cancelled, Failure, FrontEnd, Message, Reply, Spelling, Stage,
    show::{self, Format, Report},
};

pub use self::messages::{error, note};
use self::{destination::Destination, progress::Progress};

pub struct Terminal;

impl FrontEnd for Terminal {
    fn note(&self, message: Message) {
        note(&message.spelled(Spelling::Command));
    }

    fn bar(&self, title: &str) -> Result<Box<dyn Stage>, Cancelled> {
        Ok(Box::new(Progress::bar(title)))
    }

    fn spinner(&self, title: &str) -> Result<Box<dyn Stage>, Cancelled> {
        Ok(Box::new(Progress::spinner(title)))
    }
}

/// Prints the results, and writes their page if there is a `destination` for it.
pub fn present(
    reply: &Reply<impl Report>,
    format: Format,
    destination: Option<Destination>,
) -> Result<(), Failure> {
    if !matches!(format, Format::Table) {
        reply.caveats.iter().for_each(|caveat| note(&caveat.spelled(Spelling::Command)));
    }
    print(&reply.report, format)?;
    destination.iter().try_for_each(|destination| destination.write_page(|| reply.page()))
}

pub fn print(report: &impl Report, format: Format) -> Result<(), Failure> {
    print_with(|out| show::write(report, format, Spelling::Command, out))
}

/// For results in a form of their own.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    finish(write(&mut out).and_then(|()| out.flush()))
}

/// A closed pipe is no failure: the reader has what it wanted.
pub fn finish(written: io::Result<()>) -> Result<(), Failure> {
    // Windows has a second code for it, to which the standard library gives no kind.
    const PIPE_NOT_CONNECTED: i32 = 233;
    let is_closed = |error: &io::Error| {
        error.kind() == ErrorKind::BrokenPipe
            || cfg!(windows) && error.raw_os_error() == Some(PIPE_NOT_CONNECTED)
    };
    match written {
        Err(error) if !is_closed(&error) => {
            Err(Failure::io(format!("cannot write the results: {error}")))
        }
        _ => Ok(()),
    }
}

/// Why work that both reads and prints has ended early.
pub enum Stop {
    Output(io::Error),
    Failed(Failure),
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl Stop {
    pub fn finish(result: Result<(), Self>) -> Result<(), Failure> {
        match result {
            Ok(()) => Ok(()),
            Err(Self::Output(error)) => finish(Err(error)),
            Err(Self::Failed(failure)) => Err(failure),
        }
    }
}
