//! The temporary file that the new hash file is written to until it is complete.

use std::{fs::File, io, path::Path};

use tempfile::TempPath;

/// It is removed when dropped.
pub(super) enum Draft {
    Named(File, TempPath),
    /// This kind also vanishes if the process is killed.
    #[cfg(target_os = "linux")]
    Unnamed(File),
}

impl Draft {
    /// One that `is_private` is so until it is given the rights of the file that it replaces.
    pub fn new(folder: &Path, is_private: bool) -> io::Result<Self> {
        let mode = if is_private { 0o600 } else { 0o666 };
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder, mode) {
            return Ok(Self::Unnamed(file));
        }
        Self::named(folder, mode)
    }

    #[cfg_attr(not(unix), allow(unused_mut, unused_variables))]
    fn named(folder: &Path, mode: u32) -> io::Result<Self> {
        let mut names = names();
        #[cfg(unix)]
        names.permissions(std::os::unix::fs::PermissionsExt::from_mode(mode));
        let (file, path) = names.tempfile_in(folder)?.into_parts();
        Ok(Self::Named(file, path))
    }

    pub fn file(&self) -> &File {
        match self {
            Self::Named(file, _) => file,
            #[cfg(target_os = "linux")]
            Self::Unnamed(file) => file,
        }
    }

    /// Syncs it, and gives its name in the `folder` where it was made.
    #[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
    pub fn into_synced_path(self, folder: &Path) -> io::Result<TempPath> {
        self.file().sync_all()?;
        match self {
            Self::Named(_, path) => Ok(path),
            #[cfg(target_os = "linux")]
            Self::Unnamed(file) => {
                let named = names().make_in(folder, |path| unnamed::link(&file, path))?;
                // The long sync is over before there is a name. This one is for the link alone.
                file.sync_all()?;
                Ok(named.into_temp_path())
            }
        }
    }
}

fn names() -> tempfile::Builder<'static, 'static> {
    let mut names = tempfile::Builder::new();
    names.prefix(".linprobe-").suffix(".tmp");
    names
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::{fs::File, io, os::fd::AsRawFd, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` if the file system has no such files, or /proc is not there to link one.
    pub fn create(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(mode)).ok()?);
        Path::new(&in_proc(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, in_proc(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn in_proc(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(test)]
mod tests {
    use std::{fs, io::Write};

    use super::*;

    #[test]
    fn either_kind_gets_a_name_and_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let kinds: [fn(&Path) -> _; 2] = [|it| Draft::new(it, true), |it| Draft::named(it, 0o600)];
        for new in kinds {
            drop(new(folder.path()).unwrap());
            let draft = new(folder.path()).unwrap();
            draft.file().write_all(b"whole").unwrap();
            assert_eq!(fs::read(draft.into_synced_path(folder.path()).unwrap()).unwrap(), b"whole");
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        }
    }
}
