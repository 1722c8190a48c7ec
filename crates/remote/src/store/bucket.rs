//! Where a bucket is and who asks for it, from the options and the environment.

use std::env;

use object_store::aws::{AmazonS3Builder, AmazonS3ConfigKey as Key};

use crate::{
    Error, Options,
    location::{is_name, web_url},
    options::Keys,
    transport::Transport,
};

/// What says where the credentials of the machine's role are to be had.
const ROLE_VARIABLES: [(&str, Key); 7] = [
    ("AWS_WEB_IDENTITY_TOKEN_FILE", Key::WebIdentityTokenFile),
    ("AWS_ROLE_ARN", Key::RoleArn),
    ("AWS_ROLE_SESSION_NAME", Key::RoleSessionName),
    ("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", Key::ContainerCredentialsRelativeUri),
    ("AWS_CONTAINER_CREDENTIALS_FULL_URI", Key::ContainerCredentialsFullUri),
    ("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE", Key::ContainerAuthorizationTokenFile),
    ("AWS_EC2_METADATA_SERVICE_ENDPOINT", Key::MetadataEndpoint),
];

pub(super) fn builder(bucket: &str, options: &Options) -> Result<AmazonS3Builder, Error> {
    let region = setting(&options.region, ["AWS_REGION", "AWS_DEFAULT_REGION"]);
    let region = region.unwrap_or_else(|| "us-east-1".into());
    if !is_name(&region) {
        return Err(Error::invalid(format!("{region:?} is not the name of a region")));
    }
    let builder = AmazonS3Builder::new().with_bucket_name(bucket).with_region(region);
    let builder = match setting(&options.endpoint, ["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"]) {
        Some(text) => builder.with_endpoint(endpoint(&text)?),
        None => builder.with_virtual_hosted_style_request(can_be_in_host(bucket)),
    };

    let keys = keys(options)?;
    let is_signed = keys.is_some() || options.instance_credentials;
    let builder = builder.with_http_connector(Transport::to_bucket(options, is_signed));
    Ok(match keys {
        Some(Keys { id, secret, token }) => {
            let builder = builder.with_access_key_id(id).with_secret_access_key(secret);
            token.into_iter().fold(builder, AmazonS3Builder::with_token)
        }
        None if is_signed => ROLE_VARIABLES.into_iter().fold(builder, |builder, (name, key)| {
            variable(name).into_iter().fold(builder, |it, value| it.with_config(key, value))
        }),
        // A builder with no credentials is what turns to the metadata service.
        None => builder.with_skip_signature(true).with_access_key_id("").with_secret_access_key(""),
    })
}

fn variable(name: &str) -> Option<String> {
    let value = env::var_os(name)?.to_string_lossy().trim().to_owned();
    (!value.is_empty()).then_some(value)
}

fn setting(given: &Option<String>, variables: [&str; 2]) -> Option<String> {
    given.clone().or_else(|| variables.into_iter().find_map(variable))
}

fn endpoint(text: &str) -> Result<String, Error> {
    let url = web_url(text, "the endpoint")?;
    if url.query().is_some() || url.password().is_some() || !url.username().is_empty() {
        return Err(Error::invalid("the endpoint may have no user, password or query"));
    }
    Ok(url.into())
}

/// Amazon's certificate covers one label, so a name with a dot has to go in the path.
fn can_be_in_host(bucket: &str) -> bool {
    bucket.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

fn keys(options: &Options) -> Result<Option<Keys>, Error> {
    const NAMES: [&str; 2] = ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"];
    let lone = |set: usize| format!("{} is set, but {} is not", NAMES[set], NAMES[1 - set]);
    let keys = match (&options.keys, NAMES.map(variable)) {
        (Some(keys), _) => keys.clone(),
        (_, [Some(id), Some(secret)]) => Keys { id, secret, token: variable("AWS_SESSION_TOKEN") },
        (_, [None, None]) => return Ok(None),
        (_, [id, _]) => return Err(Error::invalid(lone(usize::from(id.is_none())))),
    };
    let mut sent = keys.id.bytes().chain(keys.token.iter().flat_map(|token| token.bytes()));
    if !sent.all(|byte| byte.is_ascii_graphic()) {
        return Err(Error::invalid("the key's ID and the session token must be printable ASCII"));
    }
    Ok(Some(keys))
}
