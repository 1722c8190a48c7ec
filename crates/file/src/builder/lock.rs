//! The lock that builders hold while they check a file's version and rename a new file over it.
//!
//! The lock is a separate, short-lived file in the target's folder. Locking the target itself would
//! block its readers on Windows, and would deadlock a script that runs `flock FILE linprobe ...`.

use std::{
    fs::File,
    io::{self, ErrorKind},
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

const NAME: &str = ".linprobe.lock";

/// The lock is held for one rename, so a holder that takes this long has been suspended.
const PATIENCE: Duration = Duration::from_secs(30);

/// It is released when dropped, and by the operating system if the process dies.
#[cfg_attr(windows, allow(dead_code))]
#[doc(hidden)]
pub struct FolderLock {
    file: File,
    path: PathBuf,
}

impl FolderLock {
    /// Fails with [`ErrorKind::Unsupported`] on a file system that has no locks.
    pub fn take(folder: &Path) -> io::Result<Self> {
        let (path, start) = (folder.join(NAME), Instant::now());
        let explained = |cause: io::Error| {
            io::Error::new(cause.kind(), format!("cannot lock '{}': {cause}", path.display()))
        };
        loop {
            if let Some(file) = try_lock(&path).map_err(explained)? {
                return Ok(Self { file, path });
            }
            if start.elapsed() > PATIENCE {
                let cause = format!("another process has held it for {} s", PATIENCE.as_secs());
                return Err(explained(io::Error::new(ErrorKind::TimedOut, cause)));
            }
            thread::sleep(Duration::from_millis(1));
        }
    }
}

#[cfg(unix)]
fn try_lock(path: &Path) -> io::Result<Option<File>> {
    use std::{
        fs::{self, TryLockError},
        os::unix::fs::MetadataExt,
    };

    // NFS locks only files that are open for writing, but another user's file may be read-only to us.
    let opened = File::create_new(path).or_else(|error| match error.kind() {
        ErrorKind::AlreadyExists => {
            File::options().write(true).open(path).or_else(|_| File::open(path))
        }
        _ => Err(error),
    });
    let file = match opened {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        opened => opened?,
    };
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Ok(None),
        Err(TryLockError::Error(cause)) => {
            drop(fs::remove_file(path));
            return Err(io::Error::new(ErrorKind::Unsupported, cause));
        }
    }
    // The last holder may have removed this file after we opened it.
    let (locked, named) = (file.metadata()?, fs::metadata(path));
    Ok(named.is_ok_and(|it| (it.dev(), it.ino()) == (locked.dev(), locked.ino())).then_some(file))
}

#[cfg(unix)]
impl Drop for FolderLock {
    fn drop(&mut self) {
        drop(std::fs::remove_file(&self.path));
        // Closing is not enough if the process has forked in the meantime.
        drop(self.file.unlock());
    }
}

/// A file that is opened without sharing is a lock, and Windows deletes it when it is closed.
#[cfg(windows)]
fn try_lock(path: &Path) -> io::Result<Option<File>> {
    use std::os::windows::fs::OpenOptionsExt;

    const DELETE_ON_CLOSE: u32 = 0x0400_0000;
    // The first is also the answer for a file that is being deleted.
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let mut options = File::options();
    options.write(true).create(true).truncate(false).share_mode(0).custom_flags(DELETE_ON_CLOSE);
    match options.open(path) {
        Err(error) if matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION)) => {
            Ok(None)
        }
        opened => opened.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

    use super::*;

    #[test]
    fn it_has_one_holder_at_a_time_and_leaves_no_file() {
        let (folder, is_held) = (tempfile::tempdir().unwrap(), AtomicBool::new(false));
        // As a killed process would leave it.
        File::create(folder.path().join(NAME)).unwrap();
        let contend = || {
            for _ in 0..200 {
                let _lock = FolderLock::take(folder.path()).unwrap();
                assert!(!is_held.swap(true, SeqCst));
                thread::yield_now();
                is_held.store(false, SeqCst);
            }
        };
        thread::scope(|scope| drop([(); 4].map(|()| scope.spawn(contend))));
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
    }
}
