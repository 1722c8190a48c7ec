//! Looks up many keys at once.

use std::{borrow::Cow, collections::HashSet};

use futures_util::future;
use pollster::block_on;

use super::snapshot::Snapshot;
use crate::{
    Error,
    storage::{HashFile, remote::Remote},
};

/// How many keys' pages are requested from a disk before waiting for any.
const AHEAD: usize = 32;

impl Snapshot {
    /// Returns the value of each of `keys`, in order. At a URL, the requests are concurrent.
    pub fn get_batch(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<Vec<Option<Vec<u8>>>, Error> {
        let keys = Vec::from_iter(keys);
        block_on(self.collect(&Vec::from_iter(keys.iter().map(AsRef::as_ref))))
    }

    /// The `async` form of [`get_batch`](Self::get_batch).
    pub fn get_batch_async<I: IntoIterator<Item: AsRef<[u8]>>>(
        &self,
        keys: I,
    ) -> impl Future<Output = Result<Vec<Option<Vec<u8>>>, Error>> + Send + use<I> {
        let (this, keys) =
            (self.clone(), Vec::from_iter(keys.into_iter().map(|key| key.as_ref().to_vec())));
        async move {
            match this.0.storage.remote() {
                Some(_) => this.collect(&Vec::from_iter(keys.iter().map(Vec::as_slice))).await,
                None => blocking::unblock(move || this.get_batch(keys)).await,
            }
        }
    }

    async fn collect(&self, keys: &[&[u8]]) -> Result<Vec<Option<Vec<u8>>>, Error> {
        let mut values = Vec::with_capacity(keys.len());
        let mut keep = |value: Option<Cow<[u8]>>| {
            values.push(value.map(Cow::into_owned));
            Ok(())
        };
        self.look_up_async(keys, &mut keep).await.map(|()| values)
    }

    /// Internal to linprobe. Calls `take` with the value of each key in order, in bounded memory.
    #[doc(hidden)]
    pub fn look_up(
        &self,
        keys: &[&[u8]],
        mut take: impl FnMut(Option<Cow<[u8]>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        block_on(self.look_up_async(keys, &mut take))
    }

    async fn look_up_async(
        &self,
        keys: &[&[u8]],
        take: &mut impl FnMut(Option<Cow<[u8]>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let result = match self.0.storage.remote() {
            Some(remote) => self.look_up_remotely(remote, keys, take).await,
            None => self.look_up_locally(keys, take),
        };
        self.explained(result).await
    }

    fn look_up_locally(
        &self,
        keys: &[&[u8]],
        take: &mut impl FnMut(Option<Cow<[u8]>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut pace, mut likely) = (linprobe_file::Pace::default(), Vec::with_capacity(AHEAD));
        for keys in keys.chunks(AHEAD) {
            // The first candidate nearly always has the answer.
            likely.extend(keys.iter().map(|&key| {
                let shard = self.candidates(key).next()?;
                let HashFile::Local(reader) = shard.if_open()? else { return None };
                Some((shard, reader, key))
            }));
            pace.prefetch(likely.iter().flatten().map(|&(_, reader, key)| (reader, key)));
            for (key, likely) in keys.iter().zip(likely.drain(..)) {
                let verdict = likely.map(|(shard, reader, key)| shard.verdict(reader.get(key)));
                match verdict.transpose()?.flatten() {
                    Some(answer) => take(answer)?,
                    None => take(self.get_borrowed(key)?)?,
                }
            }
        }
        Ok(())
    }

    async fn look_up_remotely(
        &self,
        remote: &Remote,
        keys: &[&[u8]],
        take: &mut impl FnMut(Option<Cow<[u8]>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut rounds = Vec::with_capacity(keys.len());
        let (mut unopened, mut openings) = (HashSet::new(), Vec::new());
        for key in keys {
            let round = Vec::from_iter(Self::next_round(self.candidates(key)));
            for shard in &round {
                if shard.if_open().is_none() && unopened.insert(shard.entry.id) {
                    openings.push(shard.open(&self.0.storage));
                }
            }
            rounds.push(round);
        }
        future::try_join_all(openings).await?;

        let mut lookups = Vec::with_capacity(keys.len());
        for (&key, round) in keys.iter().zip(&rounds) {
            for shard in round {
                let Some(HashFile::Remote(file)) = shard.if_open() else {
                    unreachable!("it has just been opened")
                };
                lookups.push((file, key));
            }
        }
        let mut replies = remote.get_each(&lookups);
        for (key, round) in keys.iter().zip(&rounds) {
            let mut answer = None;
            for shard in round {
                let Some(reply) = replies.next() else { unreachable!("each lookup has a reply") };
                answer = answer.or(shard.verdict(reply.await.map(|value| value.map(Cow::Owned)))?);
            }
            // In rare cases, a filter admits a key that its delta does not have.
            if answer.is_none() && round[round.len() - 1].filter().is_some() {
                answer = Some(self.get_remotely(key).await?.map(Cow::Owned));
            }
            take(answer.flatten())?;
        }
        Ok(())
    }
}
