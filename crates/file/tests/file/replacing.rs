//! A build takes the old file's place whole or not at all, and with its rights.

use std::fs;

use linprobe_file::{Builder, Reader};

#[test]
fn a_build_that_fails_or_is_dropped_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.lp");
    fs::write(&path, "old").unwrap();
    for finishes in [false, true] {
        let mut builder = Builder::create(&path).unwrap();
        (0..2).for_each(|_| builder.add(b"tw\nice\xff", b"").unwrap());
        if finishes {
            assert_eq!(
                builder.finish().unwrap_err().to_string(),
                r"the key 'tw\nice\xff' is repeated"
            );
        } else {
            drop(builder);
        }
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
    assert!(Builder::create(folder.path()).is_err() && Builder::create(path.join("x")).is_err());
}

#[test]
fn a_reader_keeps_its_file_through_a_rebuild() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a name in 中文.lp");
    let build = |value: &[u8]| {
        let mut builder = Builder::create(&path).unwrap();
        builder.add(b"key", value).unwrap();
        (builder.finish().is_ok(), Reader::open(&path).unwrap())
    };
    let ((_, old), (is_replaced, new)) = (build(b"old"), build(b"new"));
    // Windows before version 10 cannot replace a file that is open, and nor can Wine 8.
    assert!(is_replaced || cfg!(windows));
    let expected = [&b"old"[..], if is_replaced { b"new" } else { b"old" }];
    assert_eq!([&old, &new].map(|it| it.get(b"key").unwrap().unwrap()), expected);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

/// What is in the folder while the file is written is what a kill would leave there.
#[cfg(target_os = "linux")]
#[test]
fn a_build_has_no_named_file_until_it_is_whole() {
    use rustix::fs::{Mode, OFlags, open};

    let folder = tempfile::tempdir().unwrap();
    let has_unnamed_files = open(folder.path(), OFlags::TMPFILE | OFlags::RDWR, Mode::RWXU).is_ok();
    let mut builder = Builder::create(folder.path().join("test.lp")).unwrap();
    builder.add(b"long", &[7; 100_000]).unwrap();
    let mut names = Vec::new();
    builder.finish_with_progress(|_| names.push(fs::read_dir(&folder).unwrap().count())).unwrap();
    assert_eq!(names, [usize::from(!has_unnamed_files)]);
}

#[cfg(unix)]
#[test]
fn a_rebuilt_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [path, link] = ["file", "link"].map(|name| folder.path().join(name));
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, PermissionsExt::from_mode(0o440)).unwrap();
    symlink(&path, &link).unwrap();
    Builder::create(&link).unwrap().finish().unwrap();
    assert!(link.is_symlink() && Reader::open(&path).is_ok());
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o440);
}

#[cfg(unix)]
#[test]
fn a_link_to_a_file_that_is_yet_to_be_built_is_followed() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link");
    std::os::unix::fs::symlink("file", &link).unwrap();
    Builder::create(&link).unwrap().finish().unwrap();
    assert!(link.is_symlink() && Reader::open(folder.path().join("file")).is_ok());
}

/// In the form that Linux stores, one that lets user 4242 read, and the file's own group not.
#[cfg(target_os = "linux")]
fn acl() -> Vec<u8> {
    let entry =
        |(kind, rights, id): (u8, u8, u32)| [[kind, 0, rights, 0], id.to_le_bytes()].concat();
    let entries = [(1, 6, !0), (2, 4, 4242), (4, 0, !0), (16, 4, !0), (32, 0, !0)];
    [vec![2, 0, 0, 0], entries.map(entry).concat()].concat()
}

#[cfg(target_os = "linux")]
#[test]
fn a_rebuilt_file_keeps_its_acl_and_gains_none() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    let folder = tempfile::tempdir().unwrap();
    let [with, without] = ["with", "without"].map(|name| folder.path().join(name));
    [&with, &without].iter().for_each(|path| fs::write(path, "old").unwrap());
    if setxattr(&with, "system.posix_acl_access", &acl(), XattrFlags::empty()).is_err() {
        return crate::skip::unsupported_platform("this file system has no ACLs");
    }
    setxattr(folder.path(), "system.posix_acl_default", &acl(), XattrFlags::empty()).unwrap();
    for (path, expected) in [(with, Some(acl())), (without, None)] {
        let before = fs::metadata(&path).unwrap().permissions();
        Builder::create(&path).unwrap().finish_with_notes(drop, |note| panic!("{note}")).unwrap();
        let mut found = [0; 100];
        let length = getxattr(&path, "system.posix_acl_access", &mut found).ok();
        assert_eq!(length.map(|length| found[..length].to_vec()), expected);
        assert_eq!(fs::metadata(&path).unwrap().permissions(), before);
    }
}
