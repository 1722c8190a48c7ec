//! An open hash file, local or remote.

use std::{borrow::Cow, path::Path, sync::Arc};

use linprobe_file::{Error, Layout, Reader, ValueList, Wanted};
use linprobe_reports::{Failure, Reporter};

use crate::{
    path_or_url::PathOrUrl,
    remote,
    settings::ReadSettings,
    walker::{self, SourceOf, Walker},
};

/// Clones share the open file and its cache.
#[derive(Clone)]
pub struct HashFile {
    pub location: PathOrUrl,
    access: Access,
}

#[derive(Clone)]
enum Access {
    /// It is not mapped, so damage to the file gives an error and not a signal.
    Local(Arc<Reader>),
    Remote(Arc<remote::File>),
}

/// The result of looking up one key.
pub enum Found<'a> {
    Absent,
    First(Cow<'a, [u8]>),
    All(&'a HashFile, ValueList),
}

impl Found<'_> {
    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    /// Calls `take` on each value, in bounded memory. It can be called more than once.
    pub fn for_each(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Self::Absent => Ok(()),
            Self::First(value) => take(value),
            Self::All(file, list) => match &file.access {
                Access::Local(reader) => reader.for_each_value(list, reader.source(), take),
                Access::Remote(file) => file.for_each_value(list, take),
            },
        }
    }
}

impl HashFile {
    pub fn open(location: &PathOrUrl, settings: &ReadSettings) -> Result<Self, Failure> {
        // A pipe has no size, and would be reported as a truncated file.
        if location.path().is_some_and(is_stream) {
            return Err(location.refusal(
                "is not a regular file; a hash file needs random access, so save it first",
            ));
        }
        Self::try_open(location, settings).map_err(|error| location.unreadable(&error))
    }

    pub(crate) fn try_open(location: &PathOrUrl, settings: &ReadSettings) -> Result<Self, Error> {
        let access = match location {
            PathOrUrl::Path(path) => {
                Access::Local(Reader::open(path)?.with_cache_size(settings.cache_bytes()).into())
            }
            PathOrUrl::Url(url) => Access::Remote(remote::File::open(url, settings)?.into()),
        };
        Ok(Self { access, location: location.clone() })
    }

    /// Opens the file that is now at the same location, with the same settings.
    pub fn reopen(&self) -> Result<Self, Failure> {
        let access = match &self.access {
            Access::Local(reader) => reader.reopen().map(|it| Access::Local(it.into())),
            Access::Remote(file) => file.reopen().map(|it| Access::Remote(it.into())),
        };
        let access = access.map_err(|error| self.location.unreadable(&error))?;
        Ok(Self { access, location: self.location.clone() })
    }

    /// Whether the location now holds a different file, or none.
    pub fn is_stale(&self) -> Result<bool, Failure> {
        let is_stale = match &self.access {
            Access::Local(reader) => reader.is_stale(),
            Access::Remote(file) => file.is_stale(),
        };
        is_stale.map_err(|error| self.location.unreadable(&error))
    }

    pub fn layout(&self) -> &Layout {
        match &self.access {
            Access::Local(reader) => reader.layout(),
            Access::Remote(file) => file.layout(),
        }
    }

    pub(crate) fn remote(&self) -> Option<&remote::File> {
        if let Access::Remote(file) = &self.access { Some(file) } else { None }
    }

    /// Returns what [`get`](Self::get) would, if that takes no read and no request.
    #[inline]
    pub fn get_if_cached(&self, key: &[u8]) -> Option<Option<Cow<'_, [u8]>>> {
        match &self.access {
            Access::Local(reader) => reader.get_if_cached(key),
            Access::Remote(file) => Some(file.get_if_cached(key)?.map(Cow::Owned)),
        }
    }

    /// Returns the first value of `key`. At a URL, it goes ahead of any batch.
    pub fn get(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Error> {
        match &self.access {
            Access::Local(reader) => reader.get(key),
            Access::Remote(file) => Ok(file.get(key)?.map(Cow::Owned)),
        }
    }

    /// Calls `take` on each key in order, with its first value or with all its values.
    pub fn look_up<'a>(
        &'a self,
        keys: impl Iterator<Item = &'a [u8]> + Clone,
        wants_all: bool,
        mut take: impl FnMut(&[u8], Found<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let first = |value: Option<Cow<'a, [u8]>>| value.map_or(Found::Absent, Found::First);
        let all = |list: Option<ValueList>| list.map_or(Found::Absent, |it| Found::All(self, it));
        let mut each = keys.clone();
        match (&self.access, wants_all) {
            (Access::Local(reader), false) => each
                .zip(reader.get_batch(keys))
                .try_for_each(|(key, value)| take(key, first(value?))),
            (Access::Local(reader), true) => each.try_for_each(|key| {
                take(key, all(reader.value_list_from(reader.source(), key, Wanted::ShortList)?))
            }),
            (Access::Remote(file), false) => each
                .zip(file.first_values(keys))
                .try_for_each(|(key, value)| take(key, first(value?.map(Cow::Owned)))),
            (Access::Remote(file), true) => {
                each.zip(file.value_lists(keys)).try_for_each(|(key, list)| take(key, all(list?)))
            }
        }
    }

    pub fn walker(&self) -> Result<Walker, Failure> {
        self.walker_with_progress(Box::new(|_| Ok(())))
    }

    /// The walker calls `report` with the share of the file that it has read.
    pub fn walker_with_progress(&self, report: Reporter) -> Result<Walker, Failure> {
        let source = match &self.access {
            Access::Local(reader) => Box::new(SourceOf(reader.clone())),
            Access::Remote(file) => file.stream(),
        };
        walker::open(source, self.layout(), report).map_err(|it| self.location.unreadable(&it))
    }
}

fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-" || path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir())
}
