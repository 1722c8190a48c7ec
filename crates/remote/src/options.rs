//! How a server is reached.

use std::{fmt, time::Duration};

use crate::Error;

const MOST_REQUESTS: usize = 4096;
const LONGEST_TIMEOUT: Duration = Duration::from_secs(24 * 60 * 60);

/// The settings for [opening](Self::open) a remote file and for [creating](Self::create) one. What
/// is not set for `s3://` comes from the `AWS_*` variables.
///
/// ```
/// use std::time::Duration;
///
/// let options = linprobe_remote::Options::new()
///     .endpoint("http://127.0.0.1:9000")
///     .credentials("name", "secret", None)
///     .timeout(Duration::from_secs(2));
/// assert!(!format!("{options:?}").contains("secret"));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) endpoint: Option<String>,
    pub(crate) region: Option<String>,
    pub(crate) keys: Option<Keys>,
    pub(crate) instance_credentials: bool,
    pub(crate) requests: usize,
    pub(crate) retries: u32,
    pub(crate) timeout: Duration,
}

#[derive(Clone)]
pub(crate) struct Keys {
    pub id: String,
    pub secret: String,
    pub token: Option<String>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            endpoint: None,
            region: None,
            keys: None,
            instance_credentials: false,
            requests: 32,
            retries: 6,
            timeout: Duration::from_secs(10),
        }
    }

    /// The server for `s3://`. By default `AWS_ENDPOINT_URL_S3`, `AWS_ENDPOINT_URL` or Amazon's.
    pub fn endpoint(self, url: impl Into<String>) -> Self {
        Self { endpoint: Some(url.into()), ..self }
    }

    /// The bucket's region. By default `AWS_REGION`, `AWS_DEFAULT_REGION` or `us-east-1`.
    pub fn region(self, region: impl Into<String>) -> Self {
        Self { region: Some(region.into()), ..self }
    }

    /// What requests to `s3://` are signed with. By default `AWS_ACCESS_KEY_ID`,
    /// `AWS_SECRET_ACCESS_KEY` and `AWS_SESSION_TOKEN`; with none, they are unsigned.
    pub fn credentials(self, key_id: &str, secret: &str, session_token: Option<&str>) -> Self {
        let token = session_token.map(Into::into);
        Self { keys: Some(Keys { id: key_id.into(), secret: secret.into(), token }), ..self }
    }

    /// Whether, for want of other credentials, to ask for those of the machine's role: by web
    /// identity, from the container's service or from the instance metadata service. By default
    /// not, since elsewhere than in a cloud that is a long wait for nothing.
    pub fn instance_credentials(self, instance_credentials: bool) -> Self {
        Self { instance_credentials, ..self }
    }

    /// The most requests that an open file has under way, from 1 to 4,096; 32 by default.
    pub fn requests(self, requests: usize) -> Self {
        Self { requests, ..self }
    }

    /// How often a request is repeated after a fault that may pass; 6 by default, and at most
    /// twice after a stall.
    pub fn retries(self, retries: u32) -> Self {
        Self { retries, ..self }
    }

    /// How long a request may take to move its next 16 KiB before it counts as stalled; 10 s by
    /// default, and at most a day.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let Self { requests, timeout, .. } = *self;
        if !(1..=MOST_REQUESTS).contains(&requests) {
            return Err(Error::invalid(format!(
                "the number of requests is {requests}, but must be from 1 to {MOST_REQUESTS}"
            )));
        }
        if timeout.is_zero() || timeout > LONGEST_TIMEOUT {
            return Err(Error::invalid(format!(
                "the timeout is {timeout:?}, but must be above 0 and at most a day"
            )));
        }
        Ok(())
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("requests", &self.requests)
            .field("retries", &self.retries)
            .field("timeout", &self.timeout)
            .finish_non_exhaustive()
    }
}
