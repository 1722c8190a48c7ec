//! Settings for connecting to a server.

use std::{fmt, time::Duration};

use crate::{Error, environment::Environment};

const MOST_REQUESTS: usize = 4096;
const LONGEST_TIMEOUT: Duration = Duration::from_secs(24 * 60 * 60);

/// Settings for [opening](Self::open) and [creating](Self::create) a remote file.
///
/// For an `s3://` URL, a setting that is not given here comes from the `AWS_*` environment
/// variables, or else from the AWS profile. That is the profile that `AWS_PROFILE` names, or
/// `default`, in `~/.aws/credentials` and `~/.aws/config`.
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
    pub(crate) headers: Vec<(String, String)>,
    pub(crate) cache_size: u64,
    pub(crate) requests: usize,
    pub(crate) retries: u32,
    pub(crate) timeout: Duration,
    pub(crate) environment: Environment,
}

#[derive(Clone)]
pub(crate) struct Keys {
    pub id: String,
    pub secret: String,
    pub token: Option<String>,
}

impl Options {
    /// Returns the default settings.
    pub fn new() -> Self {
        Self {
            endpoint: None,
            region: None,
            keys: None,
            instance_credentials: false,
            headers: Vec::new(),
            cache_size: linprobe_file::DEFAULT_CACHE_SIZE,
            requests: 32,
            retries: 6,
            timeout: Duration::from_secs(10),
            environment: Environment::default(),
        }
    }

    /// Sets the server for `s3://` URLs. The default is `AWS_ENDPOINT_URL_S3`, `AWS_ENDPOINT_URL`,
    /// the profile's `endpoint_url`, or Amazon S3.
    pub fn endpoint(self, url: impl Into<String>) -> Self {
        Self { endpoint: Some(url.into()), ..self }
    }

    /// Sets the bucket's region. The default is `AWS_REGION`, `AWS_DEFAULT_REGION`, the profile's
    /// `region`, or `us-east-1`.
    pub fn region(self, region: impl Into<String>) -> Self {
        Self { region: Some(region.into()), ..self }
    }

    /// Sets the access key that signs requests to `s3://` URLs. The default is `AWS_ACCESS_KEY_ID`,
    /// `AWS_SECRET_ACCESS_KEY` and `AWS_SESSION_TOKEN`, or the profile's key. If there is no key,
    /// requests are unsigned.
    pub fn credentials(self, key_id: &str, secret: &str, session_token: Option<&str>) -> Self {
        let token = session_token.map(Into::into);
        Self { keys: Some(Keys { id: key_id.into(), secret: secret.into(), token }), ..self }
    }

    /// Uses the credentials of the machine's IAM role if no key is given, in the environment or in
    /// a profile that `AWS_PROFILE` names. They come from web identity, the container's credential
    /// service or the instance metadata service. This is off by default, because outside a cloud
    /// the attempt only causes a long wait.
    pub fn instance_credentials(self, instance_credentials: bool) -> Self {
        Self { instance_credentials, ..self }
    }

    /// Adds a header to every request, such as a bearer token. Call it once for each header.
    ///
    /// The header never appears in an error message or in `Debug` output. After a redirect, it is
    /// sent only to the scheme, host and port of the original URL. An invalid header, or one that
    /// this crate must control (such as `Range`), is an [`Error::Invalid`] when the file is opened.
    ///
    /// ```
    /// let options = linprobe_remote::Options::new().header("Authorization", "Bearer secret");
    /// assert!(!format!("{options:?}").contains("secret"));
    /// ```
    pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    /// Sets the size in bytes of an open file's [cache](linprobe_file::Reader::with_cache_size) of
    /// verified pages. The default is 64 MiB, and 0 turns the cache off.
    ///
    /// A lookup that the cache serves makes no request, so it does not notice that the file has been
    /// replaced. [`RemoteFile::is_stale`](crate::RemoteFile::is_stale) does.
    pub fn cache_size(self, bytes: u64) -> Self {
        Self { cache_size: bytes, ..self }
    }

    /// Limits the concurrent requests of an open file, from 1 to 4,096. The default is 32. Single
    /// lookups go ahead of the requests that batches have queued.
    pub fn requests(self, requests: usize) -> Self {
        Self { requests, ..self }
    }

    /// Sets how many times a request is retried after a transient failure. The default is 6. A
    /// request that times out is retried at most twice.
    pub fn retries(self, retries: u32) -> Self {
        Self { retries, ..self }
    }

    /// Sets how long a request may take to transfer its next 16 KiB before it times out. The
    /// default is 10 seconds, and the maximum is one day.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Internal, for tests: reads these variables instead of the process's environment.
    #[doc(hidden)]
    pub fn environment(self, variables: &[(&str, &str)]) -> Self {
        Self { environment: Environment::of(variables), ..self }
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
            .field("cache_size", &self.cache_size)
            .field("requests", &self.requests)
            .field("retries", &self.retries)
            .field("timeout", &self.timeout)
            .finish_non_exhaustive()
    }
}
