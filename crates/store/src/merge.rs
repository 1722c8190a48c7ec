//! Hash files that are being joined into one.

use linprobe_file::Error;

use crate::{
    draft::Draft, hash_file::HashFile, network::Network, place::Place, profile::Profile,
    settings::Settings, unwinding::unwinding,
};
use linprobe_reports::{Failure, FrontEnd, show::number::counted};

pub struct Merge {
    draft: Draft,
    inputs: Vec<Place>,
    network: Network,
    records: u64,
    removes_keys: bool,
}

impl Merge {
    pub fn start(
        out: &Place,
        inputs: Vec<Place>,
        settings: &Settings,
        removes_keys: bool,
    ) -> Result<Self, Failure> {
        let (draft, network) = (Draft::start(out, settings, "in the inputs")?, &settings.network);
        // A mistyped name should not wait for the files before it, and there may be too many to keep open.
        let records = inputs.iter().map(|it| Ok(HashFile::open(it, network)?.layout().records()));
        let records = records.sum::<Result<u64, Failure>>()?;
        Ok(Self { draft, inputs, network: network.clone(), records, removes_keys })
    }

    pub fn remove(&mut self, key: &[u8]) -> Result<(), Failure> {
        self.draft.builder.remove(key).map_err(|error| self.draft.failure(error))
    }

    pub fn finish(mut self, front: &dyn FrontEnd) -> Result<Profile, Failure> {
        let (stage, mut added) = (front.bar("reading")?, 0);
        let report = unwinding(stage.reporter());
        for input in &self.inputs {
            let file = HashFile::open(input, &self.network)?.walker()?;
            let (records, all) = (file.layout().records(), self.records as f64);
            let progress = |share| report((added as f64 + share * records as f64) / all);
            match self.draft.builder.add_file_with_progress(&file, progress) {
                Ok(()) => added += records,
                Err(Error::Input(cause)) => return Err(input.unreadable(&cause.into())),
                Err(error @ Error::Damaged { .. }) => return Err(input.unreadable(&error)),
                Err(error) => return Err(self.draft.failure(error)),
            }
        }
        drop(stage);

        self.draft.write(front, |layout| {
            let dropped = added.saturating_sub(layout.records());
            let which = if self.removes_keys { "removed or repeated" } else { "repeated" };
            (dropped > 0 || self.removes_keys)
                .then(|| format!("left out {} with a {which} key", counted(dropped, "record")))
        })
    }
}
