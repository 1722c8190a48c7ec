//! What a URL names.

use base64::{Engine, engine::general_purpose::STANDARD};
use http::{HeaderValue, Uri};
use object_store::path::Path;
use percent_encoding::percent_decode_str;
use url::Url;

use crate::Error;

#[derive(Clone)]
pub(crate) enum Location {
    Web { url: Url, login: Option<HeaderValue> },
    S3 { bucket: String, key: Path },
}

impl Location {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let (scheme, rest) = text.split_once("://").unwrap_or_default();
        match &*scheme.to_ascii_lowercase() {
            "s3" => Self::in_bucket(rest),
            "http" | "https" => {
                let mut url = web_url(text, "the URL")?;
                Ok(Self::Web { login: take_login(&mut url), url })
            }
            _ => Err(Error::invalid("a URL must start with http://, https:// or s3://")),
        }
    }

    /// The key is taken letter for letter, as Amazon's own command takes it.
    fn in_bucket(rest: &str) -> Result<Self, Error> {
        let (bucket, key) = rest.split_once('/').unwrap_or((rest, ""));
        if bucket.contains([':', '@']) {
            return Err(Error::invalid(
                "an s3:// URL holds no credentials, host or port; the first go in \
                 AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, and the others in the endpoint",
            ));
        }
        if !is_name(bucket) {
            return Err(Error::invalid("a bucket's name has only letters, digits, . - and _"));
        }
        match Path::parse(key) {
            Ok(path) if !key.is_empty() && path.as_ref() == key => {
                Ok(Self::S3 { bucket: bucket.to_owned(), key: path })
            }
            _ => Err(Error::invalid(
                "an object is named s3://BUCKET/KEY, and no part of KEY between slashes may be \
                 empty, . or .., or hold a control character",
            )),
        }
    }
}

/// Whether it can be that of a bucket or a region.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte))
}

/// One that can be asked for. An error calls it `name`.
pub(crate) fn web_url(text: &str, name: &str) -> Result<Url, Error> {
    let invalid = |cause: &dyn ToString| {
        Error::invalid(format!("{name} is not valid: {}", cause.to_string()))
    };
    let url = Url::parse(text).ok().filter(|url| ["http", "https"].contains(&url.scheme()));
    let mut url = url.ok_or_else(|| match Url::parse(text) {
        Err(error) if text.contains("://") => invalid(&error),
        _ => invalid(&"it must start with http:// or https://"),
    })?;
    url.set_fragment(None);
    Uri::try_from(url.as_str()).map_err(|error| invalid(&error))?;
    Ok(url)
}

/// Moves the user and the password out of `url`, into a value for `Authorization`.
fn take_login(url: &mut Url) -> Option<HeaderValue> {
    let login = format!("{}:{}", url.username(), url.password().unwrap_or_default());
    url.set_username("").and(url.set_password(None)).ok().filter(|()| login != ":")?;
    let encoded = STANDARD.encode(Vec::from_iter(percent_decode_str(&login)));
    let mut value = HeaderValue::try_from(format!("Basic {encoded}")).ok()?;
    value.set_sensitive(true);
    Some(value)
}
