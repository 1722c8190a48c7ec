//! The verbs under a limit on memory.
#![cfg(target_os = "linux")]

use linprobe_file::{BuildOptions, Duplicates};

use crate::common::{Run, folder::Folder};

/// Runs `line` with at most this much memory for data. Code does not count.
fn within(folder: &Folder, mebibytes: u64, line: &str) -> Run {
    folder.shell(&format!("ulimit -d {}; {line}", mebibytes << 10))
}

#[test]
fn all_the_values_of_a_key_are_streamed() {
    const VALUES: usize = 600_000;
    let folder = Folder::new();
    let options = BuildOptions::new().duplicates(Duplicates::All);
    let mut builder = options.create(folder.path("out.lp")).unwrap();
    (0..VALUES).for_each(|_| builder.add(b"k", &[b'v'; 99]).unwrap());
    builder.finish().unwrap();
    let around = r#"{"key":"k","found":true,"values":[]}"#.len();
    for (format, bytes) in [("table", 100 * VALUES), ("jsonl", 102 * VALUES + around)] {
        let run = within(
            &folder,
            40,
            &format!("linprobe file get out.lp k --all --format {format} | wc -c"),
        );
        assert_eq!((run.stdout.trim(), run.stderr.as_str()), (bytes.to_string().as_str(), ""));
    }
}

#[test]
fn a_build_that_runs_out_of_memory_names_a_limit_that_works() {
    let folder = Folder::new();
    let records = (0..150_000).map(|key| format!("+6,1000:{key:06}->{}\n", "v".repeat(1000)));
    folder.write("in.cdb", String::from_iter(records) + "\n");
    let build = |flags| within(&folder, 100, &format!("linprobe file build out.lp in.cdb {flags}"));
    build("").assert_refused(3, &["memory", "--memory 32MiB"]);
    assert_eq!(build("--memory 32MiB").code, 0);
}

#[test]
fn an_endless_cdb_length_is_refused() {
    let line = "(printf +; yes 0 | tr -d '\\n') | linprobe file build out.lp --input-format cdb";
    Folder::new().shell(line).assert_refused(2, &["record 1"]);
}
