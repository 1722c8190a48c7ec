//! The library against a server of the tests' own. The command's tests add nginx and an S3 server.

mod batches;
mod conditions;
mod costs;
mod credentials;
mod faults;
mod redirects;
mod replies;
mod s3;
mod server;
mod tls;
mod uploads;
mod versions;

use std::{fmt::Debug, fs};

use linprobe_file::{BuildOptions, Builder};
use linprobe_remote::{Error, Options};
use server::Server;

type Pairs = Vec<(Vec<u8>, Vec<u8>)>;

/// Numbered keys, with random values whose lengths `length` draws.
fn pairs(count: usize, mut length: impl FnMut(&mut fastrand::Rng) -> usize) -> Pairs {
    let mut random = fastrand::Rng::with_seed(1957);
    let pair = |number| {
        let mut value = vec![0; length(&mut random)];
        random.fill(&mut value);
        (format!("key-{number}").into_bytes(), value)
    };
    (0..count).map(pair).collect()
}

fn filled(mut builder: Builder, pairs: &Pairs) -> Builder {
    pairs.iter().for_each(|(key, value)| builder.add(key, value).unwrap());
    builder
}

fn file_with(options: BuildOptions, pairs: &Pairs) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file.lp");
    filled(options.create(&path).unwrap(), pairs).finish().unwrap();
    fs::read(path).unwrap()
}

fn file_of(pairs: &Pairs) -> Vec<u8> {
    file_with(BuildOptions::new(), pairs)
}

fn bucket_on(server: &Server) -> Options {
    let options = Options::new().environment(&[]).endpoint(server.url(""));
    options.region("nowhere-1").credentials("me", "hush", None)
}

/// A file of ten records, of which [`assert_opens`] looks one up.
fn small_file() -> Vec<u8> {
    file_of(&pairs(10, |_| 5))
}

#[track_caller]
fn assert_opens(options: &Options, url: &str) {
    let (key, value) = pairs(1, |_| 5).remove(0);
    assert_eq!(options.open(url).unwrap().get(&key).unwrap(), Some(value));
}

/// The error of `result`, which says `words`.
#[track_caller]
fn refusal(result: Result<impl Debug, Error>, words: &str) -> Error {
    let error = result.unwrap_err();
    assert!(error.to_string().contains(words), "no {words:?} in {error}");
    error
}
