//! Parses a flag whose value is one of a few names, so that help, completions and errors list them.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use linprobe_model::Policy;

pub fn one_of<T: Copy + Send + Sync + 'static>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T> {
    let all = all.to_vec();
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(move |given| {
        let found = all.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(&given));
        found.ok_or("it is not one of the choices")
    })
}

pub fn policy() -> impl TypedValueParser<Value = Policy> {
    one_of(Policy::ALL, Policy::name)
}
