//! The path that a build replaces atomically.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    path::{self, Path, PathBuf},
};

use super::{access, background::Fate, draft::Draft, lock::FolderLock};
use crate::{Error, Layout, reader::has_layout};

#[derive(Debug)]
pub(super) enum Target {
    Path(PathBuf),
    /// The file is written in this folder, and then handed over without a name.
    Unplaced(PathBuf),
}

impl Target {
    /// A link is followed, so that it still leads to the file afterwards.
    pub fn new(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(old) if old.is_file() => fs::canonicalize(path).map(Self::Path),
            Ok(_) => Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file")),
            Err(error) if error.kind() == ErrorKind::NotFound => match fs::read_link(path) {
                Ok(missing) => Self::new(&path.with_file_name("").join(missing)),
                Err(_) => path::absolute(path).map(Self::Path),
            },
            Err(error) => Err(error),
        }
    }

    pub fn folder(&self) -> &Path {
        match self {
            Self::Path(path) => path.parent().unwrap_or(path),
            Self::Unplaced(folder) => folder,
        }
    }

    pub fn fate(&self) -> Fate {
        if let Self::Path(_) = self { Fate::Synced } else { Fate::Deleted }
    }

    pub fn draft(&self) -> io::Result<Draft> {
        Draft::new(self.folder(), !matches!(self, Self::Path(path) if !path.exists()))
    }

    /// Puts the draft in place, provided that the file there is the `expected` one, if any is. After
    /// an error the old file is still there. Problems that do not stop the commit go to `note`.
    pub fn replace_with(
        &self,
        draft: Draft,
        expected: Option<&Layout>,
        mut note: impl FnMut(&str),
    ) -> Result<(), Error> {
        let Self::Path(path) = self else {
            let cause = "this builder belongs to an upload, so finish it through the upload";
            return Err(io::Error::other(cause).into());
        };
        let mut losses = access::copy(path, draft.file())?;
        let file = draft.file().try_clone()?;
        let named = draft.into_synced_path(self.folder())?;

        // A plain build takes the lock too, or an update could overwrite it just after its check.
        let lock = FolderLock::take(self.folder());
        if let Some(layout) = expected {
            match &lock {
                Err(error) if error.kind() == ErrorKind::Unsupported => losses.push(format!(
                    "this file system has no locks ({error}), so an update that was committed at \
                     the same instant could have been lost"
                )),
                Err(error) => return Err(io::Error::new(error.kind(), error.to_string()).into()),
                Ok(_) => {}
            }
            if !has_layout(path, layout)? {
                return Err(Error::Conflict);
            }
        }
        // On Windows only the standard library's rename can replace a file that is open.
        let named = named.keep().map_err(io::Error::from)?;
        fs::rename(&named, path).inspect_err(|_| drop(fs::remove_file(&named)))?;
        drop(lock);

        losses.iter().for_each(|loss| note(loss));
        if let Err(error) = sync_name(self.folder(), &file) {
            note(&format!(
                "the new file is in place, but its folder could not be synced, so a crash may \
                 still undo that: {error}"
            ));
        }
        Ok(())
    }
}

#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn sync_name(folder: &Path, file: &File) -> io::Result<()> {
    match File::open(folder) {
        // Elsewhere a folder cannot be synced, and the rename is as lasting as it can be made.
        _ if cfg!(not(unix)) => Ok(()),
        Ok(folder) => folder.sync_all(),
        // A folder may be written to and yet not opened. Its whole file system can be synced.
        #[cfg(target_os = "linux")]
        Err(_) => Ok(rustix::fs::syncfs(file)?),
        #[cfg(not(target_os = "linux"))]
        Err(error) => Err(error),
    }
}
