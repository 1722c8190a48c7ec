//! The kinds of entry that are measured.

use std::{
    env, fs,
    hash::{BuildHasher, Hash, RandomState},
    hint::black_box,
    io,
    marker::PhantomData,
    sync::LazyLock,
};

use foldhash::fast::FixedState;

/// Makes as many distinct keys as are asked for.
pub trait Workload: 'static {
    type Key: Hash + Eq + Clone;
    type Value: Value;
    type Hasher: SameHasher;

    fn key(&self, index: usize) -> Self::Key;
}

/// Has one seed in every map, which the compiler does not know.
pub trait SameHasher: BuildHasher + Clone + 'static {
    fn get() -> Self;
}

impl SameHasher for FixedState {
    fn get() -> Self {
        Self::with_seed(black_box(1))
    }
}

impl SameHasher for RandomState {
    fn get() -> Self {
        static STATE: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        STATE.clone()
    }
}

pub trait Value: Copy + 'static {
    const ZERO: Self;
    const ONE: Self;

    /// 1, read from the value.
    fn read(&self) -> usize;

    fn add_one(&mut self);
}

impl Value for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    fn read(&self) -> usize {
        *self as usize
    }

    fn add_one(&mut self) {
        *self += 1;
    }
}

impl Value for [u64; 8] {
    const ZERO: Self = [0; 8];
    const ONE: Self = [1; 8];

    /// Reads both ends, and so every cache line that the value touches.
    fn read(&self) -> usize {
        (self[0] & self[7]) as usize
    }

    fn add_one(&mut self) {
        self[0] += 1;
    }
}

/// Random `u64` keys, with values of type `V`.
pub struct Integers<V, S = FixedState>(pub PhantomData<(V, S)>);

impl<V: Value, S: SameHasher> Workload for Integers<V, S> {
    type Key = u64;
    type Value = V;
    type Hasher = S;

    /// Each step can be undone, so the keys are distinct.
    fn key(&self, index: usize) -> u64 {
        let round = |x: u64| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        round(round(round(index as u64 + 1)))
    }
}

/// The words of a list in random order, and then pairs of them.
pub struct Words(Vec<String>);

impl Words {
    pub fn load() -> io::Result<Self> {
        let path = env::var("WORDS").unwrap_or("/usr/share/dict/american-english-insane".into());
        let text = fs::read_to_string(&path).map_err(|error| {
            io::Error::other(format!("{path}: {error}; install wamerican-insane or set WORDS"))
        })?;
        let mut words: Vec<String> = text.split_whitespace().map(String::from).collect();
        words.sort_unstable();
        words.dedup();
        fastrand::Rng::with_seed(1).shuffle(&mut words);
        Ok(Self(words))
    }
}

impl Workload for Words {
    type Key = String;
    type Value = u64;
    type Hasher = FixedState;

    fn key(&self, index: usize) -> String {
        let word = &self.0[index % self.0.len()];
        match index / self.0.len() {
            0 => word.clone(),
            lap => [word, " ", &self.0[lap]].concat(),
        }
    }
}
