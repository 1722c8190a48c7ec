//! Works out an S3 object's address and credentials from the options, the environment and the AWS
//! profile, in that order of precedence.

use std::sync::Arc;

use http::{HeaderMap, header};
use object_store::{StaticCredentialProvider, aws::AwsCredential};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{profile::Profile, role};
use crate::{
    Error, Options,
    address::Address,
    environment::Environment,
    location::is_name,
    options::Keys,
    transport::{Signer, Transport},
};

/// What a signature requires to be percent-encoded in a query value, and in a path.
pub(super) const IN_QUERY: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
pub(super) const IN_PATH: &AsciiSet = &IN_QUERY.remove(b'/');

pub(super) fn connect(
    bucket: &str,
    key: &str,
    version: Option<&str>,
    options: &Options,
    headers: HeaderMap,
) -> Result<(Address, Transport), Error> {
    let environment = &options.environment;
    let setting = |given: &Option<String>, names| given.clone().or(environment.first_of(names));
    let region = setting(&options.region, ["AWS_REGION", "AWS_DEFAULT_REGION"]);
    let endpoint = setting(&options.endpoint, ["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"]);
    let keys = options.keys.clone().map_or_else(|| keys_in(environment), |keys| Ok(Some(keys)))?;
    let profile = match region.is_some() && endpoint.is_some() && keys.is_some() {
        true => Profile::default(),
        false => Profile::load(environment)?,
    };

    let region = region.or(profile.region()).unwrap_or_else(|| "us-east-1".into());
    if !is_name(&region) {
        return Err(Error::invalid(format!("{region:?} is not the name of a region")));
    }
    let mut url = bucket_url(bucket, &region, endpoint.or(profile.endpoint()))?;
    url.extend(utf8_percent_encode(key, IN_PATH));
    url.extend(version.map(|id| format!("?versionId={}", utf8_percent_encode(id, IN_QUERY))));
    let address = Address::parse(&url, "the URL")?;

    // A caller who supplies an Authorization header does not want a signature in its place.
    if headers.contains_key(header::AUTHORIZATION) {
        return Ok((address, Transport::new(options, headers)));
    }
    let transport = Transport::new(options, headers);
    let keys =
        keys.map_or_else(|| profile.keys(options.instance_credentials), |it| Ok(Some(it)))?;
    let credentials = match keys {
        Some(Keys { id, secret, token }) => {
            let credential = AwsCredential { key_id: id, secret_key: secret, token };
            Arc::new(StaticCredentialProvider::new(credential))
        }
        None if options.instance_credentials => role::credentials(options, bucket, &region)?,
        None => {
            let reason = format!("AWS_ACCESS_KEY_ID is not set and {}", profile.why_no_keys());
            return Ok((address, transport.unsigned_because(&reason)));
        }
    };
    Ok((address, transport.signed_by(Signer { credentials, region })))
}

/// It ends with a slash.
fn bucket_url(bucket: &str, region: &str, endpoint: Option<String>) -> Result<String, Error> {
    let Some(endpoint) = endpoint else {
        // Amazon's certificate covers one label, so a name with a dot has to go in the path.
        let is_label = bucket.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
        return Ok(match is_label {
            true => format!("https://{bucket}.s3.{region}.amazonaws.com/"),
            false => format!("https://s3.{region}.amazonaws.com/{bucket}/"),
        });
    };
    let endpoint = Address::parse(&endpoint, "the endpoint")?;
    if endpoint.url.query().is_some() || endpoint.login().is_some() {
        return Err(Error::invalid("the endpoint must not contain a user, a password or a query"));
    }
    Ok(format!("{}/{bucket}/", endpoint.uri.to_string().trim_end_matches('/')))
}

fn keys_in(environment: &Environment) -> Result<Option<Keys>, Error> {
    const NAMES: [&str; 2] = ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"];
    let lone = |set: usize| format!("{} is set, but {} is not", NAMES[set], NAMES[1 - set]);
    match NAMES.map(|name| environment.get(name)) {
        [Some(id), Some(secret)] => {
            Ok(Some(Keys { id, secret, token: environment.get("AWS_SESSION_TOKEN") }))
        }
        [None, None] => Ok(None),
        [id, _] => Err(Error::invalid(lone(usize::from(id.is_none())))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bucket_goes_in_the_host_name_only_where_the_certificate_covers_it() {
        let url = |bucket| bucket_url(bucket, "eu-west-1", None).unwrap();
        assert_eq!(url("atlas"), "https://atlas.s3.eu-west-1.amazonaws.com/");
        assert_eq!(url("my.atlas"), "https://s3.eu-west-1.amazonaws.com/my.atlas/");
    }
}
