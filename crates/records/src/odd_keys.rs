//! Detects keys that are probably not what the user meant, such as those with spaces around them.

use crate::{
    error::excerpt,
    message::{Message, message},
    options::Options,
    parameter::Parameter,
};

/// A quick test that spares nearly all keys a closer look.
#[inline]
pub fn is_ordinary(key: &[u8]) -> bool {
    !matches!(key, [] | [..=b' ' | 0xef, ..] | [.., ..=b' '] | [.., b'.', _] | [.., b'+', _, _])
}

#[derive(Default)]
pub struct OddKeys {
    /// How many have spaces around them.
    pub padded: u64,
    pub first_padded: Option<String>,
    pub first_changed: Option<String>,
}

impl OddKeys {
    #[cold]
    pub fn examine(&mut self, key: &[u8], options: &Options) {
        let tell = |why: &str| format!("the key {} {why}", excerpt(key));
        if options.visible(key).len() < key.len() {
            self.padded += 1;
            self.first_padded.get_or_insert_with(|| tell("has spaces around it"));
        }
        if self.first_changed.is_none() {
            self.first_changed = doubt(key).map(tell);
        }
    }
}

/// A sign that the key was changed on its way into the file.
fn doubt(key: &[u8]) -> Option<&'static str> {
    if key.starts_with("\u{feff}".as_bytes()) {
        return Some("starts with a byte-order mark, as happens when files are concatenated");
    }
    let is_float = || str::from_utf8(key).is_ok_and(|text| text.parse::<f64>().is_ok());
    let looks_whole = matches!(key, [.., b'.', b'0'] | [.., b'e' | b'E', b'+', _, _]);
    (looks_whole && is_float())
        .then_some("looks like an integer saved as a float, which can lose digits")
}

pub fn nested_key(json: &[u8], column: Parameter) -> Message {
    message!(
        "{} is not a string or a number; select a field of an object with {}",
        excerpt(json),
        column.with("OUTER.INNER")
    )
}
