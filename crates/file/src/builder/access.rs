//! Copies the owner, group, permissions and access control list (ACL) of the old file to the new
//! one.

use std::{
    fs::{self, File},
    io,
    path::Path,
};

/// Returns a sentence for each thing that could not be kept. Then nobody gains a right either.
#[cfg(unix)]
pub(super) fn copy(old_path: &Path, new: &File) -> io::Result<Vec<String>> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let Ok(old) = fs::metadata(old_path) else { return Ok(Vec::new()) };
    let (now, mut losses, mut mode) = (new.metadata()?, Vec::new(), old.mode() & 0o7777);
    let mut is_same_group = true;
    if old.gid() != now.gid()
        && let Err(error) = fchown(new, None, Some(old.gid()))
    {
        losses.push(format!(
            "the old file's group, {}, could not be kept: {error}; the new file has the group {}, \
             with only the rights that everyone has",
            old.gid(),
            now.gid()
        ));
        (is_same_group, mode) = (false, mode & !0o2000);
    }

    // With an ACL the group's bits are a mask on its entries, and without one they are rights.
    let has_acl = acl::copy(old_path, new, is_same_group, mode);
    if let Err(error) = &has_acl {
        losses.push(format!(
            "the old file's ACL could not be kept: {error}; the new file's group has only the \
             rights that everyone has"
        ));
    }
    if !has_acl.is_ok_and(|has_acl| has_acl || is_same_group) {
        mode &= !0o070 | (mode & 0o007) << 3;
    }
    new.set_permissions(PermissionsExt::from_mode(mode & 0o777))?;

    // The owner comes last, since a file that is given away may no longer be changed.
    if old.uid() != now.uid()
        && let Err(error) = fchown(new, Some(old.uid()), None)
    {
        losses.push(format!(
            "the old file's owner, user {}, could not be kept: {error}; the new file belongs to \
             user {}",
            old.uid(),
            now.uid()
        ));
        mode &= !0o4000;
    }
    if mode > 0o777 {
        new.set_permissions(PermissionsExt::from_mode(mode))?;
    }
    Ok(losses)
}

#[cfg(not(unix))]
pub(super) fn copy(old_path: &Path, new: &File) -> io::Result<Vec<String>> {
    if let Ok(old) = fs::metadata(old_path) {
        new.set_permissions(old.permissions())?;
    }
    Ok(Vec::new())
}

#[cfg(target_os = "linux")]
mod acl {
    use std::{fs::File, io, path::Path};

    use rustix::{
        fs::{XattrFlags, fremovexattr, fsetxattr, getxattr},
        io::Errno,
    };

    const POSIX: &str = "system.posix_acl_access";

    /// They too decide who may read a file: on NFS 4, and under SELinux.
    const OTHERS: [&str; 2] = ["system.nfs4_acl", "security.selinux"];

    /// After a version of four bytes, an entry has two for its kind, two for rights and four more.
    const OWNING_GROUP: [u8; 2] = [4, 0];

    /// Returns whether there is a POSIX ACL. Another group gets only the rights that `mode` gives
    /// everyone.
    pub fn copy(old: &Path, new: &File, is_same_group: bool, mode: u32) -> io::Result<bool> {
        // The folder may have given it one that the old file does not have.
        absent_is_none(fremovexattr(new, POSIX))?;
        for name in OTHERS {
            if let Some(value) = read(|buffer| getxattr(old, name, buffer))?
                && read(|buffer| rustix::fs::fgetxattr(new, name, buffer))?.as_ref() != Some(&value)
            {
                fsetxattr(new, name, &value, XattrFlags::empty())?;
            }
        }
        let Some(mut acl) = read(|buffer| getxattr(old, POSIX, buffer))? else { return Ok(false) };
        for entry in acl.get_mut(4..).unwrap_or_default().chunks_exact_mut(8) {
            if entry.starts_with(&OWNING_GROUP) && !is_same_group {
                entry[2] &= mode as u8 & 0o7;
            }
        }
        fsetxattr(new, POSIX, &acl, XattrFlags::empty())?;
        Ok(true)
    }

    fn read(get: impl FnOnce(&mut [u8]) -> Result<usize, Errno>) -> io::Result<Option<Vec<u8>>> {
        const LONGEST_ATTRIBUTE: usize = 1 << 16;
        let mut value = vec![0; LONGEST_ATTRIBUTE];
        Ok(absent_is_none(get(&mut value))?.map(|length| value[..length].to_vec()))
    }

    fn absent_is_none<T>(result: Result<T, Errno>) -> io::Result<Option<T>> {
        match result {
            Err(Errno::NODATA | Errno::NOTSUP) => Ok(None),
            other => Ok(Some(other?)),
        }
    }
}

/// Other systems keep theirs where the standard library does not reach.
#[cfg(all(unix, not(target_os = "linux")))]
mod acl {
    use std::{fs::File, io, path::Path};

    pub fn copy(_old: &Path, _new: &File, _is_same_group: bool, _mode: u32) -> io::Result<bool> {
        Ok(false)
    }
}
