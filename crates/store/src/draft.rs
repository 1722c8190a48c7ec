//! A hash file that is being written.

use std::{
    fs::File,
    io::{ErrorKind, Read},
    path::Path,
};

use linprobe_file::{BuildOptions, Builder, Error, Layout, Reader};

use crate::{
    advice,
    network::Network,
    place::Place,
    profile::Profile,
    remote::{self, Upload},
    settings::Settings,
    unwinding::unwinding,
};
use linprobe_reports::{Failure, FrontEnd, show::number::counted};

pub struct Draft {
    pub builder: Builder,
    upload: Option<Upload>,
    place: Place,
    options: BuildOptions,
    replaces_file: bool,
    /// What messages call the source of the records.
    input: String,
}

/// What is at a place before a build.
enum Old {
    Absent,
    Replaceable,
    /// Why it may be data, as when a pattern matched two files or OUT was left out.
    Doubtful(String),
}

impl Draft {
    /// Fails if the file would replace what should stay.
    pub fn start(place: &Place, settings: &Settings, input: &str) -> Result<Self, Failure> {
        let (options, network) = (settings.options(), &settings.network);
        let failure = |error| failure(error, place, input);
        let (old, upload, builder) = match place {
            Place::Path(path) => {
                let old = Old::at(path).check(place, settings.force)?;
                (old, None, options.clone().create(path).map_err(failure)?)
            }
            Place::Url(url) => {
                let (upload, builder) =
                    Upload::new(url, network, options.clone()).map_err(failure)?;
                let old = Old::in_bucket(url, place, network, settings.force)?;
                (old.check(place, settings.force)?, Some(upload), builder)
            }
        };
        let (place, input) = (place.clone(), input.to_owned());
        let replaces_file = !matches!(old, Old::Absent);
        Ok(Self { builder, upload, place, options, replaces_file, input })
    }

    /// For an error of the builder.
    pub fn failure(&self, error: Error) -> Failure {
        failure(error, &self.place, &self.input)
    }

    /// Writes the records that were `added`.
    pub fn finish(
        self,
        added: u64,
        allow_empty: bool,
        front: &dyn FrontEnd,
    ) -> Result<Profile, Failure> {
        let Self { place, input, .. } = &self;
        // A command that fails upstream in a pipe looks just like empty input.
        if added == 0 && !allow_empty {
            if self.replaces_file {
                return Err(Failure::input(format!(
                    "{input} has no records, so {place} is left as it is; to replace it with an \
                     empty file, give --allow-empty"
                )));
            }
            front.note(format!("{input} has no records, so {place} will be empty").into());
        }
        self.write(front, |layout| {
            let dropped = Some(added - layout.records()).filter(|&dropped| dropped > 0)?;
            Some(format!("left out {} with a repeated key", counted(dropped, "record")))
        })
    }

    /// `on_dropped` words the note on records that were left out.
    pub(crate) fn write(
        self,
        front: &dyn FrontEnd,
        on_dropped: impl FnOnce(&Layout) -> Option<String>,
    ) -> Result<Profile, Failure> {
        let (stage, mut notes) = (front.bar("writing")?, Vec::new());
        let note = |note: &str| notes.push(note.to_owned());
        let written = match self.upload {
            Some(upload) => upload.finish(self.builder, unwinding(stage.reporter()), note),
            None => self.builder.finish_with_notes(unwinding(stage.reporter()), note),
        };
        drop(stage);
        let layout = written.map_err(|error| failure(error, &self.place, &self.input))?;
        let advice = [advice::on_spills(&layout), advice::on_size(&layout, &self.options)];
        notes.extend(on_dropped(&layout).into_iter().chain(advice.into_iter().flatten()));
        notes.iter().for_each(|note| front.note(note.into()));
        Ok(Profile::new(&layout, None))
    }
}

fn failure(error: Error, place: &Place, input: &str) -> Failure {
    const KEEP: &str = "say which values to keep with --duplicates first, last or all";
    match error {
        Error::Model(error) => error.into(),
        Error::KeysCollide { .. } => Failure::negative(error),
        Error::OutOfDomain { .. } => Failure::input(error),
        Error::TooLong { .. } => Failure::input(format!("{input}: {error}")),
        Error::DuplicateKey { key, .. } if key.is_empty() => Failure::input(format!(
            "{input}: the empty key is repeated; leave a table's rows without a key out with \
             --skip-missing, or {KEEP}"
        )),
        Error::DuplicateKey { .. } => Failure::input(format!("{input}: {error}; {KEEP}")),
        _ => place.unwritable(&error),
    }
}

impl Old {
    fn foreign() -> Self {
        Self::Doubtful("exists and is not a hash file".to_owned())
    }

    fn at(path: &Path) -> Self {
        const MAGIC_LEN: u64 = 8;
        match path.metadata() {
            Err(_) => return Self::Absent,
            Ok(old) if !old.is_file() || old.len() == 0 => return Self::Replaceable,
            Ok(_) => {}
        }
        let mut start = Vec::new();
        match File::open(path).and_then(|file| file.take(MAGIC_LEN).read_to_end(&mut start)) {
            Err(error) => Self::Doubtful(format!("exists and cannot be read ({error})")),
            Ok(_) if matches!(Reader::new(start), Err(Error::NotAHashFile)) => Self::foreign(),
            Ok(_) => Self::Replaceable,
        }
    }

    /// It also finds a wrong bucket, key or endpoint before the build, and not after it.
    fn in_bucket(
        url: &str,
        place: &Place,
        network: &Network,
        force: bool,
    ) -> Result<Self, Failure> {
        let Some(error) = remote::File::open(url, network).err() else {
            return Ok(Self::Replaceable);
        };
        match (&error, remote::code(&error)) {
            (Error::NotAHashFile, _) => Ok(Self::foreign()),
            (Error::Io(_), Some("AccessDenied")) if force => Ok(Self::Replaceable),
            (Error::Io(_), Some("AccessDenied")) => Err(place
                .unwritable(&error)
                .with_advice("if these credentials may write but not read or list, give --force")),
            (Error::Io(cause), None | Some("NoSuchKey")) if cause.kind() == ErrorKind::NotFound => {
                Ok(Self::Absent)
            }
            (Error::Io(_), _) => Err(place.unwritable(&error)),
            _ => Ok(Self::Replaceable),
        }
    }

    fn check(self, place: &Place, force: bool) -> Result<Self, Failure> {
        match self {
            Self::Doubtful(doubt) if !force => Err(place.refusal(format!(
                "{doubt}, so it is left as it is; name OUT first and then the input, or give \
                 --force to replace it"
            ))),
            _ => Ok(self),
        }
    }
}
