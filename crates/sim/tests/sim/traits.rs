//! What the public types implement is promised, and a private field could take it away unseen.

use std::fmt::Debug;

use linprobe_sim::*;

const fn shared<T: Debug + Send + Sync>() {}
const fn cloned<T: Clone + Debug + Send + Sync>() {}
const fn plain<T: Copy + PartialEq + Debug + Send + Sync>() {}
const fn error<T: std::error::Error + Send + Sync + 'static>() {}

const _: () = {
    shared::<Auditor>();
    cloned::<(Table, Simulation, Outcome, Observation, Histogram, Measurements)>();
    cloned::<(SchemeSimulation, SchemeOutcome, Checkpoint)>();
    plain::<(Probing, Deletion)>();
    cloned::<(KeySet, KeySetBuilder, Survey)>();
    plain::<(
        Audit,
        HasherAudit,
        Costs,
        HashFunction,
        Reduction,
        Verdict,
        Insertion,
        Move,
        Search,
        Wrap,
    )>();
    error::<Error>();
};

/// On a 32-bit target such a cast would silently truncate a count of keys.
#[test]
fn neither_the_model_nor_the_simulator_casts_to_usize() {
    let mut paths = Vec::from(["src", "../model/src"].map(std::path::PathBuf::from));
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let code = std::fs::read_to_string(&path).unwrap();
            assert!(!code.contains("as usize"), "{} must use ToIndex", path.display());
        }
    }
}
