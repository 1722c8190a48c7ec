//! Writes a generating function with its variables, as in `Omega(z, w, q)`.

use linprobe_symbolic::GeneratingFunction;

/// The variables that occur in `function`.
pub fn variables(function: GeneratingFunction) -> Vec<&'static str> {
    let all = [("z", true), ("w", function.has_w()), ("q", function.has_q())];
    all.into_iter().filter_map(|(variable, occurs)| occurs.then_some(variable)).collect()
}

pub fn signature(name: &str, variables: &[&str]) -> String {
    format!("{name}({})", variables.join(", "))
}
