//! The help, and the completions and man pages that are made from it.

use std::fs;

use crate::common::{folder::Folder, help, run};
use linprobe_model::Statistic;

#[cfg(unix)]
#[test]
fn every_help_fits_a_terminal_and_has_examples_that_run() {
    let (folder, verbs) = (Folder::with_samples(), help::verbs());
    for verb in ["analyze", "trace", "file", "file build", "file stats"] {
        assert!(verbs.iter().any(|listed| listed == verb), "{verbs:?}");
    }
    for help in verbs.iter().map(|verb| help::of(verb)) {
        assert!(help.lines().all(|line| line.chars().count() <= 80), "{help}");
        let help = help.replace("\\\n", "");
        let examples: Vec<_> = help.lines().filter(|it| it.starts_with("  linprobe ")).collect();
        assert!(!examples.is_empty(), "{help}");
        for example in examples {
            let run = folder.shell(example);
            assert!(run.code <= 1 && !run.stdout.is_empty(), "{example}: {}", run.stderr);
        }
    }
}

#[test]
fn dist_explains_every_statistic() {
    let help = help::of("dist");
    for statistic in Statistic::ALL {
        assert!(help.contains(&format!("\n  {statistic}  ")), "{statistic}");
    }
}

#[test]
fn a_missing_argument_comes_with_the_verbs_own_example() {
    let flags = "give --bucket-size <B>, and --buckets <M> or --load <LOAD>;";
    run("audit keys.txt").assert_refused(2, &[flags, "example: linprobe audit keys.txt -b 8"]);
    run("file get").assert_refused(2, &["give <FILE>;", "example: linprobe file get shop.lp"]);
    run("plan -n 50M").assert_refused(2, &["give --bucket-size <B> or --page-size <BYTES>;"]);
}

#[test]
fn a_wrong_word_comes_with_the_way_to_the_right_one() {
    run("file info a.lp").assert_refused(2, &["'info'", "the verbs are build, merge, get, dump"]);
    run("file get a.lp one two").assert_refused(2, &["'two'", "--help"]);
    run("plan -n 9 -b 8 --miss mean<1.5").assert_refused(2, &["'mean<1.5'", "at most, with <="]);
    assert!(!run("nothing").stderr.contains("man-pages"));
}

#[test]
fn every_shell_completes_the_public_verbs_alone() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = run(&format!("completions {shell}")).stdout;
        assert!(script.contains("verify") && script.contains("value-column"), "{shell}");
        assert!(!script.contains("man-pages"), "{shell}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_verbs_flags_and_values() {
    let folder = Folder::new();
    folder.write("script", run("completions bash").stdout);
    let complete = |words: &str| {
        let call = r#"_linprobe linprobe "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}""#;
        let position = words.split(' ').count();
        let set_up = format!(". ./script; COMP_WORDS=(linprobe {words}); COMP_CWORD={position}");
        folder.shell(&format!("bash -c '{set_up}; {call}; echo ${{COMPREPLY[@]}}'")).stdout
    };
    let completed = ["file ver", "plan --max", "audit --hash m", "dist --policy r"].map(complete);
    assert_eq!(completed, ["verify\n", "--max-reads\n", "murmur3\n", "robin-hood\n"]);
}

#[test]
fn every_verb_has_a_man_page_with_its_flags_and_examples() {
    let (folder, verbs) = (Folder::new(), help::verbs());
    assert_eq!(folder.run("man-pages man", "").code, 0);
    assert_eq!(fs::read_dir(folder.path("man")).unwrap().count(), verbs.len());
    for verb in verbs {
        let name = format!("linprobe {verb}").trim().replace(' ', "-");
        let page = folder.text(&format!("man/{name}.1")).replace(r"\-", "-");
        let help = help::of(&verb);
        for flag in help.split([' ', '\n', ']']).filter(|word| word.starts_with("--")) {
            assert!(page.contains(flag), "{name} lacks {flag}");
        }
        let (_, examples) = page.split_once(".SH EXAMPLES").unwrap();
        assert!(examples.contains(&format!("\n.nf\nlinprobe {verb}")), "{page}");
    }
}
