//! An object that is replaced while it is open.

use std::sync::{Arc, Mutex};

use linprobe_file::Reader;
use linprobe_remote::{Error, Options};

use crate::{
    Pairs, assert_opens, bucket_on, file_of, pairs, refusal,
    server::{Reply, Server},
    small_file,
};

/// The ETag of a version, on a request of that number.
type Tagging = fn(usize, usize) -> Option<String>;

const TAGGINGS: [Tagging; 5] = [
    |version, _| Some(format!("\"{version}\"")),
    |version, _| Some(format!("W/\"{version}\"")),
    |_, _| None,
    // One that is made of the size and the time misses a replacement within a second.
    |_, _| Some("\"same\"".into()),
    // Mirrors behind one name.
    |version, request| Some(format!("\"{version}-{}\"", request % 3)),
];

/// With the number of the version that it serves.
fn serve(versions: [Vec<u8>; 2], tagging: Tagging) -> (Server, Arc<Mutex<usize>>) {
    let current = Arc::new(Mutex::new(0));
    let switch = current.clone();
    let server = Server::start(move |request| {
        let version = *current.lock().unwrap();
        match (tagging(version, request.number), request.header("if-match")) {
            (Some(tag), Some(wanted)) if tag != wanted => Reply::new(412, ""),
            (Some(tag), _) => request.range_of(&versions[version]).with("ETag", tag),
            (None, _) => request.range_of(&versions[version]),
        }
    });
    (server, switch)
}

#[test]
fn a_replacement_is_reported_and_never_mixed_in() {
    let old = pairs(2000, |_| 40);
    let mut of_same_size = old.clone();
    of_same_size[7].1[0] ^= 1;
    assert_eq!(file_of(&old).len(), file_of(&of_same_size).len());
    let news: [Pairs; 3] = [of_same_size, pairs(10, |_| 5), pairs(5000, |_| 41)];

    for (new, tagging) in news.iter().flat_map(|new| TAGGINGS.map(|tagging| (new, tagging))) {
        let (server, version) = serve([&old, new].map(file_of), tagging);
        let file = Options::new().cache_size(0).open(&server.url("a.lp")).unwrap();
        for (key, value) in &old[..10] {
            assert_eq!(file.get(key).unwrap().as_ref(), Some(value));
        }
        assert!(!file.is_stale().unwrap());
        *version.lock().unwrap() = 1;
        assert!(file.is_stale().unwrap() && !file.reopen().unwrap().is_stale().unwrap());
        for value in file.get_batch(old[..40].iter().map(|(key, _)| key)) {
            assert!(matches!(value, Err(Error::Replaced)), "{value:?}");
        }
        let walked = Reader::new(file.stream()).and_then(|reader| reader.verify());
        assert!(matches!(walked.map_err(Error::from), Err(Error::Replaced)));
        assert_eq!(file.reopen().unwrap().get(&new[7].0).unwrap().as_ref(), Some(&new[7].1));
    }
}

#[test]
fn the_same_bytes_under_a_new_tag_are_no_replacement() {
    let pairs = pairs(10, |_| 5);
    let (server, version) = serve([&pairs, &pairs].map(file_of), TAGGINGS[0]);
    let file = Options::new().cache_size(0).open(&server.url("a.lp")).unwrap();
    *version.lock().unwrap() = 1;
    assert!(!file.is_stale().unwrap());
    assert_eq!(file.get(&pairs[0].0).unwrap().as_ref(), Some(&pairs[0].1));
    assert_eq!(server.cost(|| assert!(file.get(&pairs[1].0).unwrap().is_some())).0, 1);
}

#[test]
fn a_deleted_file_is_stale_but_a_refusal_is_an_error() {
    for (status, expected) in [(404, Some(true)), (410, Some(true)), (403, None)] {
        let file = small_file();
        let server = Server::start(move |request| match request.number {
            0 => request.range_of(&file),
            _ => Reply::new(status, ""),
        });
        let file = Options::new().cache_size(0).open(&server.url("a.lp")).unwrap();
        assert_eq!(pollster::block_on(file.is_stale_async()).ok(), expected);
    }
}

#[test]
fn a_version_id_is_a_query_and_cannot_be_written() {
    let file = small_file();
    let server = Server::start(move |request| match &*request.target {
        "/bucket/a%3Fb.lp?versionId=3%2FL4%2Bk.q" => request.range_of(&file),
        _ => Reply::new(404, ""),
    });
    let options = bucket_on(&server);
    for id in ["3/L4+k.q", "3%2FL4%2Bk.q"] {
        let url = format!("s3://bucket/a?b.lp?versionId={id}");
        assert_opens(&options, &url);
        refusal(options.create(&url), "remove ?versionId");
        let upload = options.create("s3://bucket/a?b.lp").unwrap();
        assert!(!upload.replaces(&options.open(&url).unwrap()));
    }
    refusal(options.open("s3://bucket/a.lp?versionId="), "must be followed by a version ID");
}
