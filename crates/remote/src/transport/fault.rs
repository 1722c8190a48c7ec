//! Why one try failed, and whether another may do better.

use std::{error::Error as StdError, io, iter, time::Duration};

use crate::Error;

pub(super) struct Fault {
    pub error: Error,
    pub outlook: Outlook,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    Final,
    /// It may pass, after at least that long.
    After(Duration),
    Stalled,
}

impl Fault {
    pub fn last(cause: impl ToString) -> Self {
        Self { error: Error::transfer(cause), outlook: Outlook::Final }
    }

    pub fn passing(cause: impl ToString) -> Self {
        Self { error: Error::transfer(cause), outlook: Outlook::After(Duration::ZERO) }
    }
}

impl From<reqwest::Error> for Fault {
    fn from(error: reqwest::Error) -> Self {
        let error = error.without_url();
        let causes = iter::successors(Some(&error as &dyn StdError), |&error| cause(error));
        let innermost = causes.clone().last().unwrap_or(&error);
        match causes.clone().find_map(|cause| cause.downcast_ref()) {
            Some(rustls::Error::InvalidCertificate(cause)) => Self::last(format!(
                "the server's certificate is not trusted: {cause}; SSL_CERT_FILE can name the \
                 authorities to trust"
            )),
            Some(cause) if error.is_connect() => Self::last(format!("TLS failed: {cause}")),
            _ if error.is_connect() => Self::passing(format!("cannot connect: {innermost}")),
            _ => Self::passing(format!("the server broke off: {innermost}")),
        }
    }
}

/// The `source` of an I/O error skips the error that it wraps.
fn cause<'a>(error: &'a (dyn StdError + 'static)) -> Option<&'a (dyn StdError + 'static)> {
    match error.downcast_ref::<io::Error>() {
        Some(error) => Some(error.get_ref()?),
        None => error.source(),
    }
}
