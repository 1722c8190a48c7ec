//! The default hasher: foldhash, under the standard library's type names.

use core::{
    fmt,
    hash::{BuildHasher, Hasher},
};

use foldhash::fast;

/// Builds foldhash hashers from a random seed.
///
/// It is much faster than the standard library's SipHash, but makes no promise against an attacker
/// who can time the map or see its order. For such keys use `std::hash::RandomState`.
///
/// ```
/// use std::hash::BuildHasher;
/// use linprobe_map::hash_map::RandomState;
///
/// let state = RandomState::new();
/// assert_eq!(state.hash_one("oak"), state.clone().hash_one("oak"));
/// ```
#[derive(Clone, Default)]
pub struct RandomState(fast::RandomState);

impl RandomState {
    /// Creates a `RandomState` with a new random seed.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }
}

impl BuildHasher for RandomState {
    type Hasher = DefaultHasher;

    #[inline]
    fn build_hasher(&self) -> DefaultHasher {
        DefaultHasher(self.0.build_hasher())
    }
}

impl fmt::Debug for RandomState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RandomState").finish_non_exhaustive()
    }
}

/// The hasher that [`RandomState`] builds. Its hashes may differ between versions and platforms.
///
/// ```
/// use std::hash::Hasher;
/// use linprobe_map::hash_map::DefaultHasher;
///
/// let [mut first, mut second] = [DefaultHasher::new(), DefaultHasher::new()];
/// first.write(b"oak");
/// second.write(b"oak");
/// assert_eq!(first.finish(), second.finish());
/// ```
#[derive(Clone)]
pub struct DefaultHasher(fast::FoldHasher<'static>);

impl DefaultHasher {
    /// Creates a hasher with a fixed seed.
    #[inline]
    pub fn new() -> Self {
        Self(fast::FixedState::default().build_hasher())
    }
}

impl Default for DefaultHasher {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

/// Forwards the writes that foldhash has a fast path for. The signed ones go through these.
macro_rules! forward_writes {
    ($($method:ident($input:ty)),*) => {$(
        #[inline(always)]
        fn $method(&mut self, input: $input) {
            self.0.$method(input);
        }
    )*};
}

impl Hasher for DefaultHasher {
    forward_writes! {
        write(&[u8]), write_u8(u8), write_u16(u16), write_u32(u32), write_u64(u64),
        write_u128(u128), write_usize(usize)
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

impl fmt::Debug for DefaultHasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DefaultHasher").finish_non_exhaustive()
    }
}
