//! What the command says of itself.

use super::run;

/// Every verb and sub-verb, as the help lists them, after the empty one: the command itself.
pub fn verbs() -> Vec<String> {
    with_sub_verbs(String::new())
}

fn with_sub_verbs(parent: String) -> Vec<String> {
    let overview = of(&parent);
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty());
    let verbs = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let verbs = verbs.filter(|verb| !["", "help"].contains(verb));
    let below = verbs.flat_map(|verb| with_sub_verbs(format!("{parent} {verb}").trim().to_owned()));
    [parent.clone()].into_iter().chain(below).collect()
}

pub fn of(verb: &str) -> String {
    let help = run(&format!("{verb} --help"));
    assert_eq!((help.code, help.stderr.as_str()), (0, ""), "{verb}");
    help.stdout
}
