//! An output file such as a report. It is checked before the work, and replaced atomically.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use linprobe_reports::{Failure, Spelling, show::Document};
use tempfile::NamedTempFile;

use super::{command_line, progress::Progress};
use crate::paths;

pub struct Destination {
    flag: &'static str,
    path: PathBuf,
}

impl Destination {
    /// Fails if `path` could not be written now. Leaves nothing behind.
    pub fn check(flag: &'static str, path: &Path) -> Result<Self, Failure> {
        let destination = Self { flag, path: path.to_owned() };
        if paths::is_stdout(path) {
            return Err(Failure::input(format!(
                "{flag} needs a file of its own, since the results go to stdout"
            )));
        }
        destination.rehearse().map_err(|error| Failure::unwritable(path, error))?;
        Ok(destination)
    }

    pub fn check_is_not(&self, input: &Path) -> Result<(), Failure> {
        if paths::is_input(&self.path, input) {
            let (flag, path) = (self.flag, self.path.display());
            return Err(Failure::input(format!(
                "{flag} '{path}' would overwrite the input; choose another name"
            )));
        }
        Ok(())
    }

    pub fn write(&self, contents: &str) -> Result<(), Failure> {
        self.replace(contents).map_err(|error| Failure::unwritable(&self.path, error))
    }

    /// Shows progress while `draw` works.
    pub fn write_page(
        &self,
        draw: impl FnOnce() -> Result<Document, Failure>,
    ) -> Result<(), Failure> {
        let _progress = Progress::spinner("drawing the report");
        self.write(&draw()?.to_html_file(Spelling::Command, command_line::of_this_run()))
    }

    fn rehearse(&self) -> io::Result<()> {
        if paths::is_stream(&self.path) {
            return Ok(());
        }
        if self.path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(ErrorKind::IsADirectory.into());
        }
        match File::options().write(true).open(&self.path) {
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            _ => draft_beside(&self.target()).map(drop),
        }
    }

    fn replace(&self, contents: &str) -> io::Result<()> {
        // A device or a pipe must be written to, not replaced.
        if paths::is_stream(&self.path) {
            return fs::write(&self.path, contents);
        }
        let target = self.target();
        let mut draft = draft_beside(&target)?;
        if let Ok(old) = fs::metadata(&target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file_mut().write_all(contents.as_bytes())?;
        draft.as_file().sync_all()?;
        draft.persist(target)?;
        Ok(())
    }

    /// A symbolic link stays, and the file that it points to is replaced.
    fn target(&self) -> PathBuf {
        fs::canonicalize(&self.path).unwrap_or_else(|_| self.path.clone())
    }
}

/// With the permissions of any new file, where a temporary one would be private.
fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(Path::new(""));
    tempfile::Builder::new().prefix(".linprobe-").make_in(folder, |path| File::create_new(path))
}
