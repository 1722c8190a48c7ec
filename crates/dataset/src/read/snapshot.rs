//! One version of a data set, and single lookups in it.

use std::{
    borrow::Cow,
    collections::HashMap,
    fmt,
    sync::{Arc, OnceLock},
};

use futures_util::future;
use pollster::block_on;

use super::{options::Limits, shard::Shard};
use crate::{
    Error, Version,
    manifest::{Layer, Manifest, Span, route},
    storage::{HashFile, Storage},
};

/// Each delta gets this fraction of the cache, and the base gets what eight of them leave.
const DELTAS_SHARE_OF_CACHE: f64 = 1.0 / 64.0;

/// One version of a data set. It never changes, and clones share its open files.
///
/// Use it when several calls must see the same version, and to read every record.
///
/// ```
/// # use linprobe_dataset::{Dataset, Writer};
/// # let folder = tempfile::tempdir()?;
/// let mut draft = Writer::open(folder.path())?.build()?;
/// draft.set(b"one", b"1")?;
/// draft.commit()?;
///
/// let snapshot = Dataset::open(folder.path())?.snapshot();
/// snapshot.verify()?;
/// assert_eq!(snapshot.count_keys()?, 1);
/// snapshot.for_each(|key, value| {
///     assert_eq!(snapshot.get(key)?.as_deref(), Some(value));
///     Ok(())
/// })?;
/// # Ok::<(), linprobe_dataset::Error>(())
/// ```
#[derive(Clone)]
pub struct Snapshot(pub(super) Arc<State>);

pub(super) struct State {
    pub storage: Arc<Storage>,
    pub manifest: Manifest,
    /// The shards of each of the manifest's layers.
    pub layers: Vec<Vec<Arc<Shard>>>,
    pub keys: OnceLock<u64>,
}

impl Snapshot {
    /// Reads nothing. It shares the files that `previous` also has.
    pub(crate) fn new(
        storage: Arc<Storage>,
        manifest: Manifest,
        cache_size: u64,
        previous: Option<&Self>,
    ) -> Self {
        let known = previous.into_iter().flat_map(|it| it.0.layers.iter().flatten());
        let known: HashMap<_, _> = known.map(|shard| (shard.entry.id, shard)).collect();
        let shards_of = |layer: &Layer| {
            let is_delta = layer.0[0].filter.is_some();
            let share =
                if is_delta { DELTAS_SHARE_OF_CACHE } else { 1.0 - 8.0 * DELTAS_SHARE_OF_CACHE };
            let each = (cache_size as f64 * share) as u64 / layer.0.len() as u64;
            let shards = layer.0.iter().map(|entry| match known.get(&entry.id) {
                Some(&shard) if shard.entry == *entry => shard.clone(),
                _ => Arc::new(Shard::new(entry.clone(), each)),
            });
            shards.collect()
        };
        let layers = manifest.layers.iter().map(shards_of).collect();
        Self(Arc::new(State { storage, manifest, layers, keys: OnceLock::new() }))
    }

    /// Loads the filters that fit within the `limits`, those of the newest deltas first.
    pub(super) async fn load_filters(&self, limits: Limits) -> Result<(), Error> {
        let mut loads = Vec::new();
        let mut room = Some(limits.filters);
        for shard in self.0.layers.iter().flatten() {
            room = room.and_then(|room| room.checked_sub(shard.entry.filter?.size));
            loads.extend(room.map(|_| shard.load_filter(&self.0.storage)));
        }
        self.explained(future::try_join_all(loads).await).await.map(drop)
    }

    pub(super) async fn explained<T>(&self, result: Result<T, Error>) -> Result<T, Error> {
        match result {
            Err(error) => Err(self.0.storage.explain(error, self.0.manifest.number()).await),
            done => done,
        }
    }

    /// The version that this is.
    pub fn version(&self) -> Version {
        self.0.manifest.version()
    }

    /// Lists the versions that are kept, from this one back to the oldest.
    pub fn log(&self) -> Result<Vec<Version>, Error> {
        let (storage, mut log) = (&self.0.storage, Vec::new());
        // Only the newest manifest knows of every vacuum.
        let from =
            Manifest { oldest: block_on(storage.newest())?.oldest, ..self.0.manifest.clone() };
        block_on(storage.walk(&from, |manifest| log.push(manifest.version()))).map(|()| log)
    }

