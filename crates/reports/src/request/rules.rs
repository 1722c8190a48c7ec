//! Rules about which fields of a request go together.

use crate::{Failure, Message, message, message::parameter};

/// A field's name, and whether it was given.
pub type Given = (&'static str, bool);

/// The value of a field that must be given.
pub fn required<T>(value: Option<T>, name: &str) -> Result<T, Failure> {
    value.ok_or_else(|| Failure::input(message!("give {}", parameter(name))).about(name))
}

/// At most one of the two may be given.
pub fn exclusive((one, has_one): Given, (other, has_other): Given) -> Result<(), Failure> {
    if has_one && has_other {
        let message = message!("{} cannot be used with {}", parameter(one), parameter(other));
        return Err(Failure::input(message).about(one));
    }
    Ok(())
}

/// Exactly one of the two must be given.
pub fn either(one: Given, other: Given) -> Result<(), Failure> {
    if !one.1 && !other.1 {
        return Err(Failure::input(message!("give {}", any_of(&[one, other]))).about(one.0));
    }
    exclusive(one, other)
}

/// If the field is given, at least one of `others` must be too.
pub fn needs((name, is_given): Given, others: &[Given]) -> Result<(), Failure> {
    if is_given && !others.iter().any(|&(_, is_given)| is_given) {
        let message = message!("{} needs {}", parameter(name), any_of(others));
        return Err(Failure::input(message).about(name));
    }
    Ok(())
}

fn any_of(fields: &[Given]) -> Message {
    Message::joined(fields.iter().map(|&(name, _)| parameter(name).into()), " or ")
}
