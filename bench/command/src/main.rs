//! Times the command and prints its tables in `docs/reference/benchmarks.md`.
//!
//! Arguments name the sections to run, such as `analyze`. None means all. `scripts/bench` builds
//! the command first.

mod analyze;
mod audit;
mod dist;
mod exact;
mod plan;
mod process;
mod series;
mod sf;
mod simulate;
mod variants;

use std::{env, error::Error, path::Path};

type Outcome<T> = Result<T, Box<dyn Error>>;
type Section = fn(&Path) -> Outcome<()>;

const SECTIONS: [(&str, Section); 9] = [
    ("analyze", analyze::run),
    ("exact", exact::run),
    ("dist", dist::run),
    ("plan", plan::run),
    ("variants", variants::run),
    ("series", series::run),
    ("sf", sf::run),
    ("audit", audit::run),
    // Last, since it fills tables here, and a child's peak memory starts at its parent's.
    ("simulate", simulate::run),
];

fn main() -> Outcome<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let Some(unknown) =
        arguments.iter().find(|&name| SECTIONS.iter().all(|(known, _)| known != name))
    {
        return Err(format!("there is no section '{unknown}'").into());
    }
    let linprobe = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/release/linprobe");
    for (name, section) in SECTIONS {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            println!("\n## {name}\n");
            section(&linprobe)?;
        }
    }
    Ok(())
}
