//! The settings for reaching a URL.

use std::{str::FromStr, time::Duration};

use linprobe_reports::request::{self, Count};
use serde::Deserialize;

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Network {
    /// The server for `s3://` URLs.
    #[serde(deserialize_with = "request::optional")]
    pub endpoint: Option<String>,
    pub instance_credentials: bool,
    /// The limit on concurrent requests.
    #[serde(deserialize_with = "request::optional")]
    pub requests: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub timeout: Option<Seconds>,
    /// Not read by serde, whose errors would quote a secret.
    #[serde(skip)]
    pub headers: Headers,
}

/// The names and values of request headers. It has no `Debug`, because they may be secret.
#[derive(Clone, Default)]
pub struct Headers(pub Vec<(String, String)>);

/// A duration, written like `30` or `0.5s`.
#[derive(Clone, Copy)]
pub struct Seconds(pub Duration);

impl FromStr for Seconds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
        let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        duration.map(Self).ok_or("it must be a number of seconds, such as 30 or 0.5")
    }
}
