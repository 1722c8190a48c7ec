//! The file that a build replaces, whole or not at all.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    path::{self, Path, PathBuf},
};

use super::{access, draft::Draft};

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

    pub fn draft(&self) -> io::Result<Draft> {
        Draft::new(self.folder(), !matches!(self, Self::Path(path) if !path.exists()))
    }

    /// After an error the old file is still there. Whatever fails without stopping the draft from
    /// taking its place is told to `note`.
    pub fn replace_with(&self, draft: Draft, mut note: impl FnMut(&str)) -> io::Result<()> {
        let Self::Path(path) = self else {
            return Err(io::Error::other("this builder is for an upload, which must finish it"));
        };
        let losses = access::copy(path, draft.file())?;
        let file = draft.file().try_clone()?;
        // On Windows only the standard library's rename can replace a file that is open.
        let named = draft.into_synced_path(self.folder())?.keep()?;
        fs::rename(&named, path).inspect_err(|_| drop(fs::remove_file(&named)))?;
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
