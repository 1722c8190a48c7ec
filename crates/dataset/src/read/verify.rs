//! Checks every file of a version.

use std::borrow::Cow;

use pollster::block_on;

use super::{shard::Shard, snapshot::Snapshot};
use crate::{
    Error,
    manifest::{Span, route},
};

type Check<'a> = &'a mut dyn FnMut(&[u8], Option<&[u8]>) -> Result<(), String>;

impl Snapshot {
    /// Checks every byte of the version's files, and that a lookup can find every key.
    pub fn verify(&self) -> Result<(), Error> {
        self.verify_with(&mut |_, _| Ok(()), &|_| ())
    }

    /// Internal to linprobe. `check` gets each key with its value, unless it was deleted.
    #[doc(hidden)]
    pub fn verify_with(&self, check: Check, progress: &dyn Fn(f64)) -> Result<(), Error> {
        let (total, mut done) = (self.version().size() as f64, 0);
        let verified = block_on(self.0.storage.record(self.0.manifest.commit)).and_then(|_| {
            for layer in &self.0.layers {
                for (span, shard) in Span::all(layer.len()).zip(layer) {
                    let progress =
                        |share| progress((done as f64 + share * shard.entry.size as f64) / total);
                    self.verify_shard(shard, span, check, progress)?;
                    done += shard.entry.size;
                }
            }
            Ok(())
        });
        block_on(self.explained(verified))
    }

    fn verify_shard(
        &self,
        shard: &Shard,
        span: Span,
        check: Check,
        progress: impl Fn(f64),
    ) -> Result<(), Error> {
        let storage = &self.0.storage;
        let (file, filter) =
            (block_on(storage.open(&shard.entry, 0))?, block_on(shard.read_filter(storage))?);
        file.walker()
            .and_then(|it| it.verify_with_progress(progress))
            .map_err(|error| shard.failure(error))?;
        if [file.layout().keys(), file.layout().records()] != [shard.entry.keys; 2] {
            return Err(
                shard.damage("it does not have the number of keys that the manifest states")
            );
        }
        shard.for_each(storage, |key, stored| {
            let hash = route(key, self.0.manifest.routing_seed);
            if !span.contains(hash) {
                return Err(shard.damage("it holds a key that belongs in another shard"));
            }
            let value = match &filter {
                Some(filter) if !filter.admits(hash) => {
                    return Err(shard.damage("its filter denies one of its keys"));
                }
                Some(_) => shard.untagged(stored.into())?,
                None => Some(Cow::Borrowed(stored)),
            };
            check(key, value.as_deref()).map_err(|cause| shard.damage(&cause))
        })
    }
}
