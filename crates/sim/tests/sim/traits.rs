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
