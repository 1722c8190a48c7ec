//! A report never costs the user a file, and never turns their text into anything else.

use std::fs;

use crate::common::folder::Folder;

#[test]
fn a_path_that_cannot_be_written_exits_3_before_the_work() {
    let folder = Folder::with_samples();
    fs::create_dir(folder.path("folder")).unwrap();
    // Each would be refused with exit code 2, had its work begun.
    let lines = [
        "simulate -b 1 -m 2^55 -n 10 --report",
        "audit - -b 4 -m 16 --report",
        "plan -n 1k -b 4 --hit p99<=2 --policy lcfs --report",
        "peterson --trials 0 --report",
        "dist miss -b 4 -m 10 -n 40 --plot",
    ];
    for line in lines {
        for path in ["nowhere/out", "folder", "new/", "keys.txt/out"] {
            let complaint = format!("cannot write '{path}'");
            folder.run(&format!("{line} {path}"), "").assert_refused(3, &[&complaint]);
        }
    }
    folder.run("analyze -b 4 --load 0.5 --report -", "").assert_refused(2, &["--report", "stdout"]);
}

#[test]
fn a_failed_run_leaves_the_folder_as_it_was() {
    let folder = Folder::with_samples();
    folder.write("old.html", "kept");
    let files = || fs::read_dir(folder.path("")).unwrap().count();
    let before = files();
    for name in ["old.html", "new.html"] {
        assert_eq!(folder.run(&format!("audit keys.txt -b 1 -m 16 --report {name}"), "").code, 2);
    }
    assert_eq!(folder.text("old.html"), "kept");
    assert_eq!(files(), before);
}

#[test]
fn the_input_is_not_overwritten_under_any_name() {
    let folder = Folder::with_samples();
    let keys = folder.text("keys.txt");
    fs::hard_link(folder.path("keys.txt"), folder.path("link")).unwrap();
    for flag in ["--report keys.txt", "--report=./keys.txt", "--report link"] {
        let run = folder.run(&format!("audit keys.txt -b 4 -m 1024 {flag}"), "");
        run.assert_refused(2, &["would overwrite the input"]);
    }
    let mut redirected = folder.linprobe("audit - -b 4 -m 1024 --report keys.txt");
    redirected.stdin(fs::File::open(folder.path("keys.txt")).unwrap());
    assert_eq!(redirected.output().unwrap().status.code(), Some(2));
    assert_eq!(folder.text("keys.txt"), keys);
}

#[test]
fn a_report_may_have_the_name_of_a_column() {
    let folder = Folder::with_samples();
    folder.write("order", "an older report");
    let run = folder.run("audit orders.csv --column order -b 4 -m 256 --report order", "");
    assert!(run.code == 0 && folder.text("order").contains("<h1>"), "{}", run.stderr);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_file_keeps_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with_samples();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    folder.write("real", "");
    folder.run("analyze -b 4 --load 0.5 --report new", "");
    assert_eq!(mode("new"), mode("real"));

    fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", folder.path("link")).unwrap();
    assert_eq!(folder.run("analyze -b 4 --load 0.5 --report link", "").code, 0);
    assert!(folder.path("link").is_symlink() && folder.text("real").contains("<h1>"));
    assert_eq!(mode("real"), 0o640);
}

#[cfg(unix)]
#[test]
fn names_and_keys_stay_text_in_every_output() {
    const TEXT: &str = "=<script>`x`&\x1b[2J\u{9b}\u{202e}";
    const SHOWN: &str = r"=<script>`x`&\u{1b}[2J\u{9b}\u{202e}";
    let assert_inert =
        |text: &str| assert!(!text.contains(['\x1b', '\u{9b}', '\u{202e}']), "{text}");
    let folder = Folder::with_samples();
    folder.write(TEXT, format!("{TEXT}\n@b\n-c\n"));

    for format in ["table", "json", "csv"] {
        let (run, page) = folder.report(&format!("audit {TEXT} -b 2 -m 8 --format {format}"));
        assert!(run.code == 0 && !run.stdout.contains("script"), "{}", run.stdout);
        assert!(page.contains(r"From '=&lt;script&gt;`x`&amp;\u{1b}[2J"), "{page}");
        assert!(page.contains(r"audit $'=&lt;script&gt;`x`&amp;\x1b[2J"), "{page}");
        assert!(!page.contains("<script"));
        assert_inert(&(page + &run.stderr));
    }

    folder.write("table.csv", format!("id,{TEXT}\n1,=2\n3,@4\n"));
    let (run, page) = folder.report(&format!("audit table.csv --column {TEXT} -b 2 -m 8"));
    assert!(run.code == 0 && !page.contains("<script"), "{}", run.stderr);
    assert_inert(&(page + &run.stdout + &run.stderr));

    let refusals = [
        (2, "audit table.csv -b 2 -m 8".to_owned()),
        (3, format!("audit {TEXT}.absent -b 2 -m 8")),
        (3, format!("analyze -b 2 --load 0.5 --report {TEXT}/out")),
        (2, format!("audit {TEXT} -b 2 -m 8 --hash identity")),
        (2, format!("series {TEXT} -b 2 -m 2")),
    ];
    for (code, line) in refusals {
        let run = folder.run(&line, "");
        run.assert_refused(code, &[SHOWN]);
        assert_inert(&run.stderr);
    }
    // These are refused by the parser of the command line, which drops some of the text.
    for line in
        ["", "dist -b 2 --load 0.5 ", "analyze -b ", "trace -b 1 -m 2 ", "plan -b 1 -n 9 --hit "]
    {
        let run = folder.run(&format!("{line}{TEXT}"), "");
        run.assert_refused(2, &["<script>"]);
        assert_inert(&run.stderr);
    }
}
