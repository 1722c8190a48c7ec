//! An open data set, and one version of it with its schema.

use std::{borrow::Cow, sync::Arc};

use linprobe_columns::Schema;
use linprobe_dataset::{Dataset, Error, Options, Snapshot};
use linprobe_reports::{Failure, Fault, FrontEnd};

use super::{
    failure,
    reports::{Log, Stats, Verified},
    schema,
};
use crate::{path_or_url::PathOrUrl, unwinding::unwinding};

pub struct Reader {
    pub dataset: Dataset,
    pub location: PathOrUrl,
}

impl Reader {
    pub fn open(location: &PathOrUrl, options: &Options) -> Result<Self, Failure> {
        let dataset = options
            .open(location.as_os_str())
            .map_err(|error| failure::of(error, "read", location))?;
        Ok(Self { dataset, location: location.clone() })
    }

    /// The version that lookups see now.
    pub fn view(&self) -> Result<View, Failure> {
        let snapshot = self.dataset.snapshot();
        let schema =
            schema::read(snapshot.manifest().schema.as_ref(), &self.location)?.map(Arc::new);
        Ok(View { snapshot, schema, location: self.location.clone() })
    }

    pub fn refresh(&self) -> Result<bool, Failure> {
        self.dataset.refresh().map_err(|error| failure::of(error, "refresh", &self.location))
    }
}

#[derive(Clone)]
pub struct View {
    pub snapshot: Snapshot,
    pub schema: Option<Arc<Schema>>,
    pub location: PathOrUrl,
}

impl View {
    pub fn unreadable(&self, error: Error) -> Failure {
        failure::of(error, "read", &self.location)
    }

    /// For a stored key or row that cannot be decoded.
    pub fn undecodable(&self, cause: linprobe_columns::Error) -> Failure {
        Failure::new(Fault::Damage, format!("cannot read {}: {cause}", self.location))
    }

    /// Runs `read`, whose callback can end it with an error of the caller's own by passing that to `stop`.
    fn until_stopped<E: From<Failure>>(
        &self,
        read: impl FnOnce(&mut dyn FnMut(E) -> Error) -> Result<(), Error>,
    ) -> Result<(), E> {
        let mut reason = None;
        let result = read(&mut |own| {
            reason = Some(own);
            std::io::Error::other("stopped").into()
        });
        result.map_err(|error| reason.unwrap_or_else(|| self.unreadable(error).into()))
    }

    /// Calls `take` with the index and the stored value of each key, in order.
    pub fn look_up<E: From<Failure>>(
        &self,
        keys: &[&[u8]],
        mut take: impl FnMut(usize, Option<Cow<[u8]>>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut indices = 0..;
        self.until_stopped(|stop| {
            self.snapshot.look_up(keys, |value| {
                take(indices.next().unwrap_or_default(), value).map_err(&mut *stop)
            })
        })
    }

    /// Calls `take` with every stored key and value.
    pub fn for_each<E: From<Failure>>(
        &self,
        mut take: impl FnMut(&[u8], &[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.until_stopped(|stop| {
            self.snapshot.for_each(|key, value| take(key, value).map_err(&mut *stop))
        })
    }

    pub fn count_keys(&self) -> Result<u64, Failure> {
        self.snapshot.count_keys().map_err(|error| self.unreadable(error))
    }

    pub fn log(&self) -> Result<Log, Failure> {
        self.snapshot.log().map(Log::new).map_err(|error| self.unreadable(error))
    }

    pub fn stats(&self, front: &dyn FrontEnd) -> Result<Stats, Failure> {
        let _stage = front.spinner("counting keys")?;
        Ok(Stats::new(self.snapshot.manifest(), self.schema.as_deref(), self.count_keys()?))
    }

    pub fn verify(&self, front: &dyn FrontEnd) -> Result<Verified, Failure> {
        let stage = front.bar("verifying")?;
        let check = &mut |key: &[u8], row: Option<&[u8]>| {
            self.schema.iter().try_for_each(|it| it.check(key, row))
        };
        self.snapshot
            .verify_with(check, &unwinding(stage.reporter()))
            .map_err(|error| self.unreadable(error))?;
        Ok(Verified(self.snapshot.version().into()))
    }
}
