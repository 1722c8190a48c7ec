//! What the public types implement is promised, and a private field could take it away unseen.

use std::fmt::Debug;

use linprobe_symbolic::*;

const fn shared<T: Clone + Eq + Debug + Send + Sync>() {}
const fn error<T: std::error::Error + Send + Sync + 'static>() {}

const _: () = {
    shared::<(Series, Order, GeneratingFunction)>();
    error::<Error>();
};
