//! Merges hash files into one, without losing a concurrent update of the output.

use linprobe_file::Error;
use linprobe_reports::{Failure, Fault, FrontEnd, show::number::counted};

use crate::{
    draft::{Draft, Input},
    hash_file::HashFile,
    path_or_url::PathOrUrl,
    profile::Profile,
    settings::{ReadSettings, Settings},
    unwinding::unwinding,
};

pub struct Merge {
    draft: Draft,
    out: PathOrUrl,
    inputs: Vec<Source>,
    reading: ReadSettings,
    records: u64,
    discarded_records: u64,
    removes_keys: bool,
}

enum Source {
    /// The output itself. It stays open, so that the version that is read is the one checked.
    Output(HashFile),
    /// It is opened again when its turn comes, since there may be too many to keep open.
    Other(PathOrUrl),
}

impl Merge {
    /// Opens every input once, so that a mistyped name is reported before any work is done.
    pub fn start(
        out: &PathOrUrl,
        locations: Vec<PathOrUrl>,
        settings: &Settings,
        removes_keys: bool,
    ) -> Result<Self, Failure> {
        let input = Input { name: "in the inputs".to_owned(), skip_switch: None };
        let mut draft = Draft::start(out, settings, input)?;
        let (reading, old) = (ReadSettings::from(&settings.network), draft.old.readable().cloned());
        let (mut inputs, mut records, mut version_read) = (Vec::new(), 0, None);
        for location in locations {
            let file = HashFile::open(&location, &reading)?;
            records += file.layout().records();
            if draft.replaces(&file) {
                version_read.get_or_insert_with(|| file.clone());
                inputs.push(Source::Output(file));
                continue;
            }
            // A link, a copy or a public URL of the output has the same header.
            version_read = version_read.or(old.clone().filter(|old| old.layout() == file.layout()));
            inputs.push(Source::Other(location));
        }
        let discarded_records = match version_read {
            Some(read) => {
                draft.if_unchanged(&read);
                0
            }
            None => old.map_or(0, |old| old.layout().records()),
        };
        let out = out.clone();
        Ok(Self { draft, out, inputs, reading, records, discarded_records, removes_keys })
    }

    /// How many records the output has now that will be lost, because it is not an input.
    pub fn discarded_records(&self) -> u64 {
        self.discarded_records
    }

    pub fn remove(&mut self, key: &[u8]) -> Result<(), Failure> {
        self.draft.builder.remove(key).map_err(|error| self.draft.failure(error))
    }

    pub fn finish(mut self, front: &dyn FrontEnd) -> Result<Profile, Failure> {
        let (stage, mut added) = (front.bar("reading")?, 0);
        let report = unwinding(stage.reporter());
        for input in self.inputs {
            let is_output = matches!(input, Source::Output(_));
            let file = match input {
                Source::Output(file) => file,
                Source::Other(location) => HashFile::open(&location, &self.reading)?,
            };
            let (records, all) = (file.layout().records(), self.records as f64);
            let progress = |share| report((added as f64 + share * records as f64) / all);
            add(&mut self.draft, &file, progress).map_err(|failure| match failure.fault {
                Fault::Replaced if is_output => self.draft.failure(Error::Conflict),
                _ => failure,
            })?;
            added += records;
        }
        drop(stage);

        self.draft.write(front, |layout| {
            let dropped = added.saturating_sub(layout.records());
            let which = if self.removes_keys { "removed or repeated" } else { "repeated" };
            let on_dropped = (dropped > 0 || self.removes_keys)
                .then(|| format!("left out {} with a {which} key", counted(dropped, "record")));
            let on_discarded = (self.discarded_records > 0).then(|| {
                format!(
                    "replaced the {} that {} had; to keep the records of the output, name it as \
                     an input too",
                    counted(self.discarded_records, "record"),
                    self.out
                )
            });
            on_dropped.into_iter().chain(on_discarded).collect()
        })
    }
}

fn add(draft: &mut Draft, file: &HashFile, progress: impl FnMut(f64)) -> Result<(), Failure> {
    match draft.builder.add_file_with_progress(&file.walker()?, progress) {
        Err(Error::Input(cause)) => Err(file.location.unreadable(&cause.into())),
        Err(error @ Error::Damaged { .. }) => Err(file.location.unreadable(&error)),
        other => other.map_err(|error| draft.failure(error)),
    }
}
