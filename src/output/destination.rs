//! A file that a flag asks for: checked before the work, and replaced whole or not at all.

use std::{
    env,
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::{page::Page, progress::Progress};
use crate::failure::Failure;

pub struct Destination {
    flag: &'static str,
    path: PathBuf,
}

impl Destination {
    /// Fails if `path` could not be written now. Leaves nothing behind.
    pub fn check(flag: &'static str, path: &Path) -> Result<Self, Failure> {
        let destination = Self { flag, path: path.to_owned() };
        if path.as_os_str() == "-" || destination.is_one_of([Handle::stdout()]) {
            return Err(Failure::input(format!(
                "{flag} needs a file of its own, since the results go to stdout"
            )));
        }
        destination.rehearse().map_err(|error| destination.failure(&error))?;
        Ok(destination)
    }

    /// Fails if the file is also stdin, or is named elsewhere on the command line.
    pub fn check_is_no_input(&self) -> Result<(), Failure> {
        let words = env::args_os().zip(env::args_os().skip(1));
        let others = words.filter(|(before, _)| before != self.flag).map(|(_, word)| word);
        // Opening a pipe to identify it would disturb its writer.
        let files = others.filter(|word| Path::new(word).is_file()).map(Handle::from_path);
        if self.is_one_of(files.chain([Handle::stdin()])) {
            let (flag, path) = (self.flag, self.path.display());
            return Err(Failure::input(format!(
                "{flag} '{path}' would overwrite the input; choose another name"
            )));
        }
        Ok(())
    }

    pub fn write(&self, contents: &str) -> Result<(), Failure> {
        self.replace(contents).map_err(|error| self.failure(&error))
    }

    /// Shows progress while `draw` works.
    pub fn write_page(&self, draw: impl FnOnce() -> Result<Page, Failure>) -> Result<(), Failure> {
        let _progress = Progress::spinner("drawing the report");
        self.write(&draw()?.to_string())
    }

    fn is_one_of(&self, files: impl IntoIterator<Item = io::Result<Handle>>) -> bool {
        self.path.is_file()
            && Handle::from_path(&self.path)
                .is_ok_and(|own| files.into_iter().flatten().any(|file| file == own))
    }

    /// A device or a pipe must be written to, not replaced.
    fn is_stream(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|it| !it.is_file() && !it.is_dir())
    }

    fn rehearse(&self) -> io::Result<()> {
        if self.is_stream() {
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
        if self.is_stream() {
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

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::io(format!("cannot write '{}': {error}", self.path.display()))
    }
}

/// With the permissions of any new file, where a temporary one would be private.
fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(Path::new(""));
    tempfile::Builder::new().prefix(".linprobe-").make_in(folder, |path| File::create_new(path))
}
