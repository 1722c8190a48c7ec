//! What the user sees while input is read.

use std::{
    io::{self, IsTerminal},
    path::Path,
};

use super::records::Source;
use crate::{
    failure::Failure,
    output::{self, progress::Progress},
    paths,
};

/// Opens `path`, and shows how far it has been read until the progress is dropped.
pub fn open(path: &Path) -> Result<(Source, Progress), Failure> {
    let size = paths::size_of_input(path);
    let progress = match size {
        Some(_) => Progress::bar("reading"),
        None if paths::is_dash(path) && note_if_typed() => Progress::hidden(),
        None => Progress::spinner("reading"),
    };
    let report = progress.reporter();
    let tell = move |read| size.into_iter().for_each(|size| report(read as f64 / size as f64));
    Ok((Source::open(path, tell)?, progress))
}

/// Whoever forgot a file or a pipe would take the wait for a hang. Tells whether stdin is typed.
pub fn note_if_typed() -> bool {
    let is_typed = io::stdin().is_terminal();
    if is_typed {
        output::note("reading what you type; end it with Ctrl-D, or quit with Ctrl-C");
    }
    is_typed
}