    /// Internal to linprobe.
    #[doc(hidden)]
    pub fn manifest(&self) -> &Manifest {
        &self.0.manifest
    }

    /// The shards that may hold `key`, newest first. The last is in the base.
    #[inline]
    pub(super) fn candidates<'a>(
        &'a self,
        key: &[u8],
    ) -> impl Iterator<Item = &'a Shard> + use<'a> {
        let hash = route(key, self.0.manifest.routing_seed);
        let shards =
            self.0.layers.iter().map(move |shards| &*shards[Span::of(hash, shards.len()).index]);
        shards.filter(move |shard| shard.may_hold(hash))
    }

    /// Returns the value of `key`.
    pub fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        Ok(self.get_borrowed(key)?.map(Cow::into_owned))
    }

    /// The `async` form of [`get`](Self::get).
    pub async fn get_async(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        if let Some(value) = self.get_if_cached(key) {
            return Ok(value.map(Cow::into_owned));
        }
        if self.0.storage.remote().is_some() {
            return self.get_remotely(key).await;
        }
        let (this, key) = (self.clone(), key.to_vec());
        blocking::unblock(move || this.get(&key)).await
    }

    /// Internal to linprobe. A value in a mapped file is not copied.
    #[doc(hidden)]
    #[inline]
    pub fn get_borrowed(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Error> {
        if self.0.storage.remote().is_some() {
            return Ok(block_on(self.get_remotely(key))?.map(Cow::Owned));
        }
        self.get_locally(key).or_else(|error| block_on(self.explained(Err(error))))
    }

    /// Internal to linprobe. Returns what [`get`](Self::get) would, if that takes no read.
    #[doc(hidden)]
    #[inline]
    pub fn get_if_cached(&self, key: &[u8]) -> Option<Option<Cow<'_, [u8]>>> {
        for shard in self.candidates(key) {
            let found = match shard.if_open()? {
                HashFile::Local(reader) => reader.get_if_cached(key)?,
                HashFile::Remote(file) => file.get_if_cached(key)?.map(Cow::Owned),
            };
            if let Some(answer) = shard.verdict(Ok(found)).ok()? {
                return Some(answer);
            }
        }
        Some(None)
    }

    #[inline]
    fn get_locally(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Error> {
        for shard in self.candidates(key) {
            let file = shard.if_open().map_or_else(|| block_on(shard.open(&self.0.storage)), Ok)?;
            let HashFile::Local(reader) = file else { unreachable!("the storage is local") };
            if let Some(answer) = shard.verdict(reader.get(key))? {
                return Ok(answer);
            }
        }
        Ok(None)
    }

    /// Asks the layers of each [round](Self::next_round) at once.
    pub(super) async fn get_remotely(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        let candidates = Vec::from_iter(self.candidates(key));
        let mut unasked = &candidates[..];
        while !unasked.is_empty() {
            let round = unasked
                .split_off(..Self::next_round(unasked.iter().copied()).count())
                .unwrap_or_default();
            let mut asked = Vec::new();
            for shard in round {
                asked.push(async {
                    let HashFile::Remote(file) = shard.open(&self.0.storage).await? else {
                        unreachable!("the storage is remote")
                    };
                    shard.verdict(file.get(key).await.map(|value| value.map(Cow::Owned)))
                });
            }
            let verdicts = self.explained(future::try_join_all(asked).await).await?;
            if let Some(answer) = verdicts.into_iter().flatten().next() {
                return Ok(answer.map(Cow::into_owned));
            }
        }
        Ok(None)
    }

    /// The `candidates` up to the first whose filter admitted the key, and which almost surely has it.
    pub(super) fn next_round<'a>(
        mut candidates: impl Iterator<Item = &'a Shard>,
    ) -> impl Iterator<Item = &'a Shard> {
        let mut is_over = false;
        std::iter::from_fn(move || {
            let shard = if is_over { None } else { candidates.next() }?;
            is_over = shard.filter().is_some();
            Some(shard)
        })
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Snapshot").field(&self.version()).finish()
    }
}
