//! The text of an error or a note, with the parameters that it names kept apart.

use std::fmt;

use crate::parameter::Parameter;

/// Builds a [`Message`] from a template, in which each `{}` takes the next argument.
macro_rules! message {
    ($template:literal $(, $argument:expr)* $(,)?) => {{
        // The compiler checks the number of arguments, and `concat!` makes it refuse `{name}`.
        let _ = format_args!(concat!($template) $(, stringify!($argument))*);
        $crate::message::Message::filled($template, [$($argument.into()),*])
    }};
}

pub(crate) use message;

/// An error's cause, or a note.
///
/// It is displayed as the command shows it, with each parameter as a flag. Another front end
/// reads its [parts](Self::parts), and spells the parameters itself.
///
/// ```
/// use linprobe_records::{Options, Part, Source, read_keys};
///
/// let mut source = Source::new(&b"# fruit\nfig\n"[..])?;
/// let note = read_keys(&mut source, &Options::default(), 99, |_| Ok(()))?.notes.remove(0);
/// assert!(note.to_string().ends_with("give --comment '#'"));
///
/// let Some(Part::Parameter(parameter)) = note.parts().last() else { panic!() };
/// assert_eq!((parameter.name(), parameter.value()), ("comment", Some("#")));
/// # Ok::<(), linprobe_records::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Message(Vec<Part>);

/// A piece of a [`Message`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Part {
    /// Text to show as it is. It may quote the file.
    Text(String),
    /// A parameter to spell.
    Parameter(Parameter),
}

impl Message {
    pub(crate) fn filled<const N: usize>(template: &str, arguments: [Self; N]) -> Self {
        let mut arguments = arguments.into_iter();
        let pieces = template.split("{}").flat_map(|text| [Some(text.into()), arguments.next()]);
        Self::joined(pieces.flatten(), "")
    }

    pub(crate) fn joined(messages: impl IntoIterator<Item: Into<Self>>, separator: &str) -> Self {
        let mut parts = Vec::new();
        for (index, message) in messages.into_iter().enumerate() {
            parts.extend(Self::from(if index > 0 { separator } else { "" }).0);
            parts.extend(message.into().0);
        }
        Self(parts)
    }

    /// Its text and its parameters, in order.
    pub fn parts(&self) -> &[Part] {
        &self.0
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|part| match part {
            Part::Text(text) => f.write_str(text),
            Part::Parameter(parameter) => parameter.fmt(f),
        })
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(Vec::from_iter((!text.is_empty()).then_some(Part::Text(text))))
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<u64> for Message {
    fn from(number: u64) -> Self {
        number.to_string().into()
    }
}

impl From<usize> for Message {
    fn from(number: usize) -> Self {
        number.to_string().into()
    }
}

impl From<Parameter> for Message {
    fn from(parameter: Parameter) -> Self {
        Self(vec![Part::Parameter(parameter)])
    }
}

impl<T: Clone + Into<Self>> From<&T> for Message {
    fn from(part: &T) -> Self {
        part.clone().into()
    }
}
