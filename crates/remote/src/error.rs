use std::io;

/// Why a remote file could not be read or written. None holds the URL, which may have a
/// password or a signature in it.
///
/// ```
/// use linprobe_remote::{Error, RemoteFile};
///
/// assert!(matches!(RemoteFile::open("s3://no-key"), Err(Error::Invalid { .. })));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The URL, an option or an environment variable cannot be used.
    #[error("{cause}")]
    #[non_exhaustive]
    Invalid {
        /// Which, and why.
        cause: String,
    },

    /// The server refused a request, or still failed after the last retry.
    #[error("{cause}")]
    #[non_exhaustive]
    Status {
        /// That of HTTP, such as 404.
        status: u16,
        /// That of S3, such as `NoSuchKey`.
        code: Option<String>,
        /// Both in words, with what may help.
        cause: String,
    },

    /// The server could not be reached, stalled, broke off or does not serve ranges as they are.
    #[error("{cause}")]
    #[non_exhaustive]
    Transfer {
        /// What happened.
        cause: String,
    },

    /// The URL now has another file, which [`reopen`](crate::RemoteFile::reopen) opens.
    #[error("the file has been replaced since it was opened; open it again")]
    Replaced,

    /// The object is no hash file or is damaged, or the build of one failed.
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

    /// With its cause put in other words.
    pub(crate) fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        if let Self::Status { cause, .. } | Self::Transfer { cause } = &mut self {
            *cause = reword(cause);
        }
        self
    }

    /// A clone, for the errors that a request can give.
    pub(crate) fn duplicate(&self) -> Self {
        match self {
            Self::Invalid { cause } => Self::invalid(cause),
            Self::Status { status, code, cause } => {
                Self::Status { status: *status, code: code.clone(), cause: cause.clone() }
            }
            Self::Replaced => Self::Replaced,
            Self::Transfer { .. } | Self::File(_) => Self::transfer(self),
        }
    }
}

/// A failure of a [`Stream`](crate::Stream) comes back as it was before the file's reader wrapped it.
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

/// With the nearest kind: a 404 is `NotFound`, for example.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::File(linprobe_file::Error::Io(cause)) => return cause,
            Error::File(_) => io::ErrorKind::InvalidData,
            Error::Invalid { .. } => io::ErrorKind::InvalidInput,
            Error::Status { status: 404 | 410, .. } => io::ErrorKind::NotFound,
            Error::Status { status: 401 | 403, .. } => io::ErrorKind::PermissionDenied,
            Error::Replaced => io::ErrorKind::StaleNetworkFileHandle,
            Error::Status { .. } | Error::Transfer { .. } => io::ErrorKind::Other,
        };
        Self::new(kind, error)
    }
}
