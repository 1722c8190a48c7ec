//! Identifies the files that paths on the command line refer to.

use std::{fs, path::Path};

use same_file::Handle;

/// `-` is stdin where a file is read, and would be stdout where one is written.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A device or a pipe.
pub fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// The size of `input`, unless it is a pipe or a terminal.
pub fn size_of_input(input: &Path) -> Option<u64> {
    let metadata = identity_of_input(input)?.as_file().metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}

/// Whether writing `output` would replace `input`, under whatever names.
pub fn is_input(output: &Path, input: &Path) -> bool {
    identity(output).is_some_and(|own| identity_of_input(input) == Some(own))
}

/// Whether `output` is where the results go.
pub fn is_stdout(output: &Path) -> bool {
    is_dash(output) || identity(output).is_some_and(|own| Handle::stdout().ok() == Some(own))
}

/// Whether the results go to a regular file, and not to a terminal or another program.
pub fn is_stdout_saved() -> bool {
    Handle::stdout().and_then(|it| it.as_file().metadata()).is_ok_and(|it| it.is_file())
}

fn identity_of_input(input: &Path) -> Option<Handle> {
    if is_dash(input) { Handle::stdin().ok() } else { identity(input) }
}

/// Of a regular file only, since opening a pipe to identify it would disturb its writer.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}
