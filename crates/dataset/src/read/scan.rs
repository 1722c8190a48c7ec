//! Goes through every record of a version, in bounded memory.
//!
//! For each span of routing hashes, the deltas are first merged into one temporary hash file, the
//! *overlay*. A record of the base is then current if the overlay does not have its key.

use std::{borrow::Cow, fs::File, path::Path, sync::Arc};

use linprobe_file::{BuildOptions, Duplicates, Reader};
use pollster::block_on;

use super::{shard::Shard, snapshot::Snapshot};
use crate::{
    Error,
    manifest::{Manifest, NEW_VALUE, Span, route},
};

/// The memory for building an overlay, and afterwards for caching it.
const OVERLAY_MEMORY: u64 = 64 << 20;

/// How many changed keys are looked up in the base together.
const KEYS_AT_ONCE: usize = 4096;

type Take<'a> = &'a mut dyn FnMut(&[u8], &[u8]) -> Result<(), Error>;

impl Snapshot {
    /// Calls `take` on every key and its value, in no useful order, and stops at the first error.
    ///
    /// If the version has deltas, this needs space in [the temporary folder](std::env::temp_dir).
    pub fn for_each(
        &self,
        mut take: impl FnMut(&[u8], &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let folder = std::env::temp_dir();
        let scanned = Span::all(self.0.manifest.base().0.len())
            .try_for_each(|span| self.scan(span, &folder, &mut take));
        block_on(self.explained(scanned))
    }

    /// Counts the keys. If the version has deltas, the first call reads them and looks up each of
    /// their keys in the base.
    pub fn count_keys(&self) -> Result<u64, Error> {
        match self.0.keys.get() {
            Some(&keys) => Ok(keys),
            None => {
                block_on(self.explained(self.count())).map(|keys| *self.0.keys.get_or_init(|| keys))
            }
        }
    }

    fn count(&self) -> Result<u64, Error> {
        let manifest = &self.0.manifest;
        let only_base = Manifest { layers: vec![manifest.base().clone()], ..manifest.clone() };
        let base = Self::new(self.0.storage.clone(), only_base, 0, Some(self));
        let mut keys = manifest.base().keys();
        let spans = manifest.deltas().iter().map(|delta| delta.0.len()).max().unwrap_or(0);
        for span in Span::all(spans) {
            let Some(overlay) = self.overlay(span, &std::env::temp_dir())? else { continue };
            let mut changes = overlay.iter().peekable();
            while changes.peek().is_some() {
                let mut changed = Vec::new();
                for change in changes.by_ref().take(KEYS_AT_ONCE) {
                    let (key, stored) = change.map_err(Error::building)?;
                    keys += u64::from(stored[0] == NEW_VALUE);
                    changed.push(key);
                }
                base.look_up(&Vec::from_iter(changed.iter().map(|key| &**key)), |old| {
                    keys = keys.saturating_sub(old.is_some().into());
                    Ok(())
                })?;
            }
        }
        Ok(keys)
    }

    /// Calls `take` on the current records in `span`. Temporary files go in `folder`.
    pub(crate) fn scan(&self, span: Span, folder: &Path, take: Take) -> Result<(), Error> {
        let overlay = self.overlay(span, folder)?;
        for change in overlay.iter().flatten() {
            let (key, stored) = change.map_err(Error::building)?;
            if let [NEW_VALUE, value @ ..] = &*stored {
                take(&key, value)?;
            }
        }
        self.scan_layer(&self.0.layers[self.0.layers.len() - 1], span, &mut |_, key, value| {
            let change = overlay.as_ref().map_or(Ok(None), |overlay| overlay.get(key));
            if change.map_err(Error::building)?.is_none() { take(key, value) } else { Ok(()) }
        })
    }

    /// Calls `take` on the tagged records in `span` of the newest `deltas`, newest first.
    pub(crate) fn scan_deltas(&self, deltas: usize, span: Span, take: Take) -> Result<(), Error> {
        self.0.layers[..deltas].iter().try_for_each(|layer| {
            self.scan_layer(layer, span, &mut |shard, key, stored| {
                shard.untagged(Cow::Borrowed(stored))?;
                take(key, stored)
            })
        })
    }

    fn scan_layer(
        &self,
        layer: &[Arc<Shard>],
        span: Span,
        take: &mut impl FnMut(&Shard, &[u8], &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let is_wanted = |key: &[u8]| {
            layer.len() >= span.shards || span.contains(route(key, self.0.manifest.routing_seed))
        };
        layer[span.overlapping(layer.len())].iter().try_for_each(|shard| {
            shard.for_each(&self.0.storage, |key, value| {
                if is_wanted(key) { take(shard, key, value) } else { Ok(()) }
            })
        })
    }

    fn overlay(&self, span: Span, folder: &Path) -> Result<Option<Reader<File>>, Error> {
        let deltas = self.0.manifest.deltas().len();
        if deltas == 0 {
            return Ok(None);
        }
        let options = BuildOptions::new().duplicates(Duplicates::First).memory(OVERLAY_MEMORY);
        let mut builder = options.create_unplaced(folder).map_err(Error::building)?;
        self.scan_deltas(deltas, span, &mut |key, stored| {
            builder.add(key, stored).map_err(Error::building)
        })?;
        let overlay = builder.finish_unplaced(drop, |_| ()).and_then(|(_, file)| Reader::new(file));
        Ok(Some(overlay.map_err(Error::building)?.with_cache_size(OVERLAY_MEMORY)))
    }
}
