//! Signs S3 requests with AWS Signature Version 4, using `object_store`.

use std::{error::Error as _, iter};

use http::HeaderMap;
use object_store::{
    aws::{AwsAuthorizer, AwsCredentialProvider},
    client::HttpRequest,
};

use super::request::Request;
use crate::{Error, address::Address};

pub(crate) struct Signer {
    pub credentials: AwsCredentialProvider,
    pub region: String,
}

impl Signer {
    /// Returns the headers that authorize `request` when it is sent to `address` with `headers`.
    pub(super) async fn sign(
        &self,
        request: &Request,
        address: &Address,
        region: &str,
        headers: &HeaderMap,
    ) -> Result<HeaderMap, Error> {
        let credential = self.credentials.get_credential().await.map_err(|error| {
            cause_of(error).followed_by("; this was a request for the instance's credentials")
        })?;
        let mut sent =
            credential.token.iter().chain([&credential.key_id]).flat_map(|it| it.bytes());
        if !sent.all(|byte| byte.is_ascii_graphic()) {
            return Err(Error::invalid(
                "the access key ID and the session token must be printable ASCII",
            ));
        }
        let mut signed = HttpRequest::new(request.body.clone().into());
        (*signed.method_mut(), *signed.uri_mut()) = (request.method.clone(), address.uri.clone());
        // A gateway in front of S3 may consume any header that S3 does not require to be signed.
        for (name, value) in headers {
            if name.as_str().starts_with("x-amz-") || name == "content-type" || name == "if-match" {
                signed.headers_mut().append(name, value.clone());
            }
        }
        let authorizer = AwsAuthorizer::new(&credential, "s3", region);
        authorizer.try_authorize(&mut signed, None).map_err(cause_of)?;
        Ok(signed.into_parts().0.headers)
    }
}

/// Keeps only the innermost cause, because the outer ones quote the URL.
pub(crate) fn cause_of(error: object_store::Error) -> Error {
    let causes = iter::successors(error.source(), |&cause| cause.source());
    match causes.clone().find_map(|cause| cause.downcast_ref::<Error>()) {
        // A 404 from the credential service must not be taken to mean that the object is missing.
        Some(own) => Error::transfer(own),
        None => {
            let cause = causes.last().map_or(String::new(), |cause| format!(": {cause}"));
            Error::transfer(format!("the request cannot be signed{cause}"))
        }
    }
}
