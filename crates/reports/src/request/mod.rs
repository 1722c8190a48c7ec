//! Reading a typed request from JSON, or from Python's keywords.
//!
//! A request is a plain struct with `#[serde(default, deny_unknown_fields)]`. Its values implement
//! `FromStr`, so the command and serde accept the same text. Every field is optional to serde, and
//! the request checks that it has what it needs when it is answered.
//!
//! ```
//! use linprobe_reports::request::{self, ByteSize, Count};
//!
//! #[derive(Default, serde::Deserialize)]
//! #[serde(default, deny_unknown_fields)]
//! struct Request {
//!     #[serde(deserialize_with = "request::optional")]
//!     page_size: Option<ByteSize>,
//!     #[serde(deserialize_with = "request::list")]
//!     at: Vec<Count>,
//!     force: bool,
//! }
//!
//! let fields = serde_json::from_str(r#"{"page_size": "4KiB", "at": [1, "2^3,1k"]}"#).unwrap();
//! let request: Request = request::read(fields).unwrap();
//! assert_eq!((request.page_size, request.at[2]), (Some(ByteSize(4096)), Count(1000)));
//! ```

pub(crate) mod byte_size;
pub(crate) mod count;
mod load;
mod probability;
mod rules;

use std::{fmt::Display, str::FromStr};

use serde::{
    Deserialize, Deserializer,
    de::{DeserializeOwned, Error},
};
use serde_json::{Map, Value};

pub use self::{
    byte_size::ByteSize,
    count::Count,
    load::AnyLoad,
    probability::Probability,
    rules::{either, exclusive, needs, required},
};
use crate::{
    Failure, message,
    message::{parameter, setting},
};

/// The fields of a request by name, before they are parsed.
pub type Fields = Map<String, Value>;

/// Parses `fields`. A `null` counts as absent, and a failure names the field at fault.
pub fn read<Request: DeserializeOwned>(mut fields: Fields) -> Result<Request, Failure> {
    fields.retain(|_, value| !value.is_null());
    // Serde's errors do not say which field they come from, so each is first read alone.
    for (name, value) in &fields {
        if let Err(cause) = read_one::<Request>(name, value.clone()) {
            let given = text_of(value).map_or(parameter(name), |text| setting(name, text));
            return Err(Failure::input(message!("{} is not valid: {}", given, cause)).about(name));
        }
    }
    serde_json::from_value(fields.into()).map_err(Failure::input)
}

/// Whether the field of that name is a `bool`.
pub fn is_switch<Request: DeserializeOwned>(name: &str) -> bool {
    read_one::<Request>(name, true.into()).is_ok()
}

fn read_one<Request: DeserializeOwned>(name: &str, value: Value) -> serde_json::Result<Request> {
    serde_json::from_value(Value::from_iter([(name, value)]))
}

/// For `deserialize_with`: reads an `Option` from a number or a string.
pub fn optional<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    match texts(deserializer)?.as_slice() {
        [] => Ok(None),
        [text] => text.parse().map(Some).map_err(Error::custom),
        _ => Err(Error::custom("it takes one value, not several")),
    }
}

/// For `deserialize_with`: reads a `Vec` from an array, or from a string with commas.
pub fn list<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    let texts = texts(deserializer)?;
    let items = texts.iter().flat_map(|text| text.split(','));
    items.map(|item| item.parse().map_err(Error::custom)).collect()
}

fn texts<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    let values = match Value::deserialize(deserializer)? {
        Value::Null => Vec::new(),
        Value::Array(values) => values,
        value => vec![value],
    };
    let texts: Option<_> = values.iter().map(text_of).collect();
    texts.ok_or_else(|| Error::custom("it must be a number or a string"))
}

fn text_of(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::Spelling;

    #[derive(Debug, Default, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    struct Outer {
        #[serde(flatten)]
        inner: Inner,
        force: bool,
    }

    #[derive(Debug, Default, Deserialize)]
    #[serde(default)]
    struct Inner {
        #[serde(deserialize_with = "optional")]
        keys: Option<Count>,
    }

    fn outer(fields: Value) -> Result<Outer, Failure> {
        read(serde_json::from_value(fields).unwrap())
    }

    #[test]
    fn a_value_may_be_a_number_or_text() {
        for keys in [json!(1000), json!(1e3), json!("1k"), json!(["10^3"])] {
            let request = outer(json!({"keys": keys, "force": null})).unwrap();
            assert_eq!((request.inner.keys, request.force), (Some(Count(1000)), false));
        }
        assert_eq!(["force", "keys"].map(is_switch::<Outer>), [true, false]);
    }

    #[test]
    fn a_failure_names_its_field() {
        for (name, value, start) in [
            ("keys", json!(-1), "keys=-1 is not valid: a count cannot be negative"),
            ("keys", json!([1, 2]), "keys= is not valid: it takes one value"),
            ("force", json!("yes"), r#"force="yes" is not valid: "#),
            ("kyes", json!(1), "kyes=1 is not valid: unknown field"),
        ] {
            let failure = outer(json!({"force": true, name: value})).unwrap_err();
            assert!(failure.spelled(Spelling::Python).starts_with(start), "{failure:?}");
            assert_eq!(json!(failure)["parameter"], name);
            assert_eq!(json!(Failure::io("full"))["fault"], "io");
        }
    }
}
