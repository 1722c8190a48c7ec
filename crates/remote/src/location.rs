//! Parses the URL of a hash file into a web address, or into a bucket and a key.

use object_store::path::Path;
use percent_encoding::percent_decode_str;

use crate::{Error, address::Address};

#[derive(Clone)]
pub(crate) enum Location {
    Web(Box<Address>),
    S3 { bucket: String, key: String, version: Option<String> },
}

impl Location {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let (scheme, rest) = text.split_once("://").unwrap_or_default();
        match &*scheme.to_ascii_lowercase() {
            "s3" => Self::in_bucket(rest),
            "http" | "https" => Ok(Self::Web(Address::parse(text, "the URL")?.into())),
            _ => Err(Error::invalid("a URL must start with http://, https:// or s3://")),
        }
    }

    /// A folder may end with a slash, and may be a whole bucket.
    pub fn parse_folder(text: &str) -> Result<Self, Error> {
        let Some(prefix) = text.get(..5).filter(|scheme| scheme.eq_ignore_ascii_case("s3://"))
        else {
            return Self::parse(text);
        };
        match text[prefix.len()..].trim_end_matches('/') {
            bucket if is_name(bucket) => {
                Ok(Self::S3 { bucket: bucket.to_owned(), key: String::new(), version: None })
            }
            rest => Self::in_bucket(rest),
        }
    }

    /// The key is not percent-decoded, just as in the AWS CLI.
    fn in_bucket(rest: &str) -> Result<Self, Error> {
        let (bucket, key) = rest.split_once('/').unwrap_or((rest, ""));
        if bucket.contains([':', '@']) {
            return Err(Error::invalid(
                "an s3:// URL holds no credentials, host or port; put the credentials in \
                 AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, and the host and port in the endpoint",
            ));
        }
        if !is_name(bucket) {
            return Err(Error::invalid(
                "a bucket's name must start with a letter or a digit, and may contain only \
                 letters, digits, '.', '-' and '_'",
            ));
        }
        let (key, version) = match key.rsplit_once("?versionId=") {
            Some((key, version)) => (key, Some(version_id(version)?)),
            None => (key, None),
        };
        if key.is_empty() || !Path::parse(key).is_ok_and(|path| path.as_ref() == key) {
            return Err(Error::invalid(
                "an object's URL has the form s3://BUCKET/KEY, and no part of KEY between slashes \
                 may be empty, be '.' or '..', or contain a control character",
            ));
        }
        Ok(Self::S3 { bucket: bucket.to_owned(), key: key.to_owned(), version })
    }
}

/// Version IDs contain no `%`, so one that was copied from a web URL can safely be decoded.
fn version_id(text: &str) -> Result<String, Error> {
    if text.is_empty() || text.contains('&') {
        return Err(Error::invalid(
            "?versionId= must be followed by a version ID and by no other parameter",
        ));
    }
    Ok(percent_decode_str(text).decode_utf8_lossy().into_owned())
}

/// Whether `text` can be the name of a bucket or a region.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte))
}
