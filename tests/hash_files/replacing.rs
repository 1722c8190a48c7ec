//! Which old files a build replaces, and what it keeps of them.

use super::*;

#[test]
fn only_a_hash_file_or_an_empty_one_is_replaced_without_force() {
    let folder = Folder::new();
    folder.write("part-2", "b\t2\n");
    folder.build("part-2", "");
    let whole = folder.read("out.lp");
    for verb in ["build part-1 part-2", "merge part-1 out.lp"] {
        let run = |flag| folder.run(&format!("file {verb} {flag}"), "");
        for data in [&b"a\t1\n"[..], b"\n", b"\x89PNG\r\n\x1a\n"] {
            folder.write("part-1", data);
            run("").assert_refused(2, &["'part-1'", "the output first", "--force"]);
            assert_eq!(folder.read("part-1"), data);
            assert!(run("--force").code == 0 && folder.read("part-1") == whole);
        }
        for old in [&[][..], &whole[..5], &whole[..5000], &[&whole[..8], b"damaged"].concat()] {
            folder.write("part-1", old);
            assert!(run("").code == 0 && folder.read("part-1") == whole);
        }
    }
    folder.run("file build part-2 part-2 --force", "").assert_refused(2, &["also the input"]);
}

#[cfg(target_os = "linux")]
mod rights {
    use std::{
        os::unix::{
            fs::{MetadataExt, PermissionsExt, chown},
            process::CommandExt,
        },
        process::Command,
    };

    use super::*;
    use crate::common::{Run, skip};

    const NOBODY: u32 = 65_534;

    fn is_root(folder: &Folder) -> bool {
        folder.shell("id -u").stdout == "0\n"
    }

    fn set_mode(folder: &Folder, name: &str, mode: u32) {
        fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }

    /// Builds `out.lp` as a user whom permissions bind.
    fn build_unprivileged(folder: &Folder) -> Run {
        let (shared, own) = (Folder::new(), env!("CARGO_BIN_EXE_linprobe"));
        shared.write("in.tsv", "new\t1\n");
        set_mode(&shared, "in.tsv", 0o644);
        set_mode(&shared, "", 0o755);
        // That user may not reach the build's folder. Another process makes the copy, since a file
        // that one of these threads has had open for writing may refuse to run.
        assert_eq!(shared.shell(&format!("ln '{own}' . || cp '{own}' .")).code, 0);
        let mut command = Command::new(shared.path("linprobe"));
        command.args(["file", "build"]).args([folder.path("out.lp"), shared.path("in.tsv")]);
        if is_root(folder) {
            command.uid(NOBODY).gid(NOBODY);
        }
        command.output().unwrap().into()
    }

    #[test]
    fn the_owner_and_group_are_kept_or_their_loss_is_told() {
        let folder = Folder::new();
        if !is_root(&folder) {
            return skip::unsupported_platform("only root can give a file away");
        }
        folder.build("", "old\t1\n");
        chown(folder.path("out.lp"), Some(4242), Some(4343)).unwrap();
        set_mode(&folder, "out.lp", 0o664);
        let rights = || {
            let file = fs::metadata(folder.path("out.lp")).unwrap();
            (file.uid(), file.gid(), file.mode() & 0o7777)
        };
        assert_eq!((&*folder.build("", "old\t2\n"), rights()), ("", (4242, 4343, 0o664)));

        set_mode(&folder, "", 0o777);
        let run = build_unprivileged(&folder);
        assert_eq!((run.code, rights()), (0, (NOBODY, NOBODY, 0o644)), "{}", run.stderr);
        assert!(run.stderr.contains("user 4242") && run.stderr.contains("group, 4343"));
    }

    #[test]
    fn a_folder_that_cannot_be_listed_is_no_failure() {
        let folder = Folder::new();
        set_mode(&folder, "", 0o333);
        let runs = [(); 2].map(|()| build_unprivileged(&folder));
        set_mode(&folder, "", 0o700);
        runs.iter().for_each(|run| assert_eq!((run.code, &*run.stderr), (0, "")));
        assert_eq!(folder.stored().len(), 1);
    }

    #[test]
    fn whichever_sync_fails_the_exit_code_says_if_the_file_was_replaced() {
        let folder = Folder::new();
        if folder.shell("command -v strace").code != 0 {
            return skip::not_installed("strace");
        }
        if folder.shell("strace -o /dev/null true").code != 0 {
            return skip::unsupported_platform("this system does not allow tracing");
        }
        folder.write("in.tsv", "new\t1\n");
        let mut notes = String::new();
        for failing in 1..=3 {
            folder.build("", "old\t1\n");
            let strace = format!("strace -o /dev/null -e inject=fsync:error=EIO:when={failing}");
            let run = folder.shell(&format!("{strace} linprobe file build out.lp in.tsv"));
            let is_replaced = folder.stored()[0].0 == b"new";
            assert_eq!(run.code, if is_replaced { 0 } else { 3 }, "{}", run.stderr);
            notes += &run.stderr;
        }
        assert!(notes.contains("cannot write") && notes.contains("could not be synced"), "{notes}");
    }
}
