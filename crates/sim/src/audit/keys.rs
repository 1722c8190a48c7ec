//! Keys that are ready to be audited.

use std::{collections::BTreeMap, fmt};

use linprobe_model::Copies;

use super::texts::Texts;
use crate::{Error, HashFunction};

/// Distinct keys in order of arrival, ready to be audited under any hash.
///
/// A long text is kept only as its hashes, so a key takes under 100 bytes whatever its length.
/// Two long texts count as one key when all the [text hashes](HashFunction::TEXT) agree on them.
///
/// ```
/// let mut keys = linprobe_sim::KeySetBuilder::of_text();
/// for key in ["ant", "bee", "ant"] {
///     keys.push(key.as_bytes())?;
/// }
/// let keys = keys.finish()?;
/// assert_eq!((keys.len(), keys.duplicates()), (2, 1));
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
#[derive(Clone)]
pub struct KeySet {
    pub(super) len: usize,
    /// What the text hashes take. Without it, they take the integers' bytes.
    pub(super) texts: Option<Texts>,
    /// Where there are values, they alone say whether two keys are the same.
    pub(super) integers: Option<Vec<u64>>,
    pub(super) duplicates: u64,
    /// How often each key was dropped as a repeat. Keys past the end never were.
    pub(super) repeats: Vec<u32>,
    pub(super) collisions: u64,
}

impl KeySet {
    /// The number of distinct keys.
    pub fn len(&self) -> u64 {
        self.len as u64
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// How many keys were dropped because they had come before.
    pub fn duplicates(&self) -> u64 {
        self.duplicates
    }

    /// How many times the distinct keys occurred, if any was repeated.
    ///
    /// ```
    /// let mut keys = linprobe_sim::KeySetBuilder::of_u64();
    /// [7, 8, 7, 7].into_iter().try_for_each(|key| keys.push_u64(key))?;
    /// assert_eq!(keys.finish()?.copies(), Some("1:0.5,3:0.5".parse()?));
    /// # Ok::<(), linprobe_sim::Error>(())
    /// ```
    pub fn copies(&self) -> Option<Copies> {
        let mut keys = BTreeMap::from([(1, (self.len - self.repeats.len()) as f64)]);
        for &repeats in &self.repeats {
            *keys.entry(u64::from(repeats) + 1).or_default() += 1.0;
        }
        Copies::new(&Vec::from_iter(keys)).ok().filter(|_| self.duplicates > 0)
    }

    /// How many keys were kept although they equal an earlier one, having been declared
    /// [distinct](crate::KeySetBuilder::distinct).
    pub fn collisions(&self) -> u64 {
        self.collisions
    }

    /// The hashes that a ranking compares.
    pub(super) fn rivals(&self) -> &'static [HashFunction] {
        if self.texts.is_some() { HashFunction::TEXT } else { HashFunction::ALL }
    }

    pub(super) fn hashes(&self, function: HashFunction) -> Result<Vec<u64>, Error> {
        match (&self.texts, &self.integers) {
            (Some(texts), _) if HashFunction::TEXT.contains(&function) => texts.hashes(function),
            (_, Some(integers)) => Ok(integers.iter().map(|&key| function.hash_u64(key)).collect()),
            (_, None) => Err(Error::TextKeys),
        }
    }

    /// What makes the key at `position` the key that it is.
    pub(super) fn identity(&self, position: usize) -> Identity<'_> {
        match (&self.integers, &self.texts) {
            (Some(integers), _) => Identity::Integer(integers[position]),
            (None, texts) => Identity::Text(texts.as_ref().map_or(&[], |it| it.entry(position))),
        }
    }

    /// Keeps, of the keys from `first` on, those that `is_kept` marks.
    pub(super) fn retain_from(&mut self, first: usize, is_kept: &[bool]) {
        self.texts.iter_mut().for_each(|texts| texts.retain_from(first, is_kept));
        if let Some(integers) = &mut self.integers {
            let mut is_kept = is_kept.iter();
            integers.extract_if(first.., |_| is_kept.next() == Some(&false)).for_each(drop);
        }
        self.len = first + is_kept.iter().filter(|&&is_kept| is_kept).count();
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Identity<'a> {
    Integer(u64),
    Text(&'a [u8]),
}

impl fmt::Debug for KeySet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeySet")
            .field("len", &self.len())
            .field("duplicates", &self.duplicates)
            .finish_non_exhaustive()
    }
}
