//! The command's modules depend on each other in one direction.

use std::{fs, path::Path};

/// Each may use only those after it.
const LAYERS: [&str; 6] = ["cli", "commands", "input", "output", "exit", "paths"];

/// The code of a file, or of every file in a folder.
fn code(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_) => {
            fs::read_to_string(path).or(fs::read_to_string(path.with_extension("rs"))).unwrap()
        }
    }
}

/// Whether a `use` of this crate's own modules names `module`.
fn uses(code: &str, module: &str) -> bool {
    let imports = code.split("crate::").skip(1).filter_map(|rest| rest.split(';').next());
    let mut words = imports.flat_map(|it| it.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.any(|word| word == module)
}

#[test]
fn no_module_uses_one_above_it() {
    let layers = LAYERS.map(|layer| code(&Path::new("src").join(layer)));
    assert!(uses(&layers[1], "input") && uses(&layers[2], "output"));
    for (depth, code) in layers.iter().enumerate() {
        for above in &LAYERS[..depth] {
            assert!(!uses(code, above), "{} uses {above}", LAYERS[depth]);
        }
    }
}
