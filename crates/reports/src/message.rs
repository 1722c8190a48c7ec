//! Text that can name a parameter or a call, which each front end spells in its own way.

use std::fmt::Display;

use serde::Serialize;

/// Builds a [`Message`] from a template. Each `{}` takes the next argument, which may be a
/// [`Parameter`], a [`Call`], another message, or anything that can be displayed.
///
/// ```
/// use linprobe_reports::{Spelling, message, message::switch};
///
/// let message = message!("'{}' is empty; give {}", "--keys", switch("allow_empty"));
/// assert_eq!(message.spelled(Spelling::Command), "'--keys' is empty; give --allow-empty");
/// assert_eq!(message.spelled(Spelling::Python), "'--keys' is empty; give allow_empty=True");
/// ```
#[macro_export]
macro_rules! message {
    ($template:literal $(, $argument:expr)* $(,)?) => {{
        // The compiler checks the number of arguments, and `concat!` makes it refuse `{name}`.
        let _ = format_args!(concat!($template) $(, stringify!($argument))*);
        $crate::Message::filled($template, [$($crate::Message::from($argument)),*])
    }};
}

/// The language in which parameters and calls are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// `--bucket-size 8`
    Command,
    /// `bucket_size=8`
    Python,
}

/// An error, a note or a sentence of a report.
///
/// It does not implement `Display`, so it cannot be printed without choosing a [`Spelling`]. A
/// front end with other needs, such as a form with labels, reads its JSON: a list of parts.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Message(Vec<Part>);

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Part {
    Text(String),
    Parameter(Parameter),
    Call(#[serde(serialize_with = "as_command")] Call),
}

fn as_command<S: serde::Serializer>(call: &Call, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&call.spelled(Spelling::Command))
}

/// A field of a request, perhaps with a value for it.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Parameter {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Value>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
enum Value {
    Switch(bool),
    Text(String),
}

/// The parameter with this field name: `--bucket-size` or `bucket_size=`.
pub fn parameter(name: &str) -> Parameter {
    Parameter { name: name.to_owned(), value: None }
}

/// A parameter with a value: `--policy lcfs` or `policy="lcfs"`.
pub fn setting(name: &str, value: impl Display) -> Parameter {
    Parameter { name: name.to_owned(), value: Some(Value::Text(value.to_string())) }
}

/// A boolean parameter that is turned on: `--no-wrap` or `no_wrap=True`.
pub fn switch(name: &str) -> Parameter {
    Parameter { name: name.to_owned(), value: Some(Value::Switch(true)) }
}

/// A verb to run, with its arguments.
#[derive(Debug, Clone, PartialEq)]
pub struct Call {
    verb: &'static str,
    arguments: Vec<Parameter>,
}

/// `linprobe simulate --policy lcfs` or `linprobe.simulate(policy="lcfs")`.
pub fn call(verb: &'static str, arguments: impl IntoIterator<Item = Parameter>) -> Call {
    Call { verb, arguments: arguments.into_iter().collect() }
}

impl Message {
    #[doc(hidden)]
    pub fn filled<const N: usize>(template: &str, arguments: [Self; N]) -> Self {
        let mut arguments = arguments.into_iter();
        let pieces = template.split("{}").flat_map(|text| [Some(text.into()), arguments.next()]);
        Self::joined(pieces.flatten(), "")
    }

    /// The `messages` in order, with `separator` between them.
    pub fn joined(messages: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut whole = Self::default();
        for message in messages.into_iter().filter(|message| !message.is_empty()) {
            let separator = (!whole.is_empty()).then(|| Part::Text(separator.to_owned()));
            separator.into_iter().chain(message.0).for_each(|part| whole.push(part));
        }
        whole
    }

    fn push(&mut self, part: Part) {
        match (self.0.last_mut(), part) {
            (_, Part::Text(more)) if more.is_empty() => {}
            (Some(Part::Text(text)), Part::Text(more)) => *text += &more,
            (_, part) => self.0.push(part),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn parts(&self) -> &[Part] {
        &self.0
    }

    /// As plain text, in which a call stands between backticks.
    pub fn spelled(&self, spelling: Spelling) -> String {
        let spell = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Parameter(parameter) => parameter.spelled(spelling),
            Part::Call(call) => format!("`{}`", call.spelled(spelling)),
        };
        self.0.iter().map(spell).collect()
    }
}

impl Parameter {
    pub fn spelled(&self, spelling: Spelling) -> String {
        let (name, flag) = (&self.name, format!("--{}", self.name.replace('_', "-")));
        match (spelling, &self.value) {
            (Spelling::Command, None | Some(Value::Switch(_))) => flag,
            (Spelling::Command, Some(Value::Text(text))) => format!("{flag} {}", for_shell(text)),
            (Spelling::Python, None) => format!("{name}="),
            (Spelling::Python, Some(Value::Switch(_))) => format!("{name}=True"),
            (Spelling::Python, Some(Value::Text(text))) => format!("{name}={}", for_python(text)),
        }
    }
}

impl Call {
    pub fn spelled(&self, spelling: Spelling) -> String {
        let arguments = self.arguments.iter().map(|argument| argument.spelled(spelling));
        match spelling {
            Spelling::Command => {
                arguments.fold(format!("linprobe {}", self.verb), |line, it| line + " " + &it)
            }
            Spelling::Python => {
                let function = match self.verb {
                    "dist" => "Model.distribution",
                    verb => verb.trim_start_matches("file "),
                };
                format!("linprobe.{function}({})", Vec::from_iter(arguments).join(", "))
            }
        }
    }
}

/// `text` as one word of a POSIX shell, in quotes only if it needs them.
pub fn for_shell(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./,:=%+^@".contains(c);
    match !text.is_empty() && text.chars().all(is_plain) {
        true => text.to_owned(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

/// JSON's numbers and strings are valid Python too.
fn for_python(text: &str) -> String {
    match text.parse::<serde_json::Number>() {
        Ok(_) => text.to_owned(),
        Err(_) => serde_json::Value::from(text).to_string(),
    }
}

impl<T: Display> From<T> for Message {
    fn from(text: T) -> Self {
        let mut message = Self::default();
        message.push(Part::Text(text.to_string()));
        message
    }
}

impl From<Parameter> for Message {
    fn from(parameter: Parameter) -> Self {
        Self(vec![Part::Parameter(parameter)])
    }
}

impl From<Call> for Message {
    fn from(call: Call) -> Self {
        Self(vec![Part::Call(call)])
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn each_front_end_has_its_own_spelling() {
        let arguments = [setting("keys", 5), setting("hit", "p99<=2"), switch("no_wrap")];
        let message =
            message!("check {} or run {}", parameter("page_size"), call("plan", arguments));
        assert_eq!(
            [Spelling::Command, Spelling::Python].map(|spelling| message.spelled(spelling)),
            [
                "check --page-size or run `linprobe plan --keys 5 --hit 'p99<=2' --no-wrap`",
                r#"check page_size= or run `linprobe.plan(keys=5, hit="p99<=2", no_wrap=True)`"#
            ]
        );
    }

    #[test]
    fn a_users_text_stays_text() {
        let message = message!("'{}' needs {}", "{} --load `x`", setting("load", "7/8"));
        assert_eq!(
            json!(message),
            json!([
                {"text": "'{} --load `x`' needs "},
                {"parameter": {"name": "load", "value": "7/8"}}
            ])
        );
    }
}
