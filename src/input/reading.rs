//! Opens an input file, and shows progress while it is read.

use std::{
    fs::File,
    io::{self, IsTerminal, Read},
    path::Path,
};

use linprobe_records::{Error, Source};
use linprobe_reports::Failure;
use linprobe_store::url;

use crate::{
    output::{self, progress::Progress},
    paths,
};

/// Opens `path`, and shows how far it has been read until the progress is dropped.
pub fn open(path: &Path) -> Result<(Source<'static>, Progress), Failure> {
    if path.to_str().and_then(url::past_scheme).is_some() && !path.exists() {
        let cause = "is a URL, and only a hash file is read from one; pipe it in through curl";
        return Err(Failure::input(format!("{} {cause}", name_of(path))));
    }
    let size = paths::size_of_input(path);
    let progress = match size {
        Some(_) => Progress::bar("reading"),
        None if paths::is_dash(path) && note_if_typed() => Progress::hidden(),
        None => Progress::spinner("reading"),
    };
    let report = progress.reporter();
    let tell = move |read| size.into_iter().for_each(|size| report(read as f64 / size as f64));
    let open = || {
        let bytes: Box<dyn Read> = match paths::is_dash(path) {
            true => Box::new(io::stdin().lock()),
            false => Box::new(File::open(path)?),
        };
        Source::new(Watched { bytes, passed: 0, tell })
    };
    Ok((open().map_err(|error| failure(&name_of(path), &error))?, progress))
}

/// What messages call the file.
pub fn name_of(path: &Path) -> String {
    if paths::is_dash(path) { "stdin".to_owned() } else { format!("'{}'", path.display()) }
}

pub fn failure(file: &str, error: &Error) -> Failure {
    match error {
        Error::Io(_) => Failure::io(error.message(file)),
        Error::Input { .. } => Failure::input(error.message(file)),
    }
}

/// Tells how many bytes have passed so far.
struct Watched<F> {
    bytes: Box<dyn Read>,
    passed: u64,
    tell: F,
}

impl<F: FnMut(u64)> Read for Watched<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.bytes.read(buffer)?;
        self.passed += length as u64;
        (self.tell)(self.passed);
        Ok(length)
    }
}

/// Returns whether stdin is a terminal, and if so says that we are waiting, which could look like a hang.
pub fn note_if_typed() -> bool {
    let is_typed = io::stdin().is_terminal();
    if is_typed {
        output::note("reading what you type; end it with Ctrl-D, or quit with Ctrl-C");
    }
    is_typed
}
