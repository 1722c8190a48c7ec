//! An open hash file, wherever it is.

use std::{
    borrow::Cow,
    fs::File,
    io,
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use linprobe_file::{Error, Layout, ReadAt, Reader};

use crate::{network::Network, place::Place, remote};
use linprobe_reports::{Failure, Reporter};

/// A reader for going through a whole file.
pub type Walker = Reader<Watched>;

pub struct HashFile {
    pub place: Place,
    access: Access,
}

enum Access {
    /// By system calls, so that whatever happens to the file is an error and not a signal.
    Local(Box<Reader<Arc<File>>>, Arc<File>),
    Remote(Box<remote::File>),
}

impl HashFile {
    pub fn open(place: &Place, network: &Network) -> Result<Self, Failure> {
        // A pipe has no size, and would be reported as a file that was cut short.
        if place.path().is_some_and(is_stream) {
            return Err(place.refusal(
                "is not a regular file; a hash file is read out of order, so save it first",
            ));
        }
        let access = match place {
            Place::Path(path) => open_local(path),
            Place::Url(url) => remote::File::open(url, network).map(|it| Access::Remote(it.into())),
        };
        Ok(Self { access: access.map_err(|error| place.unreadable(&error))?, place: place.clone() })
    }

    pub fn layout(&self) -> &Layout {
        match &self.access {
            Access::Local(reader, _) => reader.layout(),
            Access::Remote(file) => file.layout(),
        }
    }

    /// Hands `take` each key in turn, with its first value or with all. An absent key has none.
    pub fn look_up<'a>(
        &'a self,
        mut keys: impl Iterator<Item = &'a [u8]> + Clone + 'a,
        wants_all: bool,
        mut take: impl FnMut(&[u8], &[Cow<[u8]>]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match &self.access {
            Access::Local(reader, _) => keys.try_for_each(|key| match wants_all {
                true => take(key, &Vec::from_iter(reader.get_all(key)?)),
                false => take(key, reader.get(key)?.as_slice()),
            }),
            Access::Remote(file) => {
                keys.clone().zip(file.values(keys, wants_all)).try_for_each(|(key, values)| {
                    take(key, &Vec::from_iter(values?.into_iter().map(Cow::Owned)))
                })
            }
        }
    }

    pub fn walker(&self) -> Result<Walker, Failure> {
        self.walker_with_progress(Box::new(|_| Ok(())))
    }

    /// One that tells `report` what share of the file it has read.
    pub fn walker_with_progress(&self, report: Reporter) -> Result<Walker, Failure> {
        let source = match &self.access {
            Access::Local(_, file) => Box::new(file.clone()),
            Access::Remote(file) => file.stream(),
        };
        let source = Watched { source, size: self.layout().file_size(), read: 0.into(), report };
        // Only a file that is changed in place can have another header by now.
        let reader = Reader::new(source).and_then(|it| match it.layout() == self.layout() {
            true => Ok(it),
            false => Err(io::Error::other("the file has been changed since it was opened").into()),
        });
        reader.map_err(|error| self.place.unreadable(&error))
    }
}

pub struct Watched {
    source: Box<dyn ReadAt + Send + Sync>,
    size: u64,
    read: AtomicU64,
    report: Reporter,
}

impl ReadAt for Watched {
    fn size(&self) -> io::Result<u64> {
        self.source.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        let read = self.read.fetch_add(buffer.len() as u64, Relaxed);
        (self.report)((read as f64 / self.size as f64).min(1.0))
            .map_err(|_| io::Error::other("cancelled"))?;
        self.source.read_at(buffer, offset)
    }

    fn check_unchanged(&self) -> io::Result<()> {
        self.source.check_unchanged()
    }
}

fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-" || path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir())
}

fn open_local(path: &Path) -> Result<Access, Error> {
    let file = Arc::new(File::open(path)?);
    Ok(Access::Local(Reader::new(file.clone())?.into(), file))
}
