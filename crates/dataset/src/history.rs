//! Finds the current version and earlier ones, without listing any folder.
//!
//! Version n names one ancestor for each power of two: the newest earlier version whose number is a
//! multiple of it. Any version is then reached in at most log₂ n steps.

use std::iter;

use crate::{
    Error,
    manifest::{self, Manifest},
    names::{Id, MANIFEST},
    storage::{Object, Storage},
};

/// The current manifest, and what a writer needs to replace exactly this one.
pub struct Head {
    pub manifest: Manifest,
    pub stored: Object,
}

/// The ancestors of the version that follows `parent`.
pub fn ancestors_after(parent: &Manifest) -> Vec<Id> {
    let is_kept = |id: &Id| parent.number() - id.version < 1 << id.version.trailing_zeros().min(62);
    iter::once(parent.commit).chain(parent.ancestors.iter().copied().filter(is_kept)).collect()
}

impl Storage {
    pub async fn head(&self) -> Result<Option<Head>, Error> {
        let stored = self.read(MANIFEST, manifest::LONGEST).await?;
        let decode = |stored: Object| {
            Ok(Head { manifest: Manifest::decode(&stored.bytes, MANIFEST)?, stored })
        };
        stored.map(decode).transpose()
    }

    pub async fn newest(&self) -> Result<Manifest, Error> {
        Ok(self.head().await?.ok_or(Error::NotFound)?.manifest)
    }

    /// Finds `version` among `newest` and its ancestors.
    pub async fn find(&self, newest: &Manifest, version: u64) -> Result<Manifest, Error> {
        if !(1..=newest.number()).contains(&version) {
            return Err(Error::NoSuchVersion { version, newest: newest.number() });
        }
        if version < newest.oldest {
            return Err(Error::Vacuumed { version, oldest: newest.oldest });
        }
        let mut found = newest.clone();
        while let Some(&step) = found.ancestors.iter().rfind(|it| it.version >= version) {
            found = match self.record(step).await {
                Err(error) => return Err(self.explain(error, version).await),
                Ok(record) => record,
            };
        }
        Ok(found)
    }

    /// Calls `visit` on every version that is kept, newest first.
    pub async fn walk(
        &self,
        newest: &Manifest,
        mut visit: impl FnMut(&Manifest),
    ) -> Result<(), Error> {
        let mut version = newest.clone();
        loop {
            visit(&version);
            if version.number() <= newest.oldest.max(1) {
                return Ok(());
            }
            version = self.find(&version, version.number() - 1).await?;
        }
    }

    pub async fn record(&self, commit: Id) -> Result<Manifest, Error> {
        let name = commit.record();
        let stored =
            self.read(&name, manifest::LONGEST).await?.ok_or_else(|| Error::missing(&name))?;
        let record = Manifest::decode(&stored.bytes, &name)?;
        if record.commit == commit { Ok(record) } else { Err(Error::swapped(&name)) }
    }

    /// A file that is gone looks like damage, so this checks whether `version` has been vacuumed.
    pub async fn explain(&self, error: Error, version: u64) -> Error {
        if error.may_be_absence()
            && let Ok(Manifest { oldest, .. }) = self.newest().await
            && version < oldest
        {
            return Error::Vacuumed { version, oldest };
        }
        error
    }
}
