//! `get_batch` against `get`, in tables on both sides of the size at which it starts to prefetch.

use crate::common::{Seeded, fill};

#[test]
fn a_batch_is_the_searches_in_order() {
    for len in [0, 100, 300_000] {
        let map = fill(Seeded::default(), (0..len).map(|i| 2 * i));
        for count in (0..70).chain([20_000]) {
            let keys: Vec<u64> = (0..count).map(|i| i * 37 % (2 * len + 1)).collect();
            let mut batch = map.get_batch(&keys);
            for (done, key) in keys.iter().enumerate() {
                assert_eq!(batch.size_hint(), (keys.len() - done, Some(keys.len() - done)));
                assert_eq!(batch.next(), Some(map.get(key)));
            }
            assert_eq!([batch.next(), batch.next()], [None, None]);
        }
    }
}

#[test]
fn keys_may_be_borrowed_endless_and_shorter_lived_than_the_values() {
    let map: Seeded<String, u64> = (0..140_000).map(|i| (i.to_string(), i)).collect();
    let values: Vec<_> = {
        let text = String::from("7 x 39999");
        map.get_batch(text.split(' ').cycle()).take(4).collect()
    };
    assert_eq!(values, [Some(&7), None, Some(&39_999), Some(&7)]);
}
