//! Looks at what a new hash file would replace, and refuses to overwrite other data.

use std::{io::ErrorKind, path::Path};

use linprobe_file::Error;
use linprobe_reports::{Failure, message, message::switch};

use crate::{hash_file::HashFile, path_or_url::PathOrUrl, remote, settings::Settings};

pub enum OldFile {
    Absent,
    Readable(HashFile),
    /// An empty file, a damaged hash file, or anything that `force` allows to be replaced.
    Unreadable,
}

impl OldFile {
    /// At a URL, this also finds a wrong bucket, key or endpoint before the build starts.
    pub fn at(location: &PathOrUrl, settings: &Settings) -> Result<Self, Failure> {
        match location.path().map(Path::metadata) {
            Some(Err(_)) => return Ok(Self::Absent),
            Some(Ok(old)) if !old.is_file() || old.len() == 0 => return Ok(Self::Unreadable),
            _ => {}
        }
        let error = match HashFile::try_open(location, &(&settings.network).into()) {
            Ok(file) => return Ok(Self::Readable(file)),
            Err(error) => error,
        };
        // It may be data, as when a pattern matched two files or the output was left out.
        let doubt = match (&error, location, remote::code(&error)) {
            (Error::NotAHashFile, ..) => "exists and is not a hash file".to_owned(),
            (Error::Io(_), PathOrUrl::Path(_), _) => format!("exists and cannot be read ({error})"),
            (Error::Io(_), _, Some("AccessDenied")) if settings.force => {
                return Ok(Self::Unreadable);
            }
            (Error::Io(_), _, Some("AccessDenied")) => {
                return Err(location.unwritable(&error).with_advice(message!(
                    "if these credentials may write but not read or list, give {}",
                    switch("force")
                )));
            }
            (Error::Io(cause), _, None | Some("NoSuchKey"))
                if cause.kind() == ErrorKind::NotFound =>
            {
                return Ok(Self::Absent);
            }
            (Error::Io(_), ..) => return Err(location.unwritable(&error)),
            _ => return Ok(Self::Unreadable),
        };
        match settings.force {
            true => Ok(Self::Unreadable),
            false => Err(location.refusal(message!(
                "{}, so it is left as it is; name the output first and then the input, or give {} \
                 to replace it",
                doubt,
                switch("force")
            ))),
        }
    }

    pub fn readable(&self) -> Option<&HashFile> {
        if let Self::Readable(file) = self { Some(file) } else { None }
    }
}
