//! Every release must read the data set in `tests/fixtures/format-1`. Never regenerate it.
//!
//! It has the keys `k0` to `k299` with the values `v0` to `v299`, in two compressed shards. Version 2
//! sets `k1` to `one` and removes `k2`, and version 3 sets `k2` to `two` and removes `k3`.

use linprobe_dataset::Options;

use crate::{Records, records_of};

#[test]
fn every_version_of_the_fixture_opens_whole() {
    let mut expected =
        Records::from_iter((0..300).map(|it| (format!("k{it}").into(), format!("v{it}").into())));
    for (version, change) in
        [(1, None), (2, Some(["k1", "one", "k2"])), (3, Some(["k2", "two", "k3"]))]
    {
        if let Some([key, value, removed]) = change {
            expected.insert(key.into(), value.into());
            expected.remove(removed.as_bytes());
        }
        let dataset = Options::new().version(version).open("tests/fixtures/format-1").unwrap();
        dataset.snapshot().verify().unwrap();
        assert_eq!(records_of(&dataset.snapshot()).unwrap(), expected);
        let keys = (0..300).map(|it| format!("k{it}").into_bytes());
        assert!(
            keys.clone()
                .map(|key| expected.get(&key).cloned())
                .eq(dataset.get_batch(keys).unwrap())
        );
    }
}
