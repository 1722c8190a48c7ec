//! What opening, lookups and walks cost, as the server counts it.

use linprobe_file::{BuildOptions, Duplicates, Reader};
use linprobe_remote::{Options, RemoteFile};

use crate::{Pairs, file_of, file_with, pairs, server::Server};

const FORMAT_1: &[u8] = include_bytes!("../../../file/tests/fixtures/format-1.lp");

/// Requests and bytes a lookup, for hits and for misses, whose answers are checked.
fn per_lookup(file: Vec<u8>, pairs: &Pairs) -> [(f64, f64); 2] {
    let server = Server::of(file);
    let file = Options::new().cache_size(0).open(&server.url("a.lp")).unwrap();
    assert!(server.requests() <= 2);
    // In a batch, lookups would share requests.
    let hits = server.cost(|| {
        assert!(pairs.iter().all(|(key, value)| file.get(key).unwrap().as_ref() == Some(value)));
    });
    let misses = server.cost(|| {
        let mut keys = pairs.iter().map(|(key, _)| [key, &b"#"[..]].concat());
        assert!(keys.all(|key| file.get(&key).unwrap().is_none()));
    });
    let each = |total: usize| total as f64 / pairs.len() as f64;
    [hits, misses].map(|(requests, bytes)| (each(requests), each(bytes)))
}

#[test]
fn a_lookup_is_one_request_where_nothing_spills() {
    for length in [0, 10, 100, 600, 1500] {
        let pairs = pairs(4000, |_| length);
        for (requests, bytes) in per_lookup(file_of(&pairs), &pairs) {
            assert!(requests <= 1.01 && bytes <= 65536.0, "{length}: {requests}, {bytes}");
        }
    }
}

#[test]
fn a_spilled_record_is_one_request_more() {
    let pairs = pairs(300, |random| random.usize(60_000..200_000));
    let [(hit, _), (miss, _)] = per_lookup(file_of(&pairs), &pairs);
    assert!((2.0..=2.01).contains(&hit) && miss <= 1.01, "{hit}, {miss}");
}

#[test]
fn opening_takes_the_dictionary_in_its_second_request() {
    let text = |number| format!("Package: p{number}\nSection: utils\nSize: {}\n", number * 7919);
    let pairs = (0..4000_u64).map(|it| (it.to_string().into(), text(it).repeat(3).into()));
    let pairs = Pairs::from_iter(pairs);
    let file = file_with(BuildOptions::new().compression("zstd".parse().unwrap()), &pairs);
    assert!(file.len() < file_of(&pairs).len() / 2);
    assert!(per_lookup(file, &pairs).iter().all(|&(requests, _)| requests <= 1.01));
}

#[test]
fn format_1_gives_what_it_gives_from_disk() {
    let (local, server) = (Reader::new(FORMAT_1).unwrap(), Server::of(FORMAT_1.to_vec()));
    let file = RemoteFile::open(&server.url("old.lp")).unwrap();
    assert_eq!((file.layout(), server.requests()), (local.layout(), 1));
    for key in local.iter().map(|record| record.unwrap().0).chain([b"absent"[..].into()]) {
        let values = Vec::from_iter(local.get_all(&key).unwrap());
        let (requests, _) = server.cost(|| assert_eq!(values, file.get_all(&key).unwrap()));
        assert!(requests <= 2);
    }
    Reader::new(file.stream()).unwrap().verify().unwrap();
}

#[test]
fn async_lookups_give_the_same_under_any_executor() {
    let pairs =
        Pairs::from([("a", "1"), ("b", "2"), ("a", "3")].map(|(k, v)| (k.into(), v.into())));
    let server = Server::of(file_with(BuildOptions::new().duplicates(Duplicates::All), &pairs));
    let check = async || {
        let file = Options::new().open_async(&server.url("a.lp")).await.unwrap();
        assert_eq!(file.get_async(b"a").await.unwrap().unwrap(), b"1");
        assert_eq!(file.get_all_async(b"a").await.unwrap(), [b"1", b"3"]);
        let values = file.reopen_async().await.unwrap().get_batch_async(["b", "c"]).await;
        assert_eq!(values.unwrap(), [Some(b"2".to_vec()), None]);
        assert_eq!(file.get(b"b").unwrap().unwrap(), b"2");
    };
    pollster::block_on(check());
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(check());
}

#[test]
fn a_walk_reads_the_file_once_in_long_ranges() {
    let pairs = pairs(12_000, |random| if random.u8(..100) == 0 { 100_000 } else { 900 });
    let bytes = file_of(&pairs);
    let (size, server) = (bytes.len(), Server::of(bytes.clone()));
    let file = RemoteFile::open(&server.url("a.lp")).unwrap();
    assert!(file.layout().spilled_keys() > 0 && size > 20 << 20);

    let (local, stream) = (Reader::new(bytes).unwrap(), || Reader::new(file.stream()).unwrap());
    let walks: [&dyn Fn(); 3] = [
        &|| assert!(stream().iter().map(Result::unwrap).eq(local.iter().map(Result::unwrap))),
        &|| stream().verify().unwrap(),
        &|| assert_eq!(stream().measured_costs().unwrap(), local.measured_costs().unwrap()),
    ];
    for walk in walks {
        let (requests, bytes) = server.cost(walk);
        // `verify` looks at both ends of the heap first.
        assert!(requests <= size >> 20 && bytes <= size + (4 << 20), "{requests}, {bytes}");
    }
}
