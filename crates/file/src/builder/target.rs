//! The file that a build replaces, whole or not at all.

use std::{
    fs::{self, File, Permissions},
    io::{self, ErrorKind},
    path::{self, Path, PathBuf},
};

use super::draft::Draft;

#[derive(Debug)]
pub(super) struct Target(PathBuf);

impl Target {
    /// A link is followed, so that it still leads to the file afterwards.
    pub fn new(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(old) if old.is_file() => fs::canonicalize(path).map(Self),
            Ok(_) => Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file")),
            Err(error) if error.kind() == ErrorKind::NotFound => match fs::read_link(path) {
                Ok(missing) => Self::new(&path.with_file_name("").join(missing)),
                Err(_) => path::absolute(path).map(Self),
            },
            Err(error) => Err(error),
        }
    }

    pub fn folder(&self) -> &Path {
        self.0.parent().unwrap_or(&self.0)
    }

    pub fn draft(&self) -> io::Result<Draft> {
        Draft::new(self.folder(), self.permissions())
    }

    pub fn replace_with(&self, draft: Draft) -> io::Result<()> {
        if let Some(old) = self.permissions() {
            draft.file().set_permissions(old)?;
        }
        draft.into_synced_path(self.folder())?.persist(&self.0)?;
        // Elsewhere a folder cannot be opened, and the rename is as lasting as it can be made.
        if cfg!(unix) { File::open(self.folder())?.sync_all() } else { Ok(()) }
    }

    fn permissions(&self) -> Option<Permissions> {
        fs::metadata(&self.0).ok().map(|old| old.permissions())
    }
}
