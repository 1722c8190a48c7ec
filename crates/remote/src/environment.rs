//! Reads environment variables, either from the process or from a list that a test supplies.

use std::{collections::BTreeMap, env, path::PathBuf, sync::Arc};

#[derive(Clone, Default)]
pub(crate) struct Environment(Option<Arc<BTreeMap<String, String>>>);

impl Environment {
    pub fn of(variables: &[(&str, &str)]) -> Self {
        Self(Some(Arc::new(variables.iter().map(|&(k, v)| (k.into(), v.into())).collect())))
    }

    /// The variable's value without surrounding white space. An empty variable counts as unset.
    pub fn get(&self, name: &str) -> Option<String> {
        let value = self.path(name)?.to_string_lossy().trim().to_owned();
        (!value.is_empty()).then_some(value)
    }

    pub fn first_of(&self, names: [&str; 2]) -> Option<String> {
        names.into_iter().find_map(|name| self.get(name))
    }

    pub fn path(&self, name: &str) -> Option<PathBuf> {
        let value = match &self.0 {
            Some(variables) => variables.get(name)?.into(),
            None => env::var_os(name)?,
        };
        (!value.is_empty()).then(|| value.into())
    }

    pub fn home(&self) -> Option<PathBuf> {
        if self.0.is_some() { self.path("HOME") } else { env::home_dir() }
    }
}
