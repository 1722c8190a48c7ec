//! A hash file that is being built, and the messages for what can go wrong.

use std::{fs, io::ErrorKind, path::Path};

use linprobe_file::{BuildOptions, Builder, Error, Layout};
use linprobe_reports::{
    Failure, Fault, FrontEnd, Message, message,
    message::{parameter, setting, switch},
    request::ByteSize,
    show::number::{counted, grouped},
};

use crate::{
    advice, hash_file::HashFile, old_file::OldFile, path_or_url::PathOrUrl, profile::Profile,
    remote::Upload, settings::Settings, unwinding::unwinding,
};

/// The source of the records, as messages describe it.
pub struct Input {
    pub name: String,
    /// The switch that skips rows without a key, if the front end has one.
    pub skip_switch: Option<&'static str>,
}

pub struct Draft {
    pub builder: Builder,
    upload: Option<Upload>,
    pub(crate) old: OldFile,
    options: BuildOptions,
    context: Context,
}

/// What an error message needs to know about a build.
struct Context {
    out: PathOrUrl,
    input: Input,
    memory: Option<ByteSize>,
}

impl Draft {
    /// Fails if `out` holds something that should not be replaced.
    pub fn start(out: &PathOrUrl, settings: &Settings, input: Input) -> Result<Self, Failure> {
        let context = Context { out: out.clone(), input, memory: settings.memory };
        let (options, failure) = (settings.options(), |error| context.failure(error));
        let (old, upload, builder) = match out {
            PathOrUrl::Path(path) => {
                (OldFile::at(out, settings)?, None, options.clone().create(path).map_err(failure)?)
            }
            PathOrUrl::Url(url) => {
                let (upload, builder) =
                    Upload::new(url, &settings.network, options.clone()).map_err(failure)?;
                (OldFile::at(out, settings)?, Some(upload), builder)
            }
        };
        Ok(Self { builder, upload, old, options, context })
    }

    /// Describes an error of the builder.
    pub fn failure(&self, error: Error) -> Failure {
        self.context.failure(error)
    }

    /// Whether `file` was opened at the location that this draft will replace.
    pub(crate) fn replaces(&self, file: &HashFile) -> bool {
        let resolved = |path: Option<&Path>| fs::canonicalize(path?).ok();
        match (&self.upload, file.remote()) {
            (Some(upload), Some(file)) => upload.replaces(file),
            _ => resolved(self.context.out.path())
                .is_some_and(|own| resolved(file.location.path()) == Some(own)),
        }
    }

    /// Commits only if the output is still the version that `read` has open there.
    pub(crate) fn if_unchanged(&mut self, read: &HashFile) {
        match read.remote() {
            Some(file) => self.upload = self.upload.take().map(|it| it.if_unchanged(file)),
            None => self.builder.if_unchanged(read.layout()),
        }
    }

    /// Writes the file. `added` is the number of records that the builder was given.
    pub fn finish(
        self,
        added: u64,
        allow_empty: bool,
        front: &dyn FrontEnd,
    ) -> Result<Profile, Failure> {
        let Context { out, input: Input { name, .. }, .. } = &self.context;
        // A command that fails upstream in a pipe looks just like empty input.
        let is_suspect = added == 0 && !allow_empty;
        if is_suspect && !matches!(self.old, OldFile::Absent) {
            return Err(Failure::input(message!(
                "{} has no records, so {} is left as it is; to replace it with an empty file, give {}",
                name,
                out,
                switch("allow_empty")
            )));
        }
        let on_empty = is_suspect.then(|| format!("{name} has no records, so {out} will be empty"));
        self.write(front, |layout| {
            let dropped = Some(added - layout.records()).filter(|&dropped| dropped > 0);
            let on_dropped =
                dropped.map(|it| format!("left out {} with a repeated key", counted(it, "record")));
            on_empty.into_iter().chain(on_dropped).collect()
        })
    }

    /// `notes_on` gives the caller's own notes on the file that was written.
    pub(crate) fn write(
        self,
        front: &dyn FrontEnd,
        notes_on: impl FnOnce(&Layout) -> Vec<String>,
    ) -> Result<Profile, Failure> {
        // Windows cannot replace a file that is open.
        drop(self.old);
        let (stage, mut notes) = (front.bar("writing")?, Vec::new());
        let note = |note: &str| notes.push(note.to_owned());
        let written = match self.upload {
            Some(upload) => upload.finish(self.builder, unwinding(stage.reporter()), note),
            None => self.builder.finish_with_notes(unwinding(stage.reporter()), note),
        };
        drop(stage);
        let layout = written.map_err(|error| self.context.failure(error))?;
        let advice = [advice::on_spills(&layout), advice::on_size(&layout, &self.options)];
        let notes = notes.into_iter().chain(notes_on(&layout)).map(Message::from);
        notes.chain(advice.into_iter().flatten()).for_each(|note| front.note(note));
        Ok(Profile::new(&layout, None))
    }
}

impl Context {
    fn failure(&self, error: Error) -> Failure {
        let Self { out, input: Input { name, skip_switch }, memory } = self;
        let keep = message!(
            "say which values to keep with {}, last or all",
            setting("duplicates", "first")
        );
        match error {
            Error::Model(error) => error.into(),
            Error::KeysCollide { .. } => Failure::negative(error),
            Error::OutOfDomain { .. } => Failure::input(error),
            Error::TooLong { .. } => Failure::input(format!("{name}: {error}")),
            Error::DuplicateKey { key, .. } if key.is_empty() => {
                let skip =
                    skip_switch.map(|it| message!("skip rows without a key with {}", switch(it)));
                Failure::input(format!("{name}: the empty key is repeated"))
                    .with_advice(Message::joined(skip.into_iter().chain([keep]), ", or "))
            }
            Error::DuplicateKey { .. } => {
                Failure::input(format!("{name}: {error}")).with_advice(keep)
            }
            Error::TooFewRecords { records, minimum, .. } => Failure::input(message!(
                "the new file would have {}, but {} requires at least {}, so {} is left as it is",
                counted(records, "record"),
                parameter("min_records"),
                grouped(minimum),
                out
            )),
            Error::Conflict => Failure::new(
                Fault::Replaced,
                format!(
                    "another writer replaced or deleted {out} during this merge, so it is left as \
                     that writer left it; run this merge again"
                ),
            ),
            Error::Io(ref cause) if cause.kind() == ErrorKind::OutOfMemory => {
                out.unwritable(&error).with_advice(advice::on_memory(*memory))
            }
            _ => out.unwritable(&error),
        }
    }
}
