//! The crate's error type, and its conversions to and from I/O errors.

use std::io;

/// Why a remote file could not be read or written.
///
/// No error contains the URL or a request header, because either may hold a secret.
///
/// ```
/// use linprobe_remote::{Error, RemoteFile};
///
/// assert!(matches!(RemoteFile::open("s3://no-key"), Err(Error::Invalid { .. })));
/// ```
///
/// The variant survives a round trip through [`io::Error`]:
///
/// ```
/// use std::io;
///
/// use linprobe_remote::Error;
///
/// let error = io::Error::from(Error::Replaced);
/// assert_eq!(error.kind(), io::ErrorKind::StaleNetworkFileHandle);
/// assert!(matches!(Error::from(error), Error::Replaced));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The URL, an option, an environment variable or an AWS profile is invalid.
    #[error("{cause}")]
    #[non_exhaustive]
    Invalid {
        /// Which setting is invalid, and why.
        cause: String,
    },

    /// The server refused a request, or still reported an error after the last retry.
    #[error("{cause}")]
    #[non_exhaustive]
    Status {
        /// The HTTP status, such as 404.
        status: u16,
        /// The S3 error code, such as `NoSuchKey`.
        code: Option<String>,
        /// A message with the status, the code and any advice.
        cause: String,
    },

    /// The server was unreachable, timed out, closed the connection or sent an unusable reply.
    #[error("{cause}")]
    #[non_exhaustive]
    Transfer {
        /// What happened.
        cause: String,
    },

    /// The URL now holds a different file. Call [`reopen`](crate::RemoteFile::reopen) to read it.
    #[error("the file has been replaced since it was opened; open it again")]
    Replaced,

    /// A [conditional upload](crate::Upload::if_unchanged) found that the object had been replaced
    /// or deleted, and left it as it was.
    #[error("{cause}")]
    #[non_exhaustive]
    Conflict {
        /// What happened to the object.
        cause: String,
    },

    /// The object is not a hash file or is damaged, or building the file failed.
    #[error(transparent)]
    File(linprobe_file::Error),
}

impl Error {
    pub(crate) fn invalid(cause: impl ToString) -> Self {
        Self::Invalid { cause: cause.to_string() }
    }

    pub(crate) fn transfer(cause: impl ToString) -> Self {
        Self::Transfer { cause: cause.to_string() }
    }

    /// Appends `more` to the message.
    pub(crate) fn followed_by(mut self, more: &str) -> Self {
        if let Self::Status { cause, .. } | Self::Transfer { cause } | Self::Conflict { cause } =
            &mut self
        {
            cause.push_str(more);
        }
        self
    }

    /// Whether the server says that the object does not exist.
    pub(crate) fn is_not_found(&self) -> bool {
        matches!(self, Self::Status { status: 404 | 410, .. })
    }

    /// Clones an error from a request. [`Self::File`] cannot be cloned, and keeps only its message.
    pub(crate) fn duplicate(&self) -> Self {
        match self {
            Self::Invalid { cause } => Self::invalid(cause),
            Self::Status { status, code, cause } => {
                Self::Status { status: *status, code: code.clone(), cause: cause.clone() }
            }
            Self::Replaced => Self::Replaced,
            Self::Conflict { cause } => Self::Conflict { cause: cause.clone() },
            Self::Transfer { .. } | Self::File(_) => Self::transfer(self),
        }
    }
}

/// If the error came from a [`Stream`](crate::Stream), this recovers the original variant.
impl From<linprobe_file::Error> for Error {
    fn from(error: linprobe_file::Error) -> Self {
        use linprobe_file::Error::{Input, Io};
        let own = match &error {
            Io(cause) | Input(cause) => cause.get_ref().and_then(|it| it.downcast_ref()),
            _ => None,
        };
        own.map(Self::duplicate).unwrap_or(Self::File(error))
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        linprobe_file::Error::Io(error).into()
    }
}

/// Chooses the closest kind. For example, a 404 is `NotFound`, [`Error::Replaced`] is
/// `StaleNetworkFileHandle`, and [`Error::Conflict`] is `ResourceBusy`.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::File(linprobe_file::Error::Io(cause)) => return cause,
            Error::File(_) => io::ErrorKind::InvalidData,
            Error::Invalid { .. } => io::ErrorKind::InvalidInput,
            Error::Status { status: 404 | 410, .. } => io::ErrorKind::NotFound,
            Error::Status { status: 401 | 403, .. } => io::ErrorKind::PermissionDenied,
            Error::Replaced => io::ErrorKind::StaleNetworkFileHandle,
            Error::Conflict { .. } => io::ErrorKind::ResourceBusy,
            Error::Status { .. } | Error::Transfer { .. } => io::ErrorKind::Other,
        };
        Self::new(kind, error)
    }
}
