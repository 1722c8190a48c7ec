//! The file that a build replaces, whole or not at all.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    path::{self, Path, PathBuf},
};

use tempfile::NamedTempFile;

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

    /// A new file beside the target, which is removed when dropped.
    pub fn draft(&self) -> io::Result<NamedTempFile> {
        let mut options = tempfile::Builder::new();
        options.prefix(".linprobe-").suffix(".tmp");
        // No more may read the draft than may read the old file, or else any new one.
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            let mode =
                fs::metadata(&self.0).map_or(0o666, |old| old.permissions().mode() & 0o777 | 0o600);
            options.permissions(PermissionsExt::from_mode(mode));
        }
        options.tempfile_in(self.folder())
    }

    pub fn replace_with(&self, draft: NamedTempFile) -> io::Result<()> {
        if let Ok(old) = fs::metadata(&self.0) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft.persist(&self.0)?;
        // Elsewhere a folder cannot be opened, and the rename is as lasting as it can be made.
        if cfg!(unix) { File::open(self.folder())?.sync_all() } else { Ok(()) }
    }
}
