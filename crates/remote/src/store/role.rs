//! Obtains the temporary credentials of the machine's IAM role, using `object_store`'s providers
//! over this crate's transport.

use std::{fmt, sync::Arc};

use futures_util::{FutureExt, future::BoxFuture};
use http::HeaderMap;
use http_body_util::BodyExt;
use object_store::{
    ClientOptions, RetryConfig,
    aws::{AmazonS3Builder, AmazonS3ConfigKey as Key, AwsCredentialProvider},
    client::{
        HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpService,
    },
};

use crate::{
    Error, Options,
    address::Address,
    transport::{Request, Transport, cause_of},
};

/// The environment variables that say where the credentials come from.
const VARIABLES: [(&str, Key); 7] = [
    ("AWS_WEB_IDENTITY_TOKEN_FILE", Key::WebIdentityTokenFile),
    ("AWS_ROLE_ARN", Key::RoleArn),
    ("AWS_ROLE_SESSION_NAME", Key::RoleSessionName),
    ("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", Key::ContainerCredentialsRelativeUri),
    ("AWS_CONTAINER_CREDENTIALS_FULL_URI", Key::ContainerCredentialsFullUri),
    ("AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE", Key::ContainerAuthorizationTokenFile),
    ("AWS_EC2_METADATA_SERVICE_ENDPOINT", Key::MetadataEndpoint),
];

/// Makes no request until the first signature is needed.
pub(super) fn credentials(
    options: &Options,
    bucket: &str,
    region: &str,
) -> Result<AwsCredentialProvider, Error> {
    let mut builder = AmazonS3Builder::new()
        .with_bucket_name(bucket)
        .with_region(region)
        .with_retry(RetryConfig { max_retries: 0, ..RetryConfig::default() })
        .with_http_connector(Adapter(Transport::new(options, HeaderMap::new()).into()));
    for (name, key) in VARIABLES {
        if let Some(value) = options.environment.get(name) {
            builder = builder.with_config(key, value);
        }
    }
    Ok(builder.build().map_err(cause_of)?.credentials().clone())
}

#[derive(Clone)]
struct Adapter(Arc<Transport>);

impl Adapter {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        let (parts, body) = request.into_parts();
        let address = Address::parse(&parts.uri.to_string(), "the credential service's URL")?;
        let body = body.collect().await.map_err(Error::transfer)?.to_bytes();
        let mut request = Request::new(parts.method, address, body);
        request.headers.extend(parts.headers);
        Ok(HttpResponse::new(self.0.send(&request).await?.body.into()))
    }
}

impl HttpService for Adapter {
    fn call<'a: 'b, 'b>(
        &'a self,
        request: HttpRequest,
    ) -> BoxFuture<'b, Result<HttpResponse, HttpError>> {
        let wrap = |error| HttpError::new(HttpErrorKind::Unknown, error);
        async move { self.send(request).await.map_err(wrap) }.boxed()
    }
}

impl HttpConnector for Adapter {
    fn connect(&self, _: &ClientOptions) -> object_store::Result<HttpClient> {
        Ok(HttpClient::new(self.clone()))
    }
}

impl fmt::Debug for Adapter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Adapter").finish_non_exhaustive()
    }
}
