//! The location of a hash file, and the errors that name it.

use std::{
    ffi::OsString,
    fmt,
    io::ErrorKind,
    path::{Path, PathBuf},
};

use linprobe_file::Error;
use linprobe_reports::{Failure, Fault, Message, message};

use crate::url;

/// It is displayed in quotes, and without a password or a signature.
#[derive(Clone)]
pub enum PathOrUrl {
    Path(PathBuf),
    Url(String),
}

impl From<OsString> for PathOrUrl {
    fn from(text: OsString) -> Self {
        match text.to_str().filter(|text| url::past_scheme(text).is_some()) {
            Some(url) => Self::Url(url.to_owned()),
            None => Self::Path(text.into()),
        }
    }
}

impl PathOrUrl {
    pub fn path(&self) -> Option<&Path> {
        if let Self::Path(path) = self { Some(path) } else { None }
    }

    pub(crate) fn as_os_str(&self) -> &std::ffi::OsStr {
        match self {
            Self::Path(path) => path.as_ref(),
            Self::Url(url) => url.as_ref(),
        }
    }

    pub fn refusal(&self, cause: impl Into<Message>) -> Failure {
        Failure::input(message!("{} {}", self, cause.into()))
    }

    pub fn unreadable(&self, error: &Error) -> Failure {
        Failure::new(self.fault(error), format!("cannot read {self}: {error}"))
    }

    pub(crate) fn unwritable(&self, error: &Error) -> Failure {
        Failure::new(self.fault(error), format!("cannot write {self}: {error}"))
    }

    fn fault(&self, error: &Error) -> Fault {
        match (error, self) {
            (Error::Io(cause), Self::Url(_)) if cause.kind() == ErrorKind::InvalidInput => {
                Fault::Input
            }
            (Error::Io(cause), Self::Url(_))
                if cause.kind() == ErrorKind::StaleNetworkFileHandle =>
            {
                Fault::Replaced
            }
            (Error::Io(cause), _) => Fault::Io(cause.kind()),
            (Error::Damaged { .. } | Error::NotAHashFile, _) => Fault::Damage,
            _ => Fault::Io(ErrorKind::Other),
        }
    }
}

impl fmt::Display for PathOrUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(path) => write!(f, "'{}'", path.display()),
            Self::Url(text) => write!(f, "'{}'", url::without_secrets(text)),
        }
    }
}
